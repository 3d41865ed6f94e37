package plan

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/dbfind/dbfind/internal/expr"
)

// wishes is what the user of a join would like of it.
type wishes struct {
	repeated bool // one execution may open it many times
	order    []orderTerm
	top      func() int64 // bounds the rows that are read from it, if it is not nil
}

// relationSet has a bit for each relation of a joining.
type relationSet uint64

func only(relation int) relationSet { return 1 << relation }

func (s relationSet) has(relation int) bool { return s&only(relation) != 0 }

func (s relationSet) covers(other relationSet) bool { return other&^s == 0 }

// term is a condition, with the relations that it reads.
type term struct {
	*expr.Node
	needs relationSet
}

// joining is the planning of one joinGroup.
type joining struct {
	p *planner
	wishes
	members []*member
	terms   []term
}

func (p *planner) newJoining(g *joinGroup, w wishes) *joining {
	g.narrowOuterJoins()
	j := &joining{p: p, wishes: w}
	for _, r := range g.relations {
		j.members = append(j.members, &member{relation: r})
	}
	for _, condition := range g.conditions {
		t := term{condition, j.needs(condition)}
		if t.Volatile {
			t.needs = only(len(j.members)) - 1
		}
		j.terms = append(j.terms, t)
		for rest := t.needs; rest != 0 && !t.Volatile; rest &= rest - 1 {
			j.members[bits.TrailingZeros64(uint64(rest))].note(p, t)
		}
	}
	for i, m := range j.members {
		if m.optional != nil {
			m.after = j.needsOfGroup(m.optional) &^ only(i)
		}
	}
	return j
}

func (j *joining) needs(n *expr.Node) (needs relationSet) {
	for i, m := range j.members {
		if readsAny(n, m.sources) {
			needs |= only(i)
		}
	}
	return needs
}

func (j *joining) needsOfGroup(g *joinGroup) (needs relationSet) {
	for _, condition := range g.conditions {
		needs |= j.needs(condition)
	}
	return needs
}

func readsAny(n *expr.Node, sources expr.Sources) bool {
	return slices.ContainsFunc(n.Reads, func(s *expr.Source) bool { return slices.Contains(sources, s) })
}

func readsOnly(n *expr.Node, sources expr.Sources) bool {
	return !slices.ContainsFunc(n.Reads, func(s *expr.Source) bool { return !slices.Contains(sources, s) })
}

// narrowOuterJoins makes an inner join of each outer one whose rows of NULLs cannot pass.
func (g *joinGroup) narrowOuterJoins() {
	for {
		at := slices.IndexFunc(g.relations, func(r *relation) bool {
			return r.optional != nil && slices.ContainsFunc(g.conditions, func(c *expr.Node) bool { return rejectsNulls(c, r.sources) })
		})
		if at < 0 || len(g.relations)+len(g.relations[at].optional.relations) > maxTables {
			return
		}
		inner := g.relations[at].optional
		g.relations = slices.Concat(g.relations[:at], inner.relations, g.relations[at+1:])
		g.conditions = slices.Concat(inner.conditions, g.conditions)
	}
}

// rejectsNulls reports whether a condition cannot be true while all columns of some sources are NULL.
func rejectsNulls(c *expr.Node, sources expr.Sources) bool {
	isNull := func(n *expr.Node) bool { return n.Op == expr.Column && slices.Contains(sources, n.Source) }
	switch c.Op {
	case expr.Compare:
		return c.Name != "<=>" && slices.ContainsFunc(c.Args, isNull)
	case expr.Between, expr.In, expr.Like:
		return isNull(c.Args[0])
	case expr.Not:
		return c.Args[0].Op == expr.IsNull && isNull(c.Args[0].Args[0])
	default:
		return false
	}
}

// Of more relations than this, only the most promising are tried as the first.
const triedStarts = 6

// bestOrder completes each of a few first relations greedily, and keeps the cheapest result.
func (j *joining) bestOrder() (best []int) {
	if len(j.members) == 1 {
		return []int{0}
	}
	var starts []int
	for i, m := range j.members {
		if slices.ContainsFunc(m.local, func(c *expr.Node) bool { return j.p.callOn(m.relation, c) != nil }) {
			return j.orderFrom(i).order // DBFIND() promises the order of its index
		}
		if m.after == 0 {
			starts = append(starts, i)
		}
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(j.firstRows(a), j.firstRows(b)) })
	lowest := math.Inf(1)
	for rank, start := range starts {
		if rank >= triedStarts && j.orderOn(start) == nil {
			continue
		}
		if tried := j.orderFrom(start); best == nil || j.costOf(tried) < lowest {
			best, lowest = tried.order, j.costOf(tried)
		}
	}
	return best
}

func (j *joining) firstRows(i int) float64 { return j.estimateStep(i, 0).rows }

// ordering is an order of the relations, and what it would take.
type ordering struct {
	order      []int
	rows       float64
	cost, once float64 // once is spent even if few rows are read
}

func (j *joining) orderFrom(start int) ordering {
	o, placed := ordering{rows: 1}, relationSet(0)
	for next := start; next >= 0; next = j.cheapestNext(placed, o.rows) {
		s := j.estimateStep(next, placed)
		o.order, placed = append(o.order, next), placed|only(next)
		o.cost, o.once, o.rows = o.cost+o.rows*s.cost, o.once+s.once, o.rows*s.rows
	}
	return o
}

func (j *joining) cheapestNext(placed relationSet, rows float64) int {
	// What a step lets through is paid for again by each later one.
	const weightOfRows = 16
	best, lowest := -1, 0.0
	for i, m := range j.members {
		if placed.has(i) || !placed.covers(m.after) {
			continue
		}
		s := j.estimateStep(i, placed)
		if score := s.once + rows*(s.cost+weightOfRows*s.rows); best < 0 || score < lowest {
			best, lowest = i, score
		}
	}
	return best
}

// costOf credits an order that can stop at the limit.
func (j *joining) costOf(o ordering) float64 {
	const perSortedRow = 4
	switch m := j.members[o.order[0]]; {
	case j.order != nil && (j.orderOn(o.order[0]) == nil || !m.leads(j.order[0].Column, true)):
		return o.once + o.cost + perSortedRow*o.rows
	case j.top != nil:
		return o.once + o.cost*min(1, float64(j.top())/max(1, o.rows))
	default:
		return o.once + o.cost
	}
}
