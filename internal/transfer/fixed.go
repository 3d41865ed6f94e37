package transfer

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
)

// fixedRows reads raw records: the bytes of each entry, with nothing between them but any padding.
type fixedRows struct {
	items
	file   *io.SectionReader
	reader *bufio.Reader
	buffer []byte
	entry  int // the bytes of a record that are not padding
	count  int
}

func (j *job) openFixed(it items) (source, error) {
	entry := it.recordLength()
	length := cmp.Or(j.RecordLength, entry)
	for _, end := range []string{"\r\n", "\n"} {
		// The size alone may suit both lengths, and text would then load shifted.
		if j.RecordLength == 0 && recordsEndIn(j.in.reader(), entry, end) {
			return nil, fmt.Errorf("a line end follows each record of %d bytes; pass --record-length %d, or --record-length %d if those bytes are data",
				entry, entry+len(end), entry)
		}
	}
	switch {
	case length < entry:
		return nil, fmt.Errorf("an entry of %s has %d bytes, so --record-length cannot be %d", it.set.Name, entry, length)
	case j.in.size%int64(length) != 0:
		return nil, fmt.Errorf("its %d bytes are no whole number of records of %d, as %s has; transfer it in binary mode, "+
			"and pass --record-length if its records are padded", j.in.size, length, it.set.Name)
	}
	file := j.in.reader()
	return &fixedRows{items: it, file: file, reader: bufio.NewReaderSize(file, chunkSize), buffer: make([]byte, min(int64(length), j.in.size+1)), entry: entry}, nil
}

// recordsEndIn reports whether a file's size and its first records are those of entries that are each followed by end.
func recordsEndIn(file *io.SectionReader, entry int, end string) bool {
	const sampled = 100
	length, found := int64(entry+len(end)), make([]byte, len(end))
	if file.Size() == 0 || file.Size()%length != 0 {
		return false
	}
	for at := int64(entry); at < min(file.Size(), sampled*length); at += length {
		if _, err := file.ReadAt(found, at); err != nil || string(found) != end {
			return false
		}
	}
	return true
}

func (s *fixedRows) progress() (done, total int64) { return progressOf(s.file) }

func (s *fixedRows) next(r *row) error {
	if _, err := io.ReadFull(s.reader, s.buffer); err != nil {
		return err
	}
	s.count++
	*r = row{line: s.count, raw: string(s.buffer), cells: r.cells[:0]}
	if padding := r.raw[s.entry:]; strings.Trim(padding, " \x00\r\n") != "" {
		r.fault = faultf("the bytes after the entry are %X, and not padding; check the set and --record-length", padding)
	}
	for i := 0; i < len(s.set.Layout.Columns) && r.fault == nil; i++ {
		c, bytes := &s.set.Layout.Columns[i], s.set.Layout.Field(r.raw, i).Bytes
		item, f := bytes, (*fault)(nil)
		if isText(c.Type) {
			item, f = s.fromFile(c.Type, bytes)
		}
		if r.cells = append(r.cells, cell{item, stored}); f != nil {
			r.fault = f.in(i, c.Name, bytes)
		}
	}
	return nil
}

// appendFixed appends the raw record of an entry.
func (it items) appendFixed(dst []byte, record string) ([]byte, error) {
	for i, c := range it.set.Layout.Columns {
		bytes := it.set.Layout.Field(record, i).Bytes
		if isText(c.Type) {
			text, err := it.toFile(c.Type, bytes)
			if err == nil && len(text) > len(bytes) {
				err = fmt.Errorf("%q does not fit %s in %s", text, c.Type, it.charset)
			}
			if err != nil {
				return nil, fmt.Errorf("column %s: %w", c.Name, err)
			}
			bytes = text + strings.Repeat(" ", len(bytes)-len(text))
		}
		dst = append(dst, bytes...)
	}
	return dst, nil
}
