package spill

const (
	blockRows = 256
	// A window reads at its frame's two ends, at the current row, and at an offset from that.
	cachedBlocks = 6
)

// List keeps rows in the order of their arrival, and finds them by position.
// Past the budget its full blocks go to a file, and the last few read stay in memory.
type List struct {
	share Share
	tail  []Row // those after the blocks on file

	file   *file
	ends   []int64 // of each block on file
	recent [cachedBlocks]cachedBlock
	reader reader
}

type cachedBlock struct {
	number int
	rows   []Row
}

// Len returns the number of rows.
func (l *List) Len() int { return len(l.ends)*blockRows + len(l.tail) }

// Add copies a row in.
func (l *List) Add(key, payload []byte) { l.Append(newRow(key, payload)) }

// Append adds a row.
func (l *List) Append(r Row) {
	l.tail = append(l.tail, r)
	if l.share.Take(r.size()); len(l.tail)%blockRows != 0 || !l.share.IsOver() {
		return
	}
	if l.file == nil {
		if l.file = newFile(l.share.Budget); l.file == nil {
			return
		}
	}
	for i, row := range l.tail {
		if l.file.add(row); i%blockRows == blockRows-1 {
			l.ends = append(l.ends, l.file.size)
		}
	}
	l.file.flush()
	l.tail = nil
	l.share.Release()
}

// At returns the row at a position below Len, and false after a failure.
func (l *List) At(position int) (Row, bool) {
	number := position / blockRows
	if number >= len(l.ends) {
		return l.tail[position-len(l.ends)*blockRows], true
	}
	at := 0
	for at < cachedBlocks-1 && (l.recent[at].rows == nil || l.recent[at].number != number) {
		at++
	}
	block := l.recent[at]
	if block.rows == nil || block.number != number {
		if block = (cachedBlock{number, l.readBlock(number)}); block.rows == nil {
			return Row{}, false
		}
	}
	copy(l.recent[1:at+1], l.recent[:at])
	l.recent[0] = block
	return block.rows[position%blockRows], true
}

func (l *List) readBlock(number int) []Row {
	var start int64
	if number > 0 {
		start = l.ends[number-1]
	}
	l.file.read(&l.reader, start, l.ends[number], 16<<10)
	rows := make([]Row, blockRows)
	for i := range rows {
		key, payload, ok := l.reader.next()
		if !ok {
			return nil
		}
		rows[i] = newRow(key, payload)
	}
	return rows
}

// Reset frees all, and makes the list ready for other rows.
func (l *List) Reset(b *Budget) {
	if l.share.Budget != nil {
		l.share.Release()
	}
	l.file.close()
	*l = List{share: Share{Budget: b}}
}
