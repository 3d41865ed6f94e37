package translate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/store"
)

// maxProduct bounds the calls that lists on several segments multiply to.
const maxProduct = 4096

// keyRange is what one call finds: equal leading segments, and a span of the next.
type keyRange struct {
	leading []index.Part
	span
	keys store.Range
}

// rangesOf covers a region with disjoint ranges in key order. The conditions
// on the first used segments are all in them.
func (t *translation) rangesOf(r region) (ranges []keyRange, used int) {
	used = len(t.index.Segments)
	for _, b := range r {
		if len(b) == 0 || b[0] == nil {
			// It is the whole index, NULLs too.
			return []keyRange{{span: span{low: edge{Edge: index.Before(anyValue)}, high: edge{Edge: index.After(anyValue)}}}}, 0
		}
	}
	for _, b := range r {
		depth := b.depth()
		if depth < len(b) {
			used = min(used, depth)
		}
		ranges = t.appendRanges(ranges, nil, b[:depth])
	}
	return t.disjoint(ranges), used
}

// depth returns how many segments of a box its ranges can use: each but the last must be points.
func (b box) depth() int {
	depth, product := 1, len(b[0])
	for ; depth < len(b) && b[depth] != nil; depth++ {
		product *= len(b[depth])
		if slices.ContainsFunc(b[depth-1], func(s span) bool { return !s.isPoint() }) || len(b[depth]) > 1 && product > maxProduct {
			break
		}
	}
	return depth
}

func (t *translation) appendRanges(ranges []keyRange, leading []index.Part, b box) []keyRange {
	for _, s := range b[0] {
		if len(b) > 1 {
			t.loose = t.loose || len(s.terms) > 0
			ranges = t.appendRanges(ranges, append(slices.Clip(leading), s.low.Part), b[1:])
		} else if keys, ok := t.index.Range(leading, s.low.Edge, s.high.Edge); ok {
			ranges = append(ranges, keyRange{leading, s, keys})
		}
	}
	return ranges
}

// disjoint sorts ranges and joins those that overlap. Two that do are of one
// depth and have the same leading segments, or else the shallower holds the deeper.
func (t *translation) disjoint(ranges []keyRange) []keyRange {
	if len(ranges) < 2 {
		return ranges
	}
	slices.SortStableFunc(ranges, func(a, b keyRange) int {
		return cmp.Or(strings.Compare(a.keys.Low, b.keys.Low), cmp.Compare(len(a.leading), len(b.leading)))
	})
	kept := ranges[:1]
	for _, r := range ranges[1:] {
		switch last := &kept[len(kept)-1]; {
		case !last.keys.Contains(r.keys.Low):
			kept = append(kept, r)
		case len(last.leading) == len(r.leading):
			t.loose = !last.absorb(r.span) || t.loose
			last.keys, _ = t.index.Range(last.leading, last.low.Edge, last.high.Edge)
		default:
			if len(r.leading) < len(last.leading) {
				*last = r
			}
			t.loose, last.terms = t.loose || len(last.terms) > 0, nil
		}
	}
	return kept
}

// isWholeIndex reports whether the range stands for no condition at all.
func (r *keyRange) isWholeIndex() bool { return r.high.rank == "" }

// fixedSegments returns how many leading segments have one value in all the ranges.
func fixedSegments(ranges []keyRange) int {
	if len(ranges) == 0 {
		return 0
	}
	points := func(r *keyRange) []index.Part {
		if r.isPoint() {
			return append(slices.Clip(r.leading), r.low.Part)
		}
		return r.leading
	}
	fixed := points(&ranges[0])
	for i := range ranges[1:] {
		own, n := points(&ranges[i+1]), 0
		for n < len(fixed) && n < len(own) && fixed[n] == own[n] {
			n++
		}
		fixed = fixed[:n]
	}
	return len(fixed)
}
