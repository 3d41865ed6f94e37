package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/syntax"
)

// recursive binds a table of WITH RECURSIVE, which need not use itself.
func (p *planner) recursive(boundary *scope, t commonTable) query {
	t.round = &round{previous: &spill.List{}, mark: expr.New(expr.Node{Name: t.Name.Text, Reads: expr.Sources{{}}})}
	self := &scope{parent: boundary, with: &t}
	union, ok := t.Query.Body.(*syntax.SetOperation)
	if !ok || union.Op != syntax.Union {
		return p.renamed(p.query(self, t.Query), t.Columns, t.Name)
	}
	inside, bodies := p.with(self, t.Query.With), armsOf(union)
	first := p.renamed(p.body(inside, bodies[0]), t.Columns, t.Name)

	// The types of the table depend on those of its recursive arms, and theirs on the table's.
	var anchors, steps []query
	for shape, settled := p.commonShape(union, []query{first}), false; !settled; {
		t.round.shape, anchors, steps = new(shape), []query{first}, nil
		for _, body := range bodies[1:] {
			uses := t.round.uses
			if arm := p.body(inside, body); t.round.uses == uses {
				anchors = append(anchors, arm)
			} else {
				steps = append(steps, p.checkStep(union, arm, t.round.uses-uses))
			}
		}
		wider := p.commonShape(union, slices.Concat(anchors, steps))
		settled = slices.EqualFunc(wider.types, shape.types, func(a, b expr.Type) bool { return a.Domain == b.Domain })
		if shape = wider; settled {
			t.round.shape = &wider
		}
	}
	if steps == nil {
		return p.renamed(p.query(self, t.Query), t.Columns, t.Name)
	}
	if t.Query.OrderBy != nil {
		p.refuse(t.Query, "ORDER BY in a recursive table", "order the query that uses it")
	}
	b := p.selectAll(p.recursion(&t, anchors, steps, union.All))
	b.limit, b.offset = p.count(t.Query.Limit, "LIMIT"), p.count(t.Query.Offset, "OFFSET")
	b.from.relations[0].varies = len(boundary.outer) > 0
	return b
}

// checkStep refuses an arm whose result would depend on how the rows are dealt into rounds.
func (p *planner) checkStep(at positioned, arm query, uses int) query {
	if b, ok := arm.(*block); uses > 1 || ok && (b.isGrouped() || b.windows != nil) {
		p.fail(at, dberr.BadRecursion, "a recursive SELECT must use its table once, and without aggregates or window functions")
	}
	return arm
}

func (p *planner) recursion(t *commonTable, anchors, steps []query, all bool) query {
	q, host, at := &opaqueQuery{rowShape: *t.round.shape}, p.host, p.place(t.Name)
	q.operator = func() exec.Operator {
		r := &exec.Recursive{
			Run: p.run, Out: q.out, Previous: t.round.previous, At: at,
			Anchor: &exec.Concat{Arms: p.buildArms(&q.rowShape, anchors, false)},
			Step:   &exec.Concat{Arms: p.buildArms(&q.rowShape, steps, true)},
			MaxRounds: func() int64 {
				limit, _ := host.Variable("cte_max_recursion_depth")
				return limit.Int()
			},
		}
		if !all {
			r.Key = p.key(q.nodes())
		}
		return r
	}
	return q
}
