// Package translate turns a condition and an order into DBFIND calls, and says
// what is left to filter. It is pure: it reads no data.
//
// For each index it takes four steps:
//
//	atom     name LIKE 'G_LD%'     the values of a segment that may pass: all that start with G
//	region   AND, OR, NOT          boxes, each of which lists the spans of every segment
//	ranges   a = 1 AND b > 5       leading points and one span, disjoint and in key order
//	call     G?LD@ in mode 21      the tightest DBFIND that the index takes
//
// Each step may widen, and never narrows. A term of the WHERE clause leaves the
// filter only if no step widened it.
//
// A MATCH becomes a call in mode 12, and each branch of an OR across indexes a
// query of its own. The caller, who can count, chooses which of them to combine.
//
// No name here is for users: all serve dbfind's own SQL layer.
package translate

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
)

// Query is what is asked of one set.
type Query struct {
	Layout   *codec.Layout
	Indexes  []*index.Index
	Keywords []*index.Index
	Where    And
	Order    []Order
	Count    bool // only the number of rows is wanted
}

// Order is one term of ORDER BY.
type Order struct {
	Column     int
	Descending bool
}

// Call is one DBFIND, or a master's calculated read.
type Call struct {
	Calculated bool
	Mode       int
	Argument   string
	// Until, if set, is where the reading of a working set with one open end stops.
	Until *store.Range
}

// KeyFilter is a LIKE that can be decided on the key, before the record is read.
type KeyFilter struct {
	Term    int // of Query.Where
	Segment int
	Pattern wildcard.Pattern
	Negated bool
}

// Plan is a way to answer a Query through one index.
type Plan struct {
	Index    *index.Index
	Calls    []Call // in the order of reading; no entry qualifies twice
	OnKey    []KeyFilter
	Settled  []bool // for each term of Where: the calls and OnKey leave it nothing to filter
	Unique   bool   // each call finds at most one entry
	Ordered  bool   // the rows come in the order wanted
	Backward bool

	narrows   bool // the calls leave entries out
	tightness int
}

// Facts is what one execution knows.
type Facts struct {
	Operands []value.Value
	// HeldMultiByte reports whether an index on an X or U item has ever held a multi-byte character.
	HeldMultiByte func(*index.Index) bool
}

// Translator translates one Query. It is safe for concurrent use.
type Translator struct {
	query      Query
	candidates []*index.Index
	matches    []matchRule
	eithers    []Either
	point      *pointRule
}

// New picks the indexes that may serve a query.
func New(q Query) *Translator {
	t := &Translator{query: q}
	for _, x := range q.Indexes {
		first := x.Segments[0].Column
		useful := q.Where.mentions(first) || len(q.Order) > 0 && q.Order[0].Column == first
		// A call must be one that can be made by name. Mode 10 prefers a search item, and mode 21 an index item.
		reachable := x.Kind != index.IndexItem && index.Resolve(q.Indexes, x.Name, 10) == x || index.Resolve(q.Indexes, x.Name, 21) == x
		// AR order is not SQL's.
		if useful && reachable && !x.RightJustified {
			t.candidates = append(t.candidates, x)
		}
	}
	t.matches, t.eithers = matchRules(&q), eithersOf(&q)
	if point := newPointRule(&t.query, t.candidates); point != nil && (point.plan.Unique || !t.Combines()) {
		t.point = point
	}
	return t
}

// IsFutile reports whether no index can ever serve the query.
func (t *Translator) IsFutile() bool { return len(t.candidates) == 0 && !t.Combines() }

// Plans returns the ways to answer the query, the most promising first. If
// there is none, the set must be read serially.
func (t *Translator) Plans(facts Facts) []Plan {
	var plans []Plan
	for _, x := range t.candidates {
		if plan, ok := (&translation{Query: &t.query, Facts: facts, index: x}).plan(); ok {
			plans = append(plans, plan)
		}
	}
	slices.SortStableFunc(plans, func(a, b Plan) int { return cmp.Compare(b.tightness, a.tightness) })
	return plans
}

// translation is the work on one index for one execution.
type translation struct {
	*Query
	Facts
	index *index.Index
	// loose is set when a step widens the result without knowing for which term.
	loose bool
}

