package spill

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"
)

// file is a temporary file of rows.
type file struct {
	budget *Budget
	*os.File
	writer   *bufio.Writer
	size     int64
	unlinked bool
}

// newFile returns nil after a failure.
func newFile(b *Budget) *file {
	f, err := os.CreateTemp("", "dbfind-*.spill")
	if !b.check(err) {
		return nil
	}
	b.Files++
	// Where the system allows it, the name goes at once, so that a crash leaves nothing behind.
	return &file{budget: b, File: f, writer: bufio.NewWriterSize(f, 256<<10), unlinked: os.Remove(f.Name()) == nil}
}

// add leaves a failure to flush, since the writer keeps its first.
func (f *file) add(r Row) {
	head := binary.AppendUvarint(binary.AppendUvarint(f.writer.AvailableBuffer(), uint64(len(r.Key))), uint64(len(r.Payload)))
	_, _ = f.writer.Write(head)
	_, _ = f.writer.WriteString(r.Key)
	_, _ = f.writer.WriteString(r.Payload)
	f.size += int64(len(head) + len(r.Key) + len(r.Payload))
}

func (f *file) flush() bool { return f.budget.check(f.writer.Flush()) }

func (f *file) close() {
	if f == nil {
		return
	}
	err := f.Close()
	if !f.unlinked {
		err = errors.Join(err, os.Remove(f.Name()))
	}
	f.budget.check(err)
}

// reader reads the rows in one part of a file.
type reader struct {
	budget *Budget
	bytes  *bufio.Reader
	buffer []byte
}

func (f *file) read(r *reader, from, to int64, bufferSize int) {
	if r.budget = f.budget; r.bytes == nil {
		r.bytes = bufio.NewReaderSize(nil, bufferSize)
	}
	r.bytes.Reset(io.NewSectionReader(f, from, to-from))
}

// next returns bytes that are valid until the next call.
func (r *reader) next() (key, payload []byte, ok bool) {
	keySize, err := binary.ReadUvarint(r.bytes)
	if errors.Is(err, io.EOF) || !r.budget.check(err) {
		return nil, nil, false
	}
	payloadSize, err := binary.ReadUvarint(r.bytes)
	if size := int(keySize + payloadSize); err == nil {
		r.buffer = append(r.buffer[:0], make([]byte, size)...)
		_, err = io.ReadFull(r.bytes, r.buffer)
	}
	if !r.budget.check(err) {
		return nil, nil, false
	}
	return r.buffer[:keySize], r.buffer[keySize:], true
}
