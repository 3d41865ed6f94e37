package index

import (
	"context"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// Settings are the two switches of IMAGE's B-trees.
type Settings struct {
	BTreeMode1 bool // mode 1 honours the wildcard too
	Wildcard   byte // 0 stands for @
}

func (s Settings) wildcard() byte {
	if s.Wildcard == 0 {
		return '@'
	}
	return s.Wildcard
}

// Method is the kind of search that a DBFIND turned out to be.
type Method uint8

// The methods.
const (
	Chain      Method = iota // one value of a key or search item
	SuperChain               // a B-tree search
	TPI
)

// Search is a compiled DBFIND: the entries that it qualifies.
type Search struct {
	Method  Method
	Counts  bool // the mode reports an exact count
	FromEnd bool // the pointer is left after the last entry

	index  *Index
	ranges []store.Range // in order, and disjoint
	tests  []test        // on top of the ranges
}

// Compile reads a DBFIND argument. An error carries the IMAGE condition.
func (x *Index) Compile(mode int, argument string, settings Settings) (Search, error) {
	s := Search{index: x, Counts: mode == 1 || mode == 4 || mode == 10 || mode == 11}
	err := x.checkMode(mode)
	switch {
	case err != nil:
	case isStructured(mode):
		s.Method = SuperChain
		err = s.structured(argument, settings)
	case x.Kind != IndexItem:
		err = s.simple(mode, argument, settings)
	case mode == 1 || mode == 21:
		err = s.terms(argument)
	case mode == 10:
		err = s.relational(199, argument)
	case mode == 11 || mode == 22:
		err = s.binaryRange(argument)
	default:
		err = s.relational(mode, argument)
	}
	if x.Kind == IndexItem {
		s.Method = TPI
	}
	if err != nil {
		return Search{}, x.blame(err)
	}
	return s, nil
}

func (x *Index) blame(err error) error {
	return dberr.In(dberr.Prefix(err, "DBFIND on %s", x.Name), "", x.Name)
}

func (x *Index) checkMode(mode int) error {
	switch {
	case x.Keywords != nil:
		return badMode("mode %d does not apply to a keyword index; use mode 12", mode)
	case mode == KeywordMode:
		return badMode("mode 12 needs a keyword index; declare a KEYWORD index item, or create a FULLTEXT index")
	case mode == 1 || mode == 10 || mode == 21 || isStructured(mode):
		return nil
	case x.Kind != IndexItem:
		return badMode("mode %d does not apply to a key or search item; use 1, 4, 10, 21 or 24", mode)
	case mode == 11 || mode == 22 || 100 <= abs(mode) && abs(mode) <= 599:
		return nil
	default:
		return badMode("DBFIND has no mode %d; use 1, 4, 10, 11, 21, 22, 24, or 100 to 599 with either sign", mode)
	}
}

// All returns the search that qualifies every entry.
func (x *Index) All() Search { return Search{index: x, Method: TPI, ranges: []store.Range{{}}} }

func abs(n int) int { return max(n, -n) }

func badMode(format string, args ...any) error {
	return dberr.Image(dberr.BadMode, dberr.BadArgument, format, args...)
}

func badArgument(format string, args ...any) error {
	return dberr.Image(dberr.BadIndexArgument, dberr.BadArgument, format, args...)
}

func (s *Search) qualify(r store.Range, possible bool) {
	if possible {
		s.ranges = []store.Range{r}
	}
}

// Within returns the part of the search that lies in a range.
func (s Search) Within(r store.Range) Search {
	all := s.ranges
	s.ranges = nil
	for _, own := range all {
		if shared, ok := intersect(own, r); ok {
			s.ranges = append(s.ranges, shared)
		}
	}
	return s
}

// Beyond returns the part of the search that comes after an entry, going in direction d.
func (s Search) Beyond(entry string, d store.Direction) Search {
	if d == store.Forward {
		return s.Within(store.Range{Low: entry + "\x00"})
	}
	return s.Within(store.Range{High: entry})
}

// Onward returns all entries from the start of the search to the end of the index.
func (s Search) Onward() Search {
	if len(s.ranges) > 0 {
		s.ranges, s.tests = []store.Range{{Low: s.ranges[0].Low}}, nil
	}
	return s
}

// Contains reports whether the search qualifies an entry.
func (s *Search) Contains(entry []byte) bool {
	if !slices.ContainsFunc(s.ranges, func(r store.Range) bool { return r.Contains(string(entry)) }) {
		return false
	}
	var text []byte
	return s.failedTest(entry, &text) == nil
}

// Count returns how many entries qualify. It adds up stored counts unless it must match patterns.
func (s *Search) Count(ctx context.Context, view *store.View, space store.Space) (int64, error) {
	if len(s.tests) == 0 {
		return s.Extent(view, space)
	}
	var c Cursor
	c.Open(ctx, s, view, space, store.Forward)
	var n int64
	for c.Next() != nil {
		n++
	}
	return n, c.Close()
}

// Extent returns how many entries lie in the ranges, before any pattern is matched.
func (s *Search) Extent(view *store.View, space store.Space) (total int64, err error) {
	for _, r := range s.ranges {
		n, err := view.Count(space, r)
		if err != nil {
			return 0, err
		}
		total += n
	}
	return total, nil
}
