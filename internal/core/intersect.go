package core

import (
	"cmp"
	"runtime"
	"sync"

	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

// When the rarest word has so many records, a second core takes the later half of the set.
const postingsWorthSharing = 4096

// intersect returns the records that have all of some whole words, of which the rarest comes first.
// It reads their entries side by side, and so keeps nothing but the result.
func (s *wordSearch) intersect(terms []weighed, among *recordset.Set) *recordset.Set {
	tally, err := s.Tx.Tally(s.set)
	if !s.OK(err) || terms[0].extent == 0 {
		return recordset.Empty()
	}
	last := tally.LastNumber
	switch {
	case among != nil && among.Len() < terms[0].extent:
		return s.sift(among.Batches(postingsAhead), s.open(terms, 1, last, last))
	case terms[0].extent < postingsWorthSharing || len(terms) == 1 || runtime.GOMAXPROCS(0) == 1:
		return s.intersectWithin(terms, 1, last, last).Among(among)
	}
	helper, later := &wordSearch{Reading: &Reading{Ctx: s.Ctx, Tx: s.Tx.Snapshot()}, wordTree: s.wordTree}, recordset.Empty()
	var group sync.WaitGroup
	group.Go(func() {
		malformed := contained(func() error {
			later = helper.intersectWithin(terms, last/2+1, last, last)
			return nil
		})
		helper.OK(cmp.Or(malformed, helper.Tx.Close()))
	})
	earlier := s.intersectWithin(terms, 1, last/2, last)
	group.Wait()
	s.visited += helper.visited
	s.OK(helper.Err)
	return earlier.With(later).Among(among)
}

func (s *wordSearch) intersectWithin(terms []weighed, from, to, last uint64) *recordset.Set {
	all := s.open(terms, from, to, last)
	return s.sift(func() []uint64 { return all[0].read(postingsAhead) }, all[1:])
}

// open returns the postings of the records between two numbers, in a set whose numbers reach to last.
func (s *wordSearch) open(terms []weighed, from, to, last uint64) []postings {
	all := make([]postings, len(terms))
	for i, term := range terms {
		p := &all[i]
		p.wordSearch, p.word, p.last = s, term.Text, from-1
		p.bounds = store.Range{Low: string(s.AppendEntry(nil, p.word, from)), High: string(s.AppendEntry(nil, p.word, to+1))}
		p.reach = entriesPerSeek * (1 + last/uint64(term.extent))
		p.entries.Open(s.Tx.View, s.Space, p.bounds, store.Forward)
	}
	return all
}

// sift returns the candidates that are in all of some postings.
func (s *wordSearch) sift(candidates func() []uint64, all []postings) *recordset.Set {
	var found recordset.Builder
	for numbers := candidates(); len(numbers) > 0 && s.OK(s.Ctx.Err()); numbers = candidates() {
		for i := range all {
			numbers = all[i].keep(numbers)
		}
		for _, number := range numbers {
			found.Add(number)
		}
	}
	return found.Set()
}