func (t *translation) plan() (Plan, bool) {
	p := Plan{Index: t.index, Settled: make([]bool, len(t.Where))}
	all := everything
	for i, term := range t.Where {
		var own region
		own, p.Settled[i] = t.regionOf(term, false)
		if both, ok := all.intersect(own); ok {
			all = both
		} else {
			p.Settled[i] = false
		}
	}
	ranges, usedSegments := t.rangesOf(all)
	p.Ordered, p.Backward = t.serveOrder(ranges)
	if p.Backward {
		slices.Reverse(ranges)
	}
	for _, r := range ranges {
		call, ok := t.callFor(r, &p)
		if !ok || t.index.SkipEmpty && r.keys.Contains(t.index.EmptyKey()) {
			return p, false
		}
		p.Calls = append(p.Calls, call)
	}
	for i, term := range t.Where {
		unused := func(s index.Segment) bool { return term != nil && term.mentions(s.Column) }
		p.Settled[i] = len(ranges) == 0 || p.Settled[i] && !t.loose && !slices.ContainsFunc(t.index.Segments[usedSegments:], unused)
	}
	if !slices.ContainsFunc(p.Calls, func(c Call) bool { return c.Calculated }) {
		t.filterOnKey(&p)
	}
	t.judge(&p, ranges)
	return p, p.narrows || p.Ordered || slices.ContainsFunc(p.OnKey, func(f KeyFilter) bool { return f.Segment == 0 })
}

// judge ranks a plan by the shape of its widest range.
func (t *translation) judge(p *Plan, ranges []keyRange) {
	const perSegment, best = 8, 1 << 20
	p.narrows, p.Unique, p.tightness = true, t.index.Unique, 2*best
	for _, r := range ranges {
		tightness := perSegment * len(r.leading)
		switch {
		case r.isPoint():
			tightness += perSegment
		case r.hasLow() && r.hasHigh():
			tightness += 4
		case r.hasLow() || r.hasHigh():
			tightness += 2
		}
		p.narrows = p.narrows && (tightness > 0 || len(r.terms) > 0)
		p.Unique = p.Unique && r.isPoint() && len(r.leading) == len(t.index.Segments)-1 &&
			r.low.Kind != index.Null && !slices.Contains(r.leading, index.Part{Kind: index.Null})
		p.tightness = min(p.tightness, tightness)
	}
	if p.Unique && len(ranges) > 0 {
		p.tightness = best
	} else if p.Ordered {
		p.tightness++
	}
}

func (t *translation) filterOnKey(p *Plan) {
	for i, term := range t.Where {
		not, negated := term.(Not)
		if negated {
			term = not.Condition
		}
		like, ok := term.(Like)
		if !ok || p.Settled[i] {
			continue
		}
		at := slices.IndexFunc(t.index.Segments, func(s index.Segment) bool { return s.Column == like.Column && t.isFaithful(s) })
		if at < 0 {
			continue
		}
		if pattern, whole, ok := t.patternOf(like); ok && whole {
			p.OnKey, p.Settled[i] = append(p.OnKey, KeyFilter{i, at, pattern, negated}), true
		}
	}
}

// isFaithful reports whether a segment tells all that SQL sees in its column.
// A date item does not: the numbers in it that are no dates read as NULL.
func (t *translation) isFaithful(s index.Segment) bool {
	return s.Start == 0 && t.Layout.Columns[s.Column].Type.DateFormat == ""
}

// serveOrder reports whether reading the ranges, one way or the other, gives the order wanted.
func (t *translation) serveOrder(ranges []keyRange) (ordered, backward bool) {
	if len(t.Order) == 0 {
		return false, false
	}
	segments, fixed := slices.Concat(t.index.Segments, t.index.SortItem), fixedSegments(ranges)
	next := fixed
	for _, term := range t.Order {
		serves := func(s index.Segment) bool { return s.Column == term.Column && t.isFaithful(s) }
		if slices.ContainsFunc(segments[:next], serves) {
			continue
		}
		if next == len(segments) || !serves(segments[next]) {
			return false, false
		}
		reversed := term.Descending != segments[next].Descending
		if next > fixed && reversed != backward {
			return false, false
		}
		backward = reversed
		next++
	}
	return true, backward
}
