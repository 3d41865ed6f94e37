package syntax

import (
	"slices"

	"github.com/xwb1989/sqlparser"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

func (c *converter) expr(node sqlparser.Expr) Expr {
	switch n := node.(type) {
	case *sqlparser.SQLVal:
		return c.take().operand()
	case *sqlparser.OrExpr:
		return c.or(n)
	case *sqlparser.AndExpr:
		return c.and(n)
	case *sqlparser.NotExpr:
		at := c.take().at
		return &Not{at, c.expr(n.Expr)}
	case *sqlparser.IsExpr:
		return c.is(n)
	case *sqlparser.ComparisonExpr:
		return c.comparison(n)
	case *sqlparser.RangeCond:
		x := c.expr(n.Left)
		return negateIf(n.Operator == sqlparser.NotBetweenStr, &Between{startOf(x), x, c.expr(n.From), c.expr(n.To)})
	case *sqlparser.BinaryExpr:
		return c.binary(n)
	case *sqlparser.UnaryExpr:
		return c.unary(n)
	}
	c.lostTrack()
	return nil
}

func (m mark) operand() Expr {
	if m.unit != "" {
		fail(m.at, dberr.Syntax, "an INTERVAL must be added to a date or subtracted from one")
	}
	return m.expr
}

func startOf(x Expr) At { return At(x.Position()) }

func negateIf(negated bool, x Expr) Expr {
	if negated {
		return &Not{startOf(x), x}
	}
	return x
}

// chain lists the terms of a OP b OP c, without recursion, since there may be very many.
func chain[T sqlparser.Expr](last T, sides func(T) (left, right sqlparser.Expr)) []sqlparser.Expr {
	terms := make([]sqlparser.Expr, 0, 4)
	for {
		left, right := sides(last)
		terms = append(terms, right)
		var more bool
		if last, more = left.(T); !more {
			terms = append(terms, left)
			slices.Reverse(terms)
			return terms
		}
	}
}

func (c *converter) and(node *sqlparser.AndExpr) Expr {
	var terms []Expr
	for _, term := range chain(node, func(n *sqlparser.AndExpr) (_, _ sqlparser.Expr) { return n.Left, n.Right }) {
		x := c.expr(term)
		if inner, ok := x.(*And); ok {
			terms = merge(terms, inner.Terms)
		} else {
			terms = append(terms, x)
		}
	}
	return &And{startOf(terms[0]), terms}
}

// merge takes over the inner terms if they come first, since generated SQL nests as ((a AND b) AND c) AND d.
func merge(terms, inner []Expr) []Expr {
	if terms == nil {
		return inner
	}
	return append(terms, inner...)
}

// or also finds XOR, which is outlined as xorOutline.
func (c *converter) or(node *sqlparser.OrExpr) Expr {
	nodes := chain(node, func(n *sqlparser.OrExpr) (_, _ sqlparser.Expr) { return n.Left, n.Right })
	var terms []Expr
	for i := 0; i < len(nodes); i++ {
		x := c.expr(nodes[i])
		for ; i+1 < len(nodes) && isXor(nodes[i+1]); i += 2 {
			x = call(startOf(x), "xor", x, c.expr(nodes[i+2]))
		}
		if inner, ok := x.(*Or); ok {
			terms = merge(terms, inner.Terms)
		} else {
			terms = append(terms, x)
		}
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return &Or{startOf(terms[0]), terms}
}

func isXor(node sqlparser.Expr) bool {
	_, ok := node.(*sqlparser.NullVal)
	return ok
}

func (c *converter) is(node *sqlparser.IsExpr) Expr {
	x := c.expr(node.Expr)
	switch op := node.Operator; op {
	case sqlparser.IsNullStr, sqlparser.IsNotNullStr:
		return negateIf(op == sqlparser.IsNotNullStr, &IsNull{startOf(x), x})
	case sqlparser.IsTrueStr, sqlparser.IsNotTrueStr:
		return negateIf(op == sqlparser.IsNotTrueStr, &IsTruth{startOf(x), x, true})
	default:
		return negateIf(op == sqlparser.IsNotFalseStr, &IsTruth{startOf(x), x, false})
	}
}

func (c *converter) comparison(node *sqlparser.ComparisonExpr) Expr {
	x := c.expr(node.Left)
	at := startOf(x)
	switch op := node.Operator; op {
	case sqlparser.InStr, sqlparser.NotInStr:
		return negateIf(op == sqlparser.NotInStr, in(x, c.take().expr))
	case sqlparser.LikeStr, sqlparser.NotLikeStr:
		like := &Like{At: at, X: x, Pattern: c.expr(node.Right)}
		if node.Escape != nil {
			like.Escape = c.expr(node.Escape)
		}
		return negateIf(op == sqlparser.NotLikeStr, like)
	case sqlparser.RegexpStr, sqlparser.NotRegexpStr:
		return negateIf(op == sqlparser.NotRegexpStr, call(at, "regexp_like", x, c.expr(node.Right)))
	default:
		return &Comparison{at, comparator(op), x, c.expr(node.Right)}
	}
}

// in makes x IN set, where set is a *Subquery or a *Row.
func in(x, set Expr) Expr {
	if subquery, ok := set.(*Subquery); ok {
		return &Quantified{At: startOf(x), X: x, Op: Equal, Query: subquery.Query}
	}
	return &In{startOf(x), x, set.Operands()}
}

func (c *converter) binary(node *sqlparser.BinaryExpr) Expr {
	op := value.Operator(node.Operator)
	if op == value.Plus && c.isInterval(node.Left) {
		interval := c.take()
		return interval.shift(interval.at, "date_add", c.expr(node.Right))
	}
	left := c.expr(node.Left)
	at := startOf(left)
	switch {
	case op == value.Plus && c.isInterval(node.Right):
		return c.take().shift(at, "date_add", left)
	case op == value.Minus && c.isInterval(node.Right):
		return c.take().shift(at, "date_sub", left)
	}
	left, right := asNumber(left), asNumber(c.expr(node.Right))
	switch op {
	case value.Plus, value.Minus, value.Times, value.Divide, value.IntDivide, value.Modulo:
		return &Arithmetic{at, op, left, right}
	default:
		return call(at, node.Operator, left, right)
	}
}

func (c *converter) isInterval(node sqlparser.Expr) bool {
	_, isPlaceholder := node.(*sqlparser.SQLVal)
	return isPlaceholder && c.marks[0].unit != ""
}

// shift makes the call that moves a date by the interval in m.
func (m mark) shift(at At, function string, date Expr) *Call {
	return call(at, function, date, m.expr, textLiteral(m.at, m.unit))
}

func (c *converter) unary(node *sqlparser.UnaryExpr) Expr {
	at := c.take().at
	x := c.expr(node.Expr)
	switch node.Operator {
	case sqlparser.UMinusStr:
		return &Negate{at, asNumber(x)}
	case sqlparser.BangStr:
		return &Not{at, x}
	case sqlparser.BinaryStr:
		return &Cast{at, x, TypeName{At: at, Name: "binary"}}
	default:
		return call(at, node.Operator, asNumber(x))
	}
}
