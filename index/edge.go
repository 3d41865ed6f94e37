package index

import (
	"bytes"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Edge is a place between the values of a segment: just before all that its
// Part describes, or just after them. NULL comes before every value.
type Edge struct {
	Part
	After bool
}

// Before returns the edge before all that p describes.
func Before(p Part) Edge { return Edge{p, false} }

// After returns the edge after all that p describes.
func After(p Part) Edge { return Edge{p, true} }

// anyValue describes all but NULL.
var anyValue = Part{Kind: Prefix}

// Rank returns a string that orders the edges of a segment as their values go,
// whichever way the segment runs.
func (s *Segment) Rank(e Edge) string {
	ascending := *s
	ascending.Nullable, ascending.Descending = true, false
	rank, _ := ascending.boundary(nil, e)
	return rank
}

// boundary returns the key at which an edge lies, behind the keys of the leading segments.
// It reports false where that is past every key.
func (s *Segment) boundary(leading []byte, e Edge) (key string, ok bool) {
	if e.Kind == Null && !s.Nullable {
		e = Before(anyValue)
	}
	var room [64]byte
	b := append(room[:0], leading...)
	if e.Kind == Prefix {
		b = s.appendPrefix(b, e)
	} else {
		b = s.append(b, e.Part)
	}
	if e.After == s.Descending {
		return string(b), true
	}
	for len(b) > 0 && b[len(b)-1] == 0xFF {
		b = b[:len(b)-1]
	}
	if len(b) > 0 {
		b[len(b)-1]++
	}
	return string(b), len(b) > 0
}

// appendPrefix adds the bytes that start the keys next to a prefix's edge.
func (s *Segment) appendPrefix(dst []byte, e Edge) []byte {
	start := len(dst)
	if s.Nullable {
		dst = append(dst, valueMark)
	}
	switch text := s.fold(e.Bytes); {
	case s.Type.Size() > 0:
		dst = append(dst, text...)
	case s.Type.Kind != schema.Char:
		dst = withoutEnd(value.AppendEscaped(dst, text))
	default:
		// Blanks at the end of the prefix may be padding, or lead to lower or higher bytes.
		stem, side := strings.TrimRight(text, " "), byte(belowPadding)
		if e.After {
			side = abovePadding
		}
		if dst = withoutEnd(value.AppendPadded(dst, stem)); len(stem) < len(text) {
			dst = append(append(dst, bytes.Repeat([]byte{' ', side}, len(text)-len(stem)-1)...), ' ')
		}
	}
	if s.Descending {
		value.Invert(dst[start:])
	}
	return dst
}

func withoutEnd(key []byte) []byte { return key[:len(key)-endSize] }

// between returns the entries whose segment lies between two edges, and false if there can be none.
func (s *Segment) between(leading []byte, low, high Edge) (store.Range, bool) {
	if s.Descending {
		low, high = high, low
	}
	from, starts := s.boundary(leading, low)
	to, ends := s.boundary(leading, high)
	return store.Range{Low: from, High: to}, starts && (!ends || from < to)
}

// Range returns the entries whose leading segments are the given NULLs and
// whole values, and whose next one lies between two edges. It reports false
// if there can be none.
func (x *Index) Range(leading []Part, low, high Edge) (store.Range, bool) {
	var room [64]byte
	key := room[:0]
	for i, part := range leading {
		if part.Kind == Null && !x.Segments[i].Nullable {
			return store.Range{}, false
		}
		key = x.Segments[i].append(key, part)
	}
	return x.Segments[len(leading)].between(key, low, high)
}

// intersect returns what two ranges share, and whether that is anything.
func intersect(a, b store.Range) (store.Range, bool) {
	a.Low = max(a.Low, b.Low)
	if a.High == "" || b.High != "" && b.High < a.High {
		a.High = b.High
	}
	return a, a.High == "" || a.Low < a.High
}

// subtract returns the pieces of r that lie in none of the holes, in order.
func subtract(r store.Range, holes []store.Range) (pieces []store.Range) {
	slices.SortFunc(holes, func(a, b store.Range) int { return strings.Compare(a.Low, b.Low) })
	for _, hole := range holes {
		if piece, ok := intersect(r, store.Range{High: hole.Low}); ok && hole.Low != "" {
			pieces = append(pieces, piece)
		}
		var left bool
		if r, left = intersect(r, store.Range{Low: hole.High}); !left || hole.High == "" {
			return pieces
		}
	}
	return append(pieces, r)
}
