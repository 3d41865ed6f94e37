// Package spill holds the rows that a statement sets aside: in memory while its
// budget lasts, and in temporary files after that. A row is a key, which sorts
// by its bytes, and a payload.
//
// A failure of a file is kept in the Budget, and ends the reading of what failed.
package spill

import "github.com/dbfind/dbfind/internal/dberr"

// Row is a key and its payload.
type Row struct{ Key, Payload string }

// rowOverhead is about what a row costs in a slice or a map, besides its bytes.
const rowOverhead = 64

func newRow(key, payload []byte) Row {
	both := string(key) + string(payload)
	return Row{both[:len(key)], both[len(key):]}
}

func (r Row) size() int64 { return int64(len(r.Key) + len(r.Payload) + rowOverhead) }

// Budget is the memory that the sorts, groups and joins of one statement share.
type Budget struct {
	Limit int64
	Fail  func(error)
	Files int // how many temporary files it has taken

	used int64
}

func (b *Budget) check(err error) bool {
	if err != nil {
		b.Fail(dberr.New(dberr.Storage, "a temporary file of this statement failed: %w; make room, or point TMPDIR elsewhere", err))
	}
	return err == nil
}

// Share is what one holder has taken from a Budget.
type Share struct {
	Budget *Budget
	held   int64
}

// Take notes that more memory is in use.
func (s *Share) Take(bytes int64) {
	s.held += bytes
	s.Budget.used += bytes
}

// Release gives all back.
func (s *Share) Release() { s.Take(-s.held) }

// IsOver reports whether the holder should spill. A small one need not: that would free next to nothing.
func (s *Share) IsOver() bool { return s.Budget.used > s.Budget.Limit && s.held > s.Budget.Limit/16 }
