package engine

import (
	"math"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

// exhausted is above every record number.
const exhausted = math.MaxUint64

// postings goes through the records that have one word, which its entries list in ascending order.
type postings struct {
	*wordSearch
	word    string
	bounds  store.Range
	entries store.Iterator
	at      uint64
	reach   uint64 // a record further ahead than this is sought, and not walked to
	buffer  []byte
}

// isWhole reports whether a query is one word that its entries hold uncut.
func isWhole(q *keyword.Query) bool { return q.Kind == keyword.Word && len(q.Text) <= maxWordBytes }

// advance moves to the first record at or after a number, and returns it.
func (p *postings) advance(to uint64) uint64 {
	at := p.at
	if at < to && to-at > p.reach {
		p.buffer = p.appendEntry(p.buffer[:0], p.word, to)
		p.entries.Narrow(store.Range{Low: string(p.buffer), High: p.bounds.High})
	}
	for ; at < to; p.visited++ {
		entry := p.entries.Next()
		if entry == nil {
			at = exhausted
			p.ok(p.entries.Err())
			break
		}
		at = index.RecordNumber(entry)
	}
	p.at = at
	return at
}

// intersect returns the records that have all of some whole words, of which the rarest comes first.
// It reads their entries side by side, and so keeps nothing but the result.
func (s *wordSearch) intersect(terms []weighed, among *recordset.Set) *recordset.Set {
	tally, err := s.tx.Tally(s.set)
	if !s.ok(err) || terms[0].extent == 0 {
		return recordset.Empty()
	}
	all := make([]postings, len(terms))
	for i, term := range terms {
		p := &all[i]
		p.wordSearch, p.word, p.bounds = s, term.Text, boundsOf(term.Query)
		p.reach = entriesPerSeek * (1 + tally.LastNumber/uint64(term.extent))
		p.entries.Open(s.tx.view, s.space, p.bounds, store.Forward)
	}
	var found recordset.Builder
	var nextAmong func() uint64
	others, number := all[1:], uint64(0)
	if among != nil && among.Len() < terms[0].extent {
		nextAmong, others = among.Walk(), all
	}
candidates:
	for s.ok(nil) {
		if nextAmong != nil {
			number = nextAmong()
		} else {
			number = all[0].advance(number + 1)
		}
		if number == 0 || number == exhausted {
			break
		}
		for i := range others {
			if others[i].advance(number) != number {
				continue candidates
			}
		}
		found.Add(number)
	}
	return found.Set().Among(among)
}
