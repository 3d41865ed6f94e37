package translate

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
)

// edge is an index.Edge with its rank among the values of its segment.
type edge struct {
	index.Edge
	rank string
}

// span is a run of values of one segment. It is NULL alone, or holds no NULL.
type span struct {
	low, high edge
	// terms are further conditions in TPI's notation, such as <>87@ and ==G?LD.
	terms []string
}

var (
	anyValue = index.Part{Kind: index.Prefix}
	null     = index.Part{Kind: index.Null}
)

// between returns the values from one edge to another: one span, or none.
func between(s *index.Segment, low, high index.Edge) []span {
	one := span{low: edge{low, s.Rank(low)}, high: edge{high, s.Rank(high)}}
	if one.low.rank >= one.high.rank {
		return nil
	}
	return []span{one}
}

func exactly(s *index.Segment, p index.Part) []span {
	return between(s, index.Before(p), index.After(p))
}

// allBut returns the values on both sides of a part.
func allBut(s *index.Segment, p index.Part) []span {
	return append(between(s, index.Before(anyValue), index.Before(p)), between(s, index.After(p), index.After(anyValue))...)
}

func (s *span) hasLow() bool  { return s.low.Part != anyValue }
func (s *span) hasHigh() bool { return s.high.Part != anyValue }

// isOnePart reports whether the span is all that one part describes.
func (s *span) isOnePart() bool { return s.low.Part == s.high.Part && !s.low.After && s.high.After }

func (s *span) isPoint() bool { return s.isOnePart() && s.low.Kind != index.Prefix }

// intersectSpans needs, and returns, spans that are in order and disjoint.
func intersectSpans(a, b []span) (both []span) {
	for len(a) > 0 && len(b) > 0 {
		shared := a[0]
		// Of two edges at one place the closed one is kept, which lets a point stay a point.
		if low := b[0].low; low.rank > shared.low.rank || low.rank == shared.low.rank && b[0].isPoint() {
			shared.low = low
		}
		if high := b[0].high; high.rank < shared.high.rank || high.rank == shared.high.rank && b[0].isPoint() {
			shared.high = high
		}
		if shared.low.rank < shared.high.rank {
			shared.terms = slices.Concat(a[0].terms, b[0].terms)
			both = append(both, shared)
		}
		if a[0].high.rank < b[0].high.rank {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return both
}

// unite puts spans in order and joins those that overlap. It reports whether
// it kept them exact, which it cannot where they have terms.
func unite(spans []span) (united []span, exact bool) {
	slices.SortStableFunc(spans, func(a, b span) int { return strings.Compare(a.low.rank, b.low.rank) })
	united, exact = spans[:0], true
	for _, s := range spans {
		if len(united) == 0 || united[len(united)-1].high.rank <= s.low.rank {
			united = append(united, s)
		} else {
			exact = united[len(united)-1].absorb(s) && exact
		}
	}
	return united, exact
}

// absorb widens a span to hold another that overlaps it, and reports whether it holds no more than the two.
func (s *span) absorb(other span) (exact bool) {
	exact = len(s.terms) == 0 && len(other.terms) == 0
	s.terms = nil
	if other.low.rank < s.low.rank {
		s.low = other.low
	}
	if other.high.rank > s.high.rank {
		s.high = other.high
	}
	return exact
}
