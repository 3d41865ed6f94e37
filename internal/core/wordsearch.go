package core

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

const (
	// A seek costs about as much as walking this many entries.
	entriesPerSeek = 16
	// Checking the words of a record costs about as much as walking this many.
	entriesPerCheck = 128
	// So many words are read side by side, which bounds the memory of a long search.
	wordsAtOnce = 8
)

// wordSearch finds the records that a query matches. Each method takes a limit, which is nil for all records.
type wordSearch struct {
	*Reading
	*wordTree
	entries store.Iterator
}

func (s *wordSearch) find(q *keyword.Query, among *recordset.Set) *recordset.Set {
	if s.Err != nil || among != nil && among.Len() == 0 {
		return recordset.Empty()
	}
	switch q.Kind {
	case keyword.All:
		return s.findAll(q.Terms, among)
	case keyword.Any:
		var union recordset.Builder
		for _, term := range q.Terms {
			union.AddAll(s.find(term, among))
		}
		return union.Set()
	case keyword.Not:
		return s.everything(s.set, among).Without(s.find(q.Terms[0], among))
	case keyword.Phrase:
		if clues := s.rules.Clues(q); clues != nil {
			among = s.find(clues, among)
		}
		return s.check(q, s.everything(s.set, among))
	}
	switch {
	case isWhole(q):
		return s.findAll([]*keyword.Query{q}, among)
	case among != nil && among.Len()*entriesPerCheck < s.extent(q):
		return s.check(q, among)
	default:
		return s.walk(q, among)
	}
}

type weighed struct {
	*keyword.Query
	extent int64
}

// findAll starts from the rarest term, so that the others have little to look at.
func (s *wordSearch) findAll(terms []*keyword.Query, among *recordset.Set) *recordset.Set {
	all := make([]weighed, len(terms))
	for i, term := range terms {
		all[i] = weighed{term, s.extent(term)}
	}
	slices.SortStableFunc(all, func(a, b weighed) int { return cmp.Compare(a.extent, b.extent) })
	for len(all) > 0 {
		words := 0
		for words < min(len(all), wordsAtOnce) && isWhole(all[words].Query) {
			words++
		}
		if words > 0 {
			among = s.intersect(all[:words], among)
		} else {
			among = s.find(all[0].Query, among)
		}
		all = all[max(1, words):]
	}
	return among
}

// extent returns at most how many records a query matches, from stored counts.
func (s *wordSearch) extent(q *keyword.Query) (n int64) {
	switch q.Kind {
	case keyword.Any:
		for _, term := range q.Terms {
			n += s.extent(term)
		}
		return n
	case keyword.All:
		n = math.MaxInt64
		for _, term := range q.Terms {
			n = min(n, s.extent(term))
		}
		return n
	case keyword.Phrase, keyword.Not:
		if clues := s.rules.Clues(q); q.Kind == keyword.Phrase && clues != nil {
			return s.extent(clues)
		}
		tally, err := s.Tx.Tally(s.set)
		s.OK(err)
		return int64(tally.Entries)
	}
	n, err := s.Tx.View.Count(s.Space, boundsOf(q))
	s.OK(err)
	return n
}

// boundsOf returns the entries that may be of the words that a term describes.
func boundsOf(q *keyword.Query) store.Range {
	if q.Kind == keyword.Word {
		return store.Prefixed(storedWord(q.Text) + wordEnds)
	}
	first, last := q.Bounds()
	return store.Range{Low: first[:min(len(first), MaxWordBytes)], High: store.Prefixed(last[:min(len(last), MaxWordBytes)]).High}
}

// walk reads the entries of each word that a term describes, and seeks past the long runs of other words.
func (s *wordSearch) walk(q *keyword.Query, among *recordset.Set) *recordset.Set {
	var certain, doubtful recordset.Builder
	var into *recordset.Builder // for the present word; nil if it is not wanted
	var head []byte             // that word with its end
	bounds, misses := boundsOf(q), 0
	if bounds.High != "" && bounds.High <= bounds.Low {
		return recordset.Empty()
	}
	s.entries.Open(s.Tx.View, s.Space, bounds, store.Forward)
	for entry := s.entries.Next(); entry != nil && s.OK(nil); entry = s.entries.Next() {
		if s.visited++; head == nil || !bytes.HasPrefix(entry, head) {
			head, into, misses = append(head[:0], entry[:bytes.IndexByte(entry, wordEnds[0])+1]...), nil, 0
			if word := string(head[:len(head)-1]); strings.HasSuffix(word, cutMark) {
				into = &doubtful
			} else if q.Takes(word) {
				into = &certain
			}
		}
		if into != nil {
			into.Add(recordnumber.Of(entry))
		} else if misses++; misses == entriesPerSeek {
			if bounds.Low = store.Prefixed(string(head)).High; !bounds.Contains(bounds.Low) {
				break
			}
			s.entries.Narrow(bounds)
		}
	}
	s.OK(s.entries.Err())
	certain.AddAll(s.check(q, doubtful.Set().Among(among)))
	return certain.Set().Among(among)
}

// check reads the words in the records themselves.
func (s *wordSearch) check(q *keyword.Query, among *recordset.Set) *recordset.Set {
	var kept recordset.Builder
	var words keyword.Words
	next := among.Walk()
	for number := next(); number != 0 && s.OK(s.Ctx.Err()); number = next() {
		record, err := s.Tx.Record(s.set, number)
		if !s.OK(err) || record == "" {
			continue
		}
		if words = s.wordsOf(words[:0], record); q.Matches(words, s.rules) {
			kept.Add(number)
		}
	}
	return kept.Set()
}
