// Package recordset keeps sets of record numbers, as Roaring bitmaps.
package recordset

import "github.com/RoaringBitmap/roaring/v2/roaring64"

// Set is some record numbers. It never changes, so sets may share their memory.
// Where a set limits a search, nil stands for all records.
type Set struct{ numbers *roaring64.Bitmap }

// Empty returns the set without records.
func Empty() *Set { return &Set{roaring64.New()} }

// Through returns the numbers from 1 to last.
func Through(last uint64) *Set {
	s := Empty()
	s.numbers.AddRange(1, last+1)
	return s
}

// Len returns how many records the set has.
func (s *Set) Len() int64 { return int64(s.numbers.GetCardinality()) }

// Among returns the records that are in a limit too.
func (s *Set) Among(limit *Set) *Set {
	if limit == nil {
		return s
	}
	return &Set{roaring64.And(s.numbers, limit.numbers)}
}

// With returns the records of either set.
func (s *Set) With(other *Set) *Set { return &Set{roaring64.Or(s.numbers, other.numbers)} }

// Has reports whether the set has a record.
func (s *Set) Has(number uint64) bool { return s.numbers.Contains(number) }

// Without returns the records that are not in another set.
func (s *Set) Without(other *Set) *Set { return &Set{roaring64.AndNot(s.numbers, other.numbers)} }

// Beyond returns the next record after a number, or before it if backward, or 0. From 0 it returns the first or last.
func (s *Set) Beyond(number uint64, backward bool) uint64 {
	place := s.numbers.Rank(number)
	if backward && number == 0 {
		place = s.numbers.GetCardinality() - 1
	} else if backward {
		place = s.numbers.Rank(number-1) - 1
	}
	if place >= s.numbers.GetCardinality() {
		return 0
	}
	next, _ := s.numbers.Select(place) // the place exists
	return next
}

// Batches returns a function that gives the records in ascending order, so many at a time, and then none.
func (s *Set) Batches(size int) func() []uint64 {
	it, batch := s.numbers.ManyIterator(), make([]uint64, size)
	return func() []uint64 { return batch[:it.NextMany(batch)] }
}

// Walk returns a function that gives the records in ascending order, and then 0.
func (s *Set) Walk() func() uint64 {
	it := s.numbers.Iterator()
	return func() uint64 {
		if !it.HasNext() {
			return 0
		}
		return it.Next()
	}
}
