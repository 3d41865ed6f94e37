package plan

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// where adds the terms of a condition to a join.
func (p *planner) where(s *scope, x syntax.Expr, g *joinGroup) {
	switch x := x.(type) {
	case nil:
	case *syntax.And:
		for _, term := range x.Terms {
			p.where(s, term, g)
		}
	case *syntax.Quantified:
		g.conditions = append(g.conditions, p.quantified(s, x, g).Conjuncts()...)
	default:
		g.conditions = append(g.conditions, p.bind(s, x).Conjuncts()...)
	}
}

func (p *planner) condition(s *scope, x syntax.Expr) *expr.Node {
	switch at := p.place(x); x := x.(type) {
	case *syntax.Not:
		return not(p.bind(s, x.X))
	case *syntax.And:
		return expr.NewCondition(expr.And, "", at, p.bindAll(s, x.Terms)...)
	case *syntax.Or:
		return expr.NewCondition(expr.Or, "", at, p.bindAll(s, x.Terms)...)
	case *syntax.Comparison:
		left := p.rowOf(s, x.Left, anyWidth)
		return p.compareRows(x, left, x.Op, p.rowOf(s, x.Right, len(left)))
	case *syntax.In:
		return p.in(s, x)
	case *syntax.Between:
		return expr.NewCondition(expr.Between, "", at, asCompared(p.bind(s, x.X)), asCompared(p.bind(s, x.Low)), asCompared(p.bind(s, x.High)))
	case *syntax.Like:
		escape := expr.NewLiteral(value.NewText(`\`))
		if x.Escape != nil {
			escape = p.bind(s, x.Escape)
		}
		return expr.NewCondition(expr.Like, "", at, p.bind(s, x.X), p.bind(s, x.Pattern), escape)
	case *syntax.IsNull:
		return expr.NewCondition(expr.IsNull, "", at, p.bind(s, x.X))
	case *syntax.IsTruth:
		return expr.NewIsTruth(at, p.bind(s, x.X), x.Truth)
	case *syntax.Exists:
		return p.exists(s, x)
	case *syntax.Quantified:
		return p.quantified(s, x, nil)
	}
	return p.match(s, x.(*syntax.Match))
}

func not(n *expr.Node) *expr.Node { return expr.NewCondition(expr.Not, "", n.At, n) }

func isEquality(n *expr.Node) bool {
	return n.Op == expr.Compare && syntax.Comparator(n.Name) == syntax.Equal
}

const anyWidth = 0

// rowOf binds a value, a row or a subquery, which must have a number of columns.
func (p *planner) rowOf(s *scope, x syntax.Expr, width int) (row []*expr.Node) {
	switch x := x.(type) {
	case *syntax.Row:
		row = p.bindAll(s, x.Items)
	case *syntax.Subquery:
		row = p.subquery(s, x)
	default:
		row = []*expr.Node{p.bind(s, x)}
	}
	p.checkWidth(x, len(row), width)
	return row
}

func (p *planner) checkWidth(at positioned, has, wants int) {
	if wants != anyWidth && has != wants {
		p.fail(at, dberr.OperandColumns, "Operand should contain %d column(s), and has %d", wants, has)
	}
}

// asCompared unquotes computed JSON, so that doc->'$.name' = 'Ann' holds as in MySQL.
func asCompared(n *expr.Node) *expr.Node {
	if n.Type.JSON && n.Op != expr.Column {
		return builtIn("json_unquote", n.At, n)
	}
	return n
}

func (p *planner) compare(at positioned, a *expr.Node, op syntax.Comparator, b *expr.Node) *expr.Node {
	return expr.NewCondition(expr.Compare, string(op), p.place(at), asCompared(a), asCompared(b))
}

// Each term of an ordered comparison repeats the ones before it.
const maxRowWidth = 256

// compareRows spells a comparison of rows in comparisons of values.
func (p *planner) compareRows(at positioned, a []*expr.Node, op syntax.Comparator, b []*expr.Node) *expr.Node {
	if len(a) > maxRowWidth {
		p.fail(at, dberr.TooLarge, "a row that is compared has %d values, and at most %d fit", len(a), maxRowWidth)
	}
	var terms, equal []*expr.Node
	strict, isOrdered := map[syntax.Comparator]syntax.Comparator{
		syntax.Less: syntax.Less, syntax.LessOrEqual: syntax.Less, syntax.Greater: syntax.Greater, syntax.GreaterOrEqual: syntax.Greater,
	}[op]
	for i := range a {
		if !isOrdered || i == len(a)-1 {
			strict = op
		}
		terms = append(terms, expr.NewCondition(expr.And, "", p.place(at), append(equal[:len(equal):len(equal)], p.compare(at, a[i], strict, b[i]))...))
		if isOrdered {
			equal = append(equal, p.compare(at, a[i], syntax.Equal, b[i]))
		}
	}
	if op == syntax.Equal || op == syntax.NullSafeEqual {
		return expr.NewCondition(expr.And, "", p.place(at), terms...)
	}
	return expr.NewCondition(expr.Or, "", p.place(at), terms...)
}

func (p *planner) in(s *scope, x *syntax.In) *expr.Node {
	left := p.rowOf(s, x.X, anyWidth)
	var terms []*expr.Node
	for _, item := range x.List {
		if right := p.rowOf(s, item, len(left)); len(left) == 1 {
			terms = append(terms, asCompared(right[0]))
		} else {
			terms = append(terms, p.compareRows(x, left, syntax.Equal, right))
		}
	}
	if len(left) > 1 {
		return expr.NewCondition(expr.Or, "", p.place(x), terms...)
	}
	if len(terms) == 1 {
		return p.compare(x, left[0], syntax.Equal, terms[0])
	}
	return expr.NewCondition(expr.In, "", p.place(x), append([]*expr.Node{asCompared(left[0])}, terms...)...)
}
