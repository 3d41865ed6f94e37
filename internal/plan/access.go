package plan

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/translate"
)

// buildJoin returns the operator of a group, and the scan that may give its rows the order wished for.
func (p *planner) buildJoin(g *joinGroup, w wishes) (_ exec.Operator, leader *exec.Scan) {
	j := p.newJoining(g, w)
	var steps []exec.Operator
	var placed relationSet
	// What reads none of the relations is tested once, before them all.
	if gate := j.take(placed); gate != nil || len(j.members) == 0 {
		steps = append(steps, p.filter(&exec.OneRow{}, gate))
	}
	for _, i := range j.bestOrder() {
		op := j.access(i, placed, j.take(placed|only(i)))
		if scan, ok := op.(*exec.Scan); ok && placed == 0 && scan.Order != nil && len(steps) == 0 {
			leader = scan
		}
		steps, placed = append(steps, op), placed|only(i)
	}
	return joined(steps), leader
}

func joined(steps []exec.Operator) exec.Operator {
	if len(steps) == 1 {
		return steps[0]
	}
	return &exec.Join{Steps: steps}
}

// take removes the conditions that some relations suffice for. Those with subqueries come last, being dear.
func (j *joining) take(placed relationSet) []*expr.Node {
	var cheap, dear []*expr.Node
	j.terms = slices.DeleteFunc(j.terms, func(t term) bool {
		switch {
		case !placed.covers(t.needs) || placed == 0 && j.order != nil && len(j.members) > 0:
			return false
		case t.HasQuery:
			dear = append(dear, t.Node)
		default:
			cheap = append(cheap, t.Node)
		}
		return true
	})
	return append(cheap, dear...)
}

func (p *planner) filter(op exec.Operator, conditions []*expr.Node) exec.Operator {
	if len(conditions) == 0 {
		return op
	}
	return &exec.Filter{Operator: op, Test: expr.TestAll(p.env, conditions)}
}

// access builds the step that reads one relation, after those that have been placed.
func (j *joining) access(i int, placed relationSet, conditions []*expr.Node) exec.Operator {
	p, m, repeated := j.p, j.members[i], j.repeated || placed != 0
	if m.optional != nil {
		first := len(p.scans)
		inner, _ := p.buildJoin(m.optional, wishes{repeated: repeated})
		p.annotate(first, "outer join", conditions)
		return p.filter(&exec.Optional{Operator: inner, Run: p.run, Sources: m.sources}, conditions)
	}
	switch method := j.estimateStep(i, placed).method; {
	case method == byHash:
		return j.stored(m, slices.DeleteFunc(j.usable(i, placed), func(l *link) bool { return l.inner == nil }), conditions)
	case method == byLoop && repeated && !m.varies && (m.query != nil || m.local != nil && (placed != 0 || j.top == nil)):
		return j.stored(m, nil, conditions)
	case placed == 0:
		return p.read(m.relation, exec.Request{Conditions: conditions, Order: j.orderOn(i), Top: j.top}, repeated)
	default:
		return p.read(m.relation, exec.Request{Conditions: conditions}, repeated)
	}
}

// orderOn returns the order wished for, if it has only columns of one set.
func (j *joining) orderOn(i int) (order []translate.Order) {
	m := j.members[i]
	for _, t := range j.order {
		if m.set == nil || t.Op != expr.Column || t.Source != m.sources[0] {
			return nil
		}
		order = append(order, translate.Order{Column: t.Column, Descending: t.descending})
	}
	return order
}

// stored reads a relation once under its local conditions, and then finds its rows by the links, if there are any.
func (j *joining) stored(m *member, links []*link, conditions []*expr.Node) exec.Operator {
	p, first := j.p, len(j.p.scans)
	stored := &exec.Stored{Run: p.run, Input: p.read(m.relation, exec.Request{Conditions: m.local}, false), Sources: m.sources}
	probe, note := &exec.Probe{Stored: stored, Into: m.sources}, "read once"
	var hashed []*expr.Node
	for _, l := range links {
		stored.Key = append(stored.Key, exec.KeyPart{Eval: l.inner.Compile(p.env), Domain: l.domain})
		probe.Key = append(probe.Key, exec.KeyPart{Eval: l.outer.Compile(p.env), Domain: l.domain})
		hashed = append(hashed, l.Node)
	}
	if hashed != nil {
		note = "hash join on " + exec.Conjunction(hashed)
	}
	rest := slices.DeleteFunc(conditions, func(c *expr.Node) bool { return slices.Contains(m.local, c) || slices.Contains(hashed, c) })
	p.annotate(first, note, rest)
	return p.filter(probe, rest)
}

// read returns the rows of a set or a query that pass the conditions of a request.
func (p *planner) read(r *relation, request exec.Request, repeated bool) exec.Operator {
	if r.set != nil {
		return p.scan(r, request)
	}
	for _, c := range request.Conditions {
		if len(c.Reads) > 0 && readsOnly(c, r.sources) && !c.Volatile && !c.HasQuery {
			r.query.push(c)
		}
	}
	return p.filter(r.query.build(p, repeated), request.Conditions)
}

func (p *planner) scan(r *relation, request exec.Request) *exec.Scan {
	request.Set, request.Source, request.Indexes, request.Keywords = r.set, r.sources[0], r.indexes, r.keywords
	if at := slices.IndexFunc(request.Conditions, func(c *expr.Node) bool { return p.callOn(r, c) != nil }); at >= 0 {
		request.Native = p.natives[request.Conditions[at]]
		request.Conditions = slices.Delete(slices.Clone(request.Conditions), at, at+1)
	}
	// It is listed before the subqueries of its conditions.
	place := len(p.scans)
	scan := exec.NewScan(p.run, request)
	if p.scans = slices.Insert(p.scans, place, scan); r.name != r.set.Table {
		scan.Note = "as " + r.name
	}
	return scan
}

// annotate tells EXPLAIN what happens to the rows of a scan, if there is one at that place.
func (p *planner) annotate(place int, note string, filter []*expr.Node) {
	if place == len(p.scans) {
		return
	}
	if len(filter) > 0 {
		note += ", then " + exec.Conjunction(filter)
	}
	p.scans[place].Note = strings.TrimPrefix(p.scans[place].Note+"; "+note, "; ")
}
