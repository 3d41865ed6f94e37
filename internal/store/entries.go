package store

import (
	"github.com/cockroachdb/pebble/v2"
	"github.com/tidwall/btree"
)

// Iterator walks a range of entries one way, merging the stored ones with
// those that the transaction added and removed. The transaction must not write
// while it is open; walk a Fork for that.
type Iterator struct {
	view      *View
	bounds    Range
	direction Direction
	started   bool

	stored      *pebble.Iterator
	storedValid bool
	takenStored bool // the current entry came from stored, which has yet to move

	pending      btree.MapIter[string, bool]
	hasPending   bool
	pendingValid bool
	buffer       []byte
}

// Entries returns an iterator that stands before the first entry of r in direction d.
func (v *View) Entries(space Space, r Range, d Direction) (*Iterator, error) {
	high := space.key(entryTag, r.High)
	if r.High == "" {
		high = space.key(entryTag+1, "")
	}
	stored, err := v.iterator(space.key(entryTag, r.Low), high)
	if err != nil {
		return nil, err
	}
	it := &Iterator{view: v, bounds: r, direction: d, stored: stored}
	if c := v.pending[space]; c != nil && c.entries.Len() > 0 {
		it.pending, it.hasPending = c.entries.Iter(), true
	}
	return it, nil
}

// Next returns the next entry, which is valid until the next call, or nil at
// the end or after an error. Close tells which.
func (it *Iterator) Next() []byte {
	if !it.started {
		it.start()
	} else if it.takenStored {
		it.moveStored()
	}
	it.takenStored = false
	for it.pendingValid && !it.storedComesFirst() {
		entry, added := it.pending.Key(), it.pending.Value()
		it.movePending()
		if added {
			it.buffer = append(it.buffer[:0], entry...)
			return it.buffer
		}
		it.moveStored() // a removal always has its stored entry
	}
	if !it.storedValid {
		return nil
	}
	it.takenStored = true
	return it.stored.Key()[prefixSize:]
}

func (it *Iterator) start() {
	it.started = true
	if it.direction == Forward {
		it.storedValid = it.stored.First()
	} else {
		it.storedValid = it.stored.Last()
	}
	switch {
	case !it.hasPending:
	case it.direction == Forward:
		it.notePending(it.pending.Seek(it.bounds.Low))
	case it.bounds.High != "" && it.pending.Seek(it.bounds.High):
		it.notePending(it.pending.Prev())
	default:
		it.notePending(it.pending.Last())
	}
}

func (it *Iterator) storedComesFirst() bool {
	if !it.storedValid {
		return false
	}
	if it.direction == Forward {
		return string(it.stored.Key()[prefixSize:]) < it.pending.Key()
	}
	return string(it.stored.Key()[prefixSize:]) > it.pending.Key()
}

func (it *Iterator) moveStored() {
	if it.direction == Forward {
		it.storedValid = it.stored.Next()
	} else {
		it.storedValid = it.stored.Prev()
	}
}

func (it *Iterator) movePending() {
	if it.direction == Forward {
		it.notePending(it.pending.Next())
	} else {
		it.notePending(it.pending.Prev())
	}
}

func (it *Iterator) notePending(valid bool) {
	it.pendingValid = valid && it.bounds.Contains(it.pending.Key()) && it.stored.Error() == nil
}

// Close ends the walk, and returns the error that cut it short, if any.
func (it *Iterator) Close() error { return it.view.recycle(it.stored) }

// First returns the first entry of r in direction d, or "".
func (v *View) First(space Space, r Range, d Direction) (string, error) {
	it, err := v.Entries(space, r, d)
	if err != nil {
		return "", err
	}
	entry := string(it.Next())
	return entry, it.Close()
}
