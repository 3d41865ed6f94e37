package plan

import (
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
)

// build stacks the block's clauses: join, groups, HAVING, windows, select list, DISTINCT, ORDER BY, LIMIT.
func (b *block) build(p *planner, repeated bool) exec.Operator {
	var op exec.Operator
	var leader *exec.Scan
	switch {
	case b.isGrouped():
		op = p.buildGroups(b, repeated)
	case b.windows != nil || b.distinct:
		op, _ = p.buildJoin(&b.from.joinGroup, wishes{repeated: repeated})
	default:
		op, leader = p.buildJoin(&b.from.joinGroup, wishes{repeated: repeated, order: b.order, top: b.top()})
	}
	if b.having != nil {
		op = &exec.Filter{Operator: op, Test: b.having.Test(p.env)}
	}
	op = p.buildWindows(b, op)

	projection := exec.Projection{Evals: expr.CompileAll(p.env, b.outputs), Out: b.out}
	carry, order := expr.Sources{b.out}, b.order
	if order == nil || b.distinct || slices.ContainsFunc(order, func(t orderTerm) bool { return t.Volatile }) {
		op = &exec.Project{Operator: op, Projection: projection, Run: p.run}
		op, carry, order = p.buildDistinct(b, op)
		projection = exec.Projection{}
	}
	if order != nil {
		op = &exec.Sort{Run: p.run, Input: op, Key: p.orderKey(order), Projection: projection, Carry: carry, Top: orAll(b.top()), Leader: leader}
	}
	return b.limited(op)
}

// buildDistinct follows the select list. It returns the order in terms of what is carried on from there.
func (p *planner) buildDistinct(b *block, op exec.Operator) (_ exec.Operator, carry expr.Sources, order []orderTerm) {
	var hidden rowShape
	var evals []expr.Eval
	for _, term := range b.order {
		if at := slices.Index(b.outputs, term.Node); at >= 0 {
			order = append(order, orderTerm{b.columns[at].node, term.descending})
		} else {
			order, evals = append(order, orderTerm{hidden.add("", term.Type, nil), term.descending}), append(evals, term.Compile(p.env))
		}
	}
	if carry = (expr.Sources{b.out}); evals != nil {
		op, carry = &exec.Project{Operator: op, Projection: exec.Projection{Evals: evals, Out: hidden.out}, Run: p.run}, append(carry, hidden.out)
	}
	if b.distinct {
		op = &exec.Distinct{Run: p.run, Input: op, Key: p.key(b.nodes()), Carry: carry}
	}
	return op, carry, order
}

// top returns how many rows are read above the join at most, or nil if nothing bounds that.
func (b *block) top() func() int64 {
	limit, offset := b.limit, b.offset
	if limit == nil || offset == nil {
		return limit
	}
	return func() int64 {
		rows := limit()
		return rows + min(offset(), math.MaxInt64-rows)
	}
}

func orAll(count func() int64) func() int64 {
	if count == nil {
		return func() int64 { return math.MaxInt64 }
	}
	return count
}

func (b *block) limited(op exec.Operator) exec.Operator {
	if b.limit == nil && b.offset == nil {
		return op
	}
	limit := &exec.Limit{Operator: op, Offset: b.offset, Count: orAll(b.limit)}
	if b.offset == nil {
		limit.Offset = func() int64 { return 0 }
	}
	return limit
}

// afterJoin returns the expressions that are computed on groups, or else on the joined rows.
func (b *block) afterJoin() []*expr.Node {
	nodes := slices.Clone(b.outputs)
	if b.having != nil {
		nodes = append(nodes, b.having)
	}
	for _, w := range b.windows {
		nodes = append(nodes, w.operands...)
	}
	for _, term := range b.order {
		nodes = append(nodes, term.Node)
	}
	return nodes
}

// readBy returns those of the sources that some nodes read.
func readBy(nodes []*expr.Node, sources expr.Sources) expr.Sources {
	return slices.DeleteFunc(slices.Clone(sources), func(s *expr.Source) bool {
		return !slices.ContainsFunc(nodes, func(n *expr.Node) bool { return slices.Contains(n.Reads, s) })
	})
}
