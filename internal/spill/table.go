package spill

import (
	"bytes"
	"sort"
	"strings"
)

const blockBytes = 4 << 10

// Table finds rows by key, each key's in the order of their arrival. It is a
// hash table until it outgrows the budget, and then a sorted file of which only
// the first key of each block stays in memory.
type Table struct {
	share Share
	rows  []chained
	ends  map[string]chainEnds

	overflow *Sorter
	file     *file
	blocks   []block
}

type chained struct {
	Row
	next int32 // 0 at the end of the chain
}

type chainEnds struct{ first, last int32 }

type block struct {
	firstKey string
	offset   int64
}

// Add copies a row in. No row may be added after the first Find or All.
func (t *Table) Add(key, payload []byte) {
	if t.overflow != nil {
		t.overflow.Add(key, payload)
		return
	}
	if t.ends == nil {
		t.ends = map[string]chainEnds{}
	}
	row, at := newRow(key, payload), int32(len(t.rows))
	ends, seen := t.ends[row.Key]
	if seen {
		t.rows[ends.last].next = at
	} else {
		ends.first = at
	}
	t.rows, t.ends[row.Key] = append(t.rows, chained{Row: row}), chainEnds{ends.first, at}
	if t.share.Take(row.size() + rowOverhead/2); t.share.IsOver() {
		t.share.Release()
		t.overflow = &Sorter{Share: Share{Budget: t.share.Budget}}
		for _, r := range t.rows {
			t.overflow.add(r.Row)
		}
		t.rows, t.ends = nil, nil
	}
}

func (t *Table) seal() {
	if t.overflow == nil {
		return
	}
	if t.file = newFile(t.share.Budget); t.file != nil {
		for row, ok := t.overflow.Next(); ok; row, ok = t.overflow.Next() {
			if n := len(t.blocks); n == 0 || t.file.size-t.blocks[n-1].offset >= blockBytes {
				t.blocks = append(t.blocks, block{strings.Clone(row.Key), t.file.size})
			}
			t.file.add(row)
		}
		t.file.flush()
	}
	t.overflow.Reset(nil)
	t.overflow = nil
}

// Reset frees all, and makes the table ready for other rows.
func (t *Table) Reset(b *Budget) {
	if t.share.Budget != nil {
		t.share.Release()
	}
	if t.overflow != nil {
		t.overflow.Reset(nil)
	}
	t.file.close()
	*t = Table{share: Share{Budget: b}}
}

// Cursor walks rows of a Table.
type Cursor struct {
	table  *Table
	all    bool
	at     int32 // -1 at the end
	key    []byte
	reader reader
}

// Find places the cursor before the rows with a key.
func (c *Cursor) Find(t *Table, key []byte) {
	t.seal()
	c.table, c.all, c.at = t, false, -1
	if ends, ok := t.ends[string(key)]; ok {
		c.at = ends.first
	}
	if len(t.blocks) > 0 {
		after := sort.Search(len(t.blocks), func(i int) bool { return t.blocks[i].firstKey >= string(key) })
		c.key, c.at = append(c.key[:0], key...), 0
		t.file.read(&c.reader, t.blocks[max(after-1, 0)].offset, t.file.size, blockBytes)
	}
}

// All places the cursor before every row.
func (c *Cursor) All(t *Table) {
	c.Find(t, nil)
	if c.all = true; len(t.rows) > 0 {
		c.at = 0
	}
}

// Next returns the next payload.
func (c *Cursor) Next() (string, bool) {
	switch {
	case c.at < 0:
		return "", false
	case len(c.table.blocks) > 0:
		return c.nextOnFile()
	}
	row := &c.table.rows[c.at]
	if c.at++; !c.all {
		c.at = row.next
	}
	if c.at == 0 || int(c.at) == len(c.table.rows) {
		c.at = -1
	}
	return row.Payload, true
}

func (c *Cursor) nextOnFile() (string, bool) {
	for {
		key, payload, ok := c.reader.next()
		order := bytes.Compare(key, c.key)
		if !ok || order > 0 && !c.all {
			c.at = -1
			return "", false
		}
		if order == 0 || c.all {
			return string(payload), true
		}
	}
}
