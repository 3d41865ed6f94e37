package plan

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/value"
)

// guarding deals with the columns that GROUP BY does not determine. Such a
// column is an error only where a group has several values of it and one is
// needed, so a query is never refused that has one right answer.
type guarding struct {
	*planner
	*determined
	block *block
}

func (p *planner) guardGroups(b *block) {
	g := guarding{p, b.determinedBy(b.groupBy), b}
	for i := range b.outputs {
		b.outputs[i] = g.guard(b.outputs[i])
	}
	for i := range b.order {
		b.order[i].Node = g.guard(b.order[i].Node)
	}
	if b.having != nil {
		b.having = g.guard(b.having)
	}
	for _, w := range b.windows {
		if free := g.firstFree(expr.New(expr.Node{Args: w.operands})); free != nil {
			p.check(b.at, notGrouped(free))
		}
	}
}

func notGrouped(column *expr.Node) error {
	return dberr.New(dberr.NotGrouped, "%s is not in GROUP BY, and does not follow from it; group by it too, or take ANY_VALUE or an aggregate of it", quote(column.Name))
}

func (g guarding) guard(n *expr.Node) *expr.Node {
	free := g.firstFree(n)
	switch {
	case free == nil:
		return n
	case n.Op == expr.Column:
		return g.guardColumn(n)
	case n.Op == expr.Other && n.HasQuery:
		g.check(g.block.at, notGrouped(free))
	}
	guarded := *n
	guarded.Args, guarded.Reads = make([]*expr.Node, len(n.Args)), nil
	for i, arg := range n.Args {
		guarded.Args[i] = g.guard(arg)
	}
	return expr.New(guarded)
}

func (g guarding) guardColumn(column *expr.Node) *expr.Node {
	b, at := g.block, g.place(g.block.at)
	b.aggregates = append(b.aggregates, &aggregate{function: &varies, call: expr.New(expr.Node{Args: []*expr.Node{column}, At: at})})
	differs := b.totals.add("varies", truthType, nil)
	return expr.New(expr.Node{Name: "sole_value", Args: []*expr.Node{column, differs}, Type: column.Type, Build: func(env *expr.Env, n *expr.Node) expr.Eval {
		eval, isAmbiguous := n.Args[0].Compile(env), n.Args[1].Test(env)
		return func() value.Value {
			if isAmbiguous() {
				return env.Fail(dberr.Place(notGrouped(column), at))
			}
			return eval()
		}
	}})
}

// varies is the aggregate that tells whether a group has more than one value.
var varies = function.Aggregate{SeesNull: true, New: func(c value.Collation) function.Accumulator { return &variety{collation: c} }}

type variety struct {
	collation     value.Collation
	first         value.Value
	started, many bool
}

func (v *variety) Add(args []value.Value) error {
	if !v.started {
		v.first, v.started = args[0], true
	}
	v.many = v.many || value.Compare(v.first, args[0], v.collation) != 0
	return nil
}

func (v *variety) Result() (value.Value, error) { return value.NewBool(v.many), nil }
