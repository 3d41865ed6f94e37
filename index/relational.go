package index

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// wholeKey is the nn of the modes that evaluate all of a key.
const wholeKey = 99

var relations = [...]Operator{1: Equal, 2: Greater, 3: GreaterOrEqual, 4: Less, 5: LessOrEqual}

// relational compiles modes 1nn to 5nn, which compare nn halfwords, or nn bytes if the mode is negative.
func (s *Search) relational(mode int, argument string) error {
	x, op, size := s.index, relations[abs(mode)/100], abs(mode)%100
	s.FromEnd = op == Less || op == LessOrEqual
	switch {
	case size == 0:
		s.qualify(store.Range{}, true)
		return nil
	case size == wholeKey:
		size = -1
	case mode > 0:
		size *= 2
	}
	if whole := x.Size(); whole > 0 && size > whole {
		return badMode("mode %d evaluates %d bytes, and the key has %d; use mode %d", mode, size, whole, abs(mode)/100*100+wholeKey)
	}
	parts, err := x.leadingParts(argument, size)
	if err != nil {
		return err
	}
	if op == Equal {
		last := len(parts) - 1
		s.qualify(x.Range(parts[:last], Before(parts[last]), After(parts[last])))
		return nil
	}
	low, high := place{nil, Before(anyValue)}, place{nil, After(anyValue)}
	if s.FromEnd {
		high = placeOf(parts, op == LessOrEqual)
	} else {
		low = placeOf(parts, op == Greater)
	}
	return s.qualifyBetween(low, high)
}

// binaryRange compiles modes 11 and 22.
func (s *Search) binaryRange(argument string) error {
	size := s.index.Size()
	if size == 0 {
		return badMode("modes 11 and 22 need keys of one size, and this one varies; use mode 21 or 24")
	}
	if len(argument) != 2*size {
		return badArgument("the argument has %d bytes; give the first and the last key, of %d bytes each", len(argument), size)
	}
	first, err := s.index.leadingParts(argument[:size], size)
	if err != nil {
		return err
	}
	last, err := s.index.leadingParts(argument[size:], size)
	if err != nil {
		return err
	}
	return s.qualifyBetween(placeOf(first, false), placeOf(last, true))
}

// place is an edge among whole keys.
type place struct {
	leading []Part
	edge    Edge
}

func placeOf(parts []Part, after bool) place {
	return place{parts[:len(parts)-1], Edge{parts[len(parts)-1], after}}
}

func (s *Search) qualifyBetween(low, high place) error {
	x := s.index
	for _, segment := range x.Segments[:max(len(low.leading), len(high.leading))+1] {
		if segment.Descending != x.Segments[0].Descending {
			return badMode("the segments run in different directions, so this is no one range; use mode 24")
		}
	}
	boundary := func(p place) (string, bool) {
		var key []byte
		for i, part := range p.leading {
			key = x.Segments[i].append(key, part)
		}
		return x.Segments[len(p.leading)].boundary(key, p.edge)
	}
	if x.Segments[0].Descending {
		low, high = high, low
	}
	from, starts := boundary(low)
	to, ends := boundary(high)
	s.qualify(store.Range{Low: from, High: to}, starts && (!ends || from < to))
	return nil
}

// leadingParts cuts the first size bytes of an argument into segments, or all
// of it if size is negative. A segment of variable length takes all that is left.
func (x *Index) leadingParts(argument string, size int) (parts []Part, err error) {
	for i := 0; i < len(x.Segments) && size != 0; i++ {
		segment := &x.Segments[i]
		n, kind := segment.Type.Size(), Whole
		switch {
		case segment.RightJustified && size > 0 && (n == 0 || size < n):
			return nil, scatteredPrefix()
		case n == 0 && size < 0:
			return append(parts, Part{Whole, argument}), nil
		case n == 0:
			return append(parts, Part{Prefix, argument[:min(size, len(argument))]}), nil
		case size > 0 && size < n:
			n, kind = size, Prefix
		}
		part := Part{kind, argument[:min(n, len(argument))]}
		argument, size = argument[len(part.Bytes):], size-n
		switch {
		case segment.IsText():
			part.Bytes += strings.Repeat(" ", n-len(part.Bytes))
		case kind == Prefix && (i > 0 || segment.Type.Kind != schema.Z):
			return nil, badMode("the length cuts a segment of type %s after %d of its %d bytes; choose one that takes all of it",
				segment.Type, n, segment.Type.Size())
		case len(part.Bytes) == n:
			// A leading Z that is cut is a shorter number.
			part = Part{Whole, strings.Repeat("0", segment.Type.Size()-n) + part.Bytes}
			fallthrough
		default:
			if part, err = segment.fit(Part{Whole, part.Bytes}, dberr.BadIndexArgument); err != nil {
				return nil, err
			}
		}
		parts = append(parts, part)
	}
	if size < 0 && strings.Trim(argument, " \x00") != "" {
		return nil, structuredError(dberr.ArgumentTooLong, "the argument goes on for %d bytes past the key; shorten it", len(argument))
	}
	return parts, nil
}
