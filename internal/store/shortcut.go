package store

import (
	"math"
	"math/bits"
	"sync"
	"sync/atomic"
)

// shortcut reads a page or a leaf straight from Pebble's file, with one system call.
// Pebble's Get opens an iterator on each level and churns its own cache, at four times the cost.
//
// The first table that has a key, from the newest on, has its newest value on
// disk. That is right for a version if the key's last write is both in those
// tables and in that version. Any other read, and any that fails, is left to Pebble.
type shortcut struct {
	tables
	// written is, for each class of keys, the last sequence number of the latest batch that wrote one.
	// All are 0 at first, since Pebble flushes its log when it opens.
	written []atomic.Uint64
}

// underWay marks the keys of a batch whose sequence numbers are not known yet.
const underWay = math.MaxUint64

func newShortcut(files *guard, dir string, c *cache) *shortcut {
	// Most classes should have no key in the memory tables.
	const bytesPerClass = 2 << 10
	classes := 1 << bits.Len64(uint64(min(max(c.budget/bytesPerClass, 255), 1<<19)))
	c.lend(8 * int64(classes))
	return &shortcut{tables: tables{FS: files, dir: dir, cache: c}, written: make([]atomic.Uint64, classes)}
}

// classes returns the two classes of a key. Other keys seldom share both.
func (s *shortcut) classes(hash uint32) (first, second *atomic.Uint64) {
	mask := uint64(len(s.written) - 1)
	return &s.written[uint64(hash)&mask], &s.written[uint64(hash)*0x9E3779B97F4A7C15>>32&mask]
}

func (s *shortcut) mayBeWrittenAfter(hash uint32, sequence uint64) bool {
	first, second := s.classes(hash)
	return first.Load() > sequence && second.Load() > sequence
}

// mark notes the keys of a batch. A deleted range needs no mark: it is a journal, or a space that no later version reads.
func (s *shortcut) mark(edits []edit, sequence uint64) {
	for i := range edits {
		for _, w := range edits[i].writes {
			if isBulky(w.key) {
				first, second := s.classes(keyHash(w.key))
				first.Store(sequence)
				second.Store(sequence)
			}
		}
	}
}

var blockBuffers = sync.Pool{New: func() any { return new(blockBuffer) }}

// value returns what a bulky key holds after the writes up to a sequence number. If it is not sure, Pebble must be asked.
func (s *shortcut) value(key []byte, sequence uint64, buffer *blockBuffer) (value []byte, sure bool) {
	// The list comes first: a write that is in it was marked before.
	list, hash := s.current(), keyHash(key)
	if list == nil || s.mayBeWrittenAfter(hash, min(list.flushed, sequence)) {
		return nil, false
	}
	for _, run := range list.runs {
		if one := run.holder(frozen(key)); one != nil {
			m := s.mapOf(one)
			if m == nil {
				return nil, false
			}
			if at := m.blocks.slot(hash).extent; at.length != 0 {
				return m.value(key, at, buffer)
			}
		}
	}
	return nil, true
}
