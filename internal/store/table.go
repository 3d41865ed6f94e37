package store

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/cockroachdb/pebble/v2/sstable"
	pebbleblock "github.com/cockroachdb/pebble/v2/sstable/block"
	"github.com/cockroachdb/pebble/v2/sstable/colblk"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// table is one of Pebble's files, which never changes.
type table struct {
	path      string
	low, high string // its first and last keys
	// patience counts down the reads that go through Pebble until mapping the table is worth its cost.
	patience atomic.Int64
	mapped   atomic.Pointer[tableMap]
}

// tableMap tells which block of an open table has a key.
type tableMap struct {
	blocks extents // by the hash of a key: the first block that has one with it

	mu   sync.RWMutex
	file vfs.File // nil once it is closed
}

func (m *tableMap) memory() int64 { return int64(len(m.blocks)) * int64(unsafe.Sizeof(extentSlot{})) }

var errUnmappable = errors.New("the table does not tell the keys of its blocks")

// mapTable reads the index of a table, and keeps the file open.
func mapTable(files vfs.FS, path string, o sstable.ReaderOptions) (*tableMap, error) {
	file, err := files.Open(path, vfs.RandomReadsOption)
	if err != nil {
		return nil, err
	}
	m := &tableMap{file: file}
	if err := contained(func() error { return m.readIndex(o) }); err != nil {
		return nil, cmp.Or(err, file.Close())
	}
	return m, nil
}

// borrowedFile stays open when its reader closes.
type borrowedFile struct{ vfs.File }

func (borrowedFile) Close() error { return nil }

func (m *tableMap) readIndex(o sstable.ReaderOptions) (err error) {
	readable, err := sstable.NewSimpleReadable(borrowedFile{m.file})
	if err != nil {
		return err
	}
	reader, err := sstable.NewReader(context.Background(), readable, o)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, reader.Close()) }()
	if reader.UserProperties[blockKeysName] != "\x00" || readable.Size() > math.MaxUint32 {
		return errUnmappable
	}
	layout, err := reader.Layout()
	if err != nil {
		return err
	}
	keys := 0
	for i := range layout.Data {
		keys += len(hashesIn(layout.Data[i].Props)) / keyHashSize
	}
	m.blocks = newExtents(keys)
	for _, b := range layout.Data {
		for hashes := hashesIn(b.Props); len(hashes) > 0; hashes = hashes[keyHashSize:] {
			hash := binary.BigEndian.Uint32(hashes)
			if slot := m.blocks.slot(hash); slot.length == 0 { // the newest value of a key comes first
				*slot = extentSlot{hash, extent{uint32(b.Offset), uint32(b.Length)}}
			}
		}
	}
	return nil
}

func (m *tableMap) close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	_ = m.file.Close() // which was only read
	m.file = nil
}

// blockBuffer has the memory that reading a block needs.
type blockBuffer struct {
	columns colblk.BlockDecoder
	bytes   [72 << 10]byte // any page or leaf, with what else its block may have
}

// value reads a block, and returns the first value of a key in it, which is
// empty if the key is deleted. If anything is amiss, Pebble's own read will tell what.
func (m *tableMap) value(key []byte, at extent, buffer *blockBuffer) (value []byte, found bool) {
	// Those of a columnar block under the default key schema, which pebbleFormat pins.
	const headerSize, keyColumn, valueColumn = 4, 0, 4
	if at.length > uint32(len(buffer.bytes)-pebbleblock.TrailerLen) {
		return nil, false
	}
	stored := buffer.bytes[:at.length+pebbleblock.TrailerLen]
	if !m.readAt(stored, at.offset) ||
		pebbleblock.ValidateChecksum(pebbleblock.ChecksumTypeCRC32c, stored, pebbleblock.Handle{Length: uint64(at.length)}) != nil ||
		stored[at.length] != byte(pebbleblock.NoCompressionIndicator) {
		return nil, false
	}
	buffer.columns.Init(stored[:at.length], headerSize)
	keys := buffer.columns.PrefixBytes(keyColumn)
	row, found := keys.Search(key)
	if !found {
		return nil, false
	}
	values := buffer.columns.RawBytes(valueColumn)
	return values.At(row), true
}

func (m *tableMap) readAt(into []byte, offset uint32) bool {
	m.mu.RLock()
	defer m.mu.RUnlock()
	if m.file == nil {
		return false
	}
	n, _ := m.file.ReadAt(into, int64(offset))
	return n == len(into)
}
