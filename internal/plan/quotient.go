package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// An exact quotient shows four places more than its dividend. As in MySQL it has
// further ones while it is calculated with, so that 1/3*100 is 33.3333 and not 33.3300.

// rounded names the node that takes those further places off a result.
const rounded = "rounded"

const sparePlaces = 9

var oneWithSparePlaces = value.NewDecimal(1e9, sparePlaces)

// roundingFunctions choose the places of their first argument themselves.
var roundingFunctions = []string{"round", "truncate", "format", "floor", "ceil", "ceiling"}

func arithmetic(op value.Operator, at dberr.Position, a, b *expr.Node) *expr.Node {
	shown := expr.NewArithmetic(op, at, a, b)
	left, right := unrounded(a), unrounded(b)
	if left == a && right == b {
		return shown
	}
	fine := expr.NewArithmetic(op, at, left, right)
	if shown.Type.Kind != value.Decimal {
		return fine
	}
	if fine.Type.Scale > maxPlaces {
		fine = roundedTo(max(maxPlaces, shown.Type.Scale), fine)
	}
	return roundedTo(shown.Type.Scale, fine)
}

// operand binds one side of an arithmetic operator. An average is a quotient too.
func (p *planner) operand(s *scope, x syntax.Expr) *expr.Node {
	call, ok := x.(*syntax.Call)
	if !ok || call.Name != "avg" || len(call.Args) != 1 {
		return p.bind(s, x)
	}
	finer := *call
	finer.Args = []syntax.Expr{&syntax.Arithmetic{At: call.At, Op: value.Times, Left: call.Args[0], Right: &syntax.Literal{At: call.At, Value: oneWithSparePlaces}}}
	n := p.bind(s, &finer)
	if n.Type.Kind != value.Decimal {
		return n
	}
	return roundedTo(n.Type.Scale-sparePlaces, n)
}

// unrounded returns n with the further places of any quotient that it is calculated from.
func unrounded(n *expr.Node) *expr.Node {
	if n.Op != expr.Other || n.Type.Kind != value.Decimal && n.Type.Kind != value.Null {
		return n
	}
	switch {
	case n.Name == rounded:
		return n.Args[0]
	case n.Name == string(value.Divide):
		return finerQuotient(n)
	case n.Name == "coalesce":
		return withUnroundedArgs(n, func(args []*expr.Node) *expr.Node { return expr.NewCoalesce(n.At, args...) })
	case n.Name == "if":
		return withUnroundedArgs(n, func(args []*expr.Node) *expr.Node { return expr.NewCase(n.At, nil, args...) })
	case n.Name == "abs":
		return withUnroundedArgs(n, func(args []*expr.Node) *expr.Node { return builtIn("abs", n.At, args...) })
	case n.Name == "-" && len(n.Args) == 1:
		return withUnroundedArgs(n, func(args []*expr.Node) *expr.Node { return expr.NewNegation(n.At, args[0]) })
	default:
		return n
	}
}

func withUnroundedArgs(n *expr.Node, rebuild func([]*expr.Node) *expr.Node) *expr.Node {
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = unrounded(arg)
	}
	if slices.Equal(args, n.Args) {
		return n
	}
	return rebuild(args)
}

// finerQuotient cuts the last place off, so that CEIL(2/3*3) is 2.
func finerQuotient(n *expr.Node) *expr.Node {
	dividend := expr.NewArithmetic(value.Times, n.At, n.Args[0], expr.NewLiteral(oneWithSparePlaces))
	q := expr.NewArithmetic(value.Divide, n.At, dividend, n.Args[1])
	if q.Type.Kind != value.Decimal {
		return q
	}
	return builtIn("truncate", n.At, q, expr.NewLiteral(value.NewInt(int64(q.Type.Scale-1))))
}

func roundedTo(places int, x *expr.Node) *expr.Node {
	t := x.Type
	t.Scale = places
	round := function.Scalar{
		Result: func([]expr.Type) expr.Type { return t },
		Eval:   func(_ *function.Context, args []value.Value) (value.Value, error) { return args[0].Round(places), nil },
	}
	return expr.NewCall(rounded, &round, x.At, x, expr.NewLiteral(value.NewInt(int64(places))))
}

// withPlacesFor gives a function that rounds the unrounded argument.
func withPlacesFor(name string, args []*expr.Node) []*expr.Node {
	if slices.Contains(roundingFunctions, name) {
		args[0] = unrounded(args[0])
	}
	return args
}
