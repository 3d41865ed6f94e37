package core

import (
	"sync/atomic"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/schema"
)

// lockstep notices that a unique integer key rises with the record numbers, as AUTO_INCREMENT and most
// order numbers do. A key then tells where its record is, much as in a master of IMAGE, and the index need not be read.
//
// It only guesses, and the record's own key decides. So all readers share it, whatever their version. Nil never guesses.
type lockstep struct {
	offset atomic.Uint64 // a record's number less its key
	trust  atomic.Int32
}

// A wrong guess reads a page in vain, so it costs the trust that several right ones have earned.
const enoughTrust, fullTrust, costOfMiss = 8, 32, 4

// newLockstep returns nil for an index whose keys cannot keep step.
func newLockstep(x *index.Index) *lockstep {
	if !x.Unique || x.SkipEmpty || len(x.Segments) > 1 || x.Segments[0].Descending {
		return nil
	}
	switch x.Segments[0].Type.Kind {
	case schema.I, schema.J, schema.K, schema.Int, schema.Uint:
		return new(lockstep)
	default:
		return nil
	}
}

// guess returns a record number, or 0.
func (l *lockstep) guess(key []byte) uint64 {
	if l == nil || l.trust.Load() < enoughTrust {
		return 0
	}
	return rankOf(key) + l.offset.Load()
}

// learn takes in the number of a key's record, or 0 if it has none. It stores only what changes, so that cores can share its memory.
func (l *lockstep) learn(key []byte, number uint64) {
	if l == nil {
		return
	}
	switch trust, offset := l.trust.Load(), number-rankOf(key); {
	case number != 0 && offset == l.offset.Load():
		if trust < fullTrust {
			l.trust.Store(trust + 1)
		}
	case trust > 0:
		l.trust.Store(max(0, trust-costOfMiss))
	case number != 0:
		l.offset.Store(offset)
	}
}

// rankOf reads a key as a number. That differs from its integer by a constant.
func rankOf(key []byte) (rank uint64) {
	for _, b := range key {
		rank = rank<<8 | uint64(b)
	}
	return rank
}
