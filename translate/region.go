package translate

import "slices"

// These bound the work on a very large condition. What is past them goes to the filter.
const (
	maxBoxes    = 1024
	maxAndTerms = 256
)

// box holds the spans of each segment. A segment without any is free.
type box [][]span

// region is a union of boxes.
type region []box

var everything = region{nil}

func (r region) isEverything() bool {
	return slices.ContainsFunc(r, func(b box) bool { return len(b) == 0 })
}

// regionOf returns the keys for which a condition, or its negation, may be
// true, and whether it is true for them all. A negation is pushed down to the
// comparisons, because only an exact result could be turned inside out.
func (t *translation) regionOf(c Condition, negated bool) (r region, exact bool) {
	switch c := c.(type) {
	case nil:
		return everything, false
	case Not:
		return t.regionOf(c.Condition, !negated)
	case And:
		return t.combine(c, negated, !negated)
	case Or:
		return t.combine(c, negated, negated)
	case Known:
		if truth := t.Operands[c.Operand]; truth.IsNull() || (truth.Int() != 0) == negated {
			return nil, true
		}
		return everything, true
	default:
		return t.regionOfAtom(c, negated)
	}
}

func (t *translation) combine(terms []Condition, negated, needsAll bool) (region, bool) {
	if needsAll {
		return t.allOf(terms, negated)
	}
	return t.anyOf(terms, negated)
}

func (t *translation) allOf(terms []Condition, negated bool) (all region, exact bool) {
	all, exact = everything, len(terms) <= maxAndTerms
	for _, term := range terms[:min(len(terms), maxAndTerms)] {
		own, ownExact := t.regionOf(term, negated)
		both, ok := all.intersect(own)
		if exact = exact && ownExact && ok; ok {
			all = both
		}
	}
	return all, exact || len(all) == 0
}

func (t *translation) anyOf(terms []Condition, negated bool) (union region, exact bool) {
	exact = true
	// Boxes that bind one segment alone become one, so a long IN list is a single box.
	alone := make([][]span, len(t.index.Segments))
	for _, term := range terms {
		own, ownExact := t.regionOf(term, negated)
		if own.isEverything() {
			return everything, ownExact
		}
		exact = exact && ownExact
		for _, b := range own {
			if last := len(b) - 1; slices.IndexFunc(b, func(s []span) bool { return s != nil }) == last {
				alone[last] = append(alone[last], b[last]...)
			} else {
				union = append(union, b)
			}
		}
	}
	for segment, spans := range alone {
		if spans != nil {
			united, kept := unite(spans)
			union, exact = append(union, boxOf(segment, united)), exact && kept
		}
	}
	return union, exact
}

func boxOf(segment int, spans []span) box { return append(make(box, segment, segment+1), spans) }

// intersect reports false if the result would have too many boxes.
func (r region) intersect(other region) (both region, ok bool) {
	switch {
	case r.isEverything():
		return other, true
	case other.isEverything():
		return r, true
	case len(r)*len(other) > max(maxBoxes, len(r), len(other)):
		return nil, false
	}
	for _, a := range r {
		for _, b := range other {
			if shared, ok := a.intersect(b); ok {
				both = append(both, shared)
			}
		}
	}
	return both, true
}

// intersect reports false if the boxes share nothing.
func (b box) intersect(other box) (box, bool) {
	if len(b) < len(other) {
		b, other = other, b
	}
	shared := slices.Clone(b)
	for i, spans := range other {
		switch {
		case spans == nil:
		case shared[i] == nil:
			shared[i] = spans
		default:
			if shared[i] = intersectSpans(shared[i], spans); shared[i] == nil {
				return nil, false
			}
		}
	}
	return shared, true
}
