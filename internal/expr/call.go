package expr

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/value"
)

// TypesOf returns the type of each node.
func TypesOf(nodes []*Node) []Type {
	types := make([]Type, len(nodes))
	for i, n := range nodes {
		types[i] = n.Type
	}
	return types
}

// NewCall returns a call of a scalar function. Its name must tell it from every other.
func NewCall(name string, f *function.Scalar, at dberr.Position, args ...*Node) *Node {
	label := name
	if len(args) == 0 {
		label += "()"
	}
	t := f.Result(TypesOf(args))
	t.Constant = nil
	return New(Node{Name: label, Args: args, Type: t, At: at, Volatile: f.Volatile, Build: func(env *Env, n *Node) Eval {
		evals, values, collation := CompileAll(env, n.Args), make([]value.Value, len(n.Args)), CollationOf(n.Args...)
		var memo Memo
		var context function.Context
		return func() value.Value {
			for i, eval := range evals {
				if values[i] = eval(); values[i].IsNull() && !f.SeesNull {
					return value.Value{}
				}
			}
			if memo.IsStale(env) {
				context = function.Context{Now: env.Now(), Collation: collation}
			}
			v, err := f.Eval(&context, values)
			if err != nil {
				return env.Fail(dberr.Place(err, n.At))
			}
			return v
		}
	}})
}

// NewArithmetic returns a op b.
func NewArithmetic(op value.Operator, at dberr.Position, a, b *Node) *Node {
	return New(Node{Name: string(op), Args: []*Node{a, b}, Type: function.Arithmetic(op, a.Type, b.Type), At: at,
		Build: func(env *Env, n *Node) Eval {
			left, right := n.Args[0].Compile(env), n.Args[1].Compile(env)
			return func() value.Value {
				v, err := op.Apply(left(), right())
				return env.Check(v, err, &n.At)
			}
		}})
}

// NewNegation returns -x.
func NewNegation(at dberr.Position, x *Node) *Node {
	negate := function.Scalar{
		Result: func(args []Type) Type { return function.Arithmetic(value.Minus, args[0], args[0]) },
		Eval:   func(_ *function.Context, args []value.Value) (value.Value, error) { return function.Negate(args[0]) },
	}
	return NewCall("-", &negate, at, x)
}

// NewIsTruth returns x IS TRUE or x IS FALSE.
func NewIsTruth(at dberr.Position, x *Node, wanted bool) *Node {
	name := map[bool]string{true: "is_true", false: "is_false"}[wanted]
	return New(Node{Name: name, Args: []*Node{x}, Type: truthType, At: at, Build: func(env *Env, n *Node) Eval {
		decide := n.Args[0].decider(env)
		return func() value.Value { return value.NewBool(decide() == truthOf(wanted)) }
	}})
}

// AsTruth returns a node that is 1, 0 or NULL as x is true, false or neither.
func AsTruth(x *Node) *Node { return NewCondition(Not, "", x.At, NewCondition(Not, "", x.At, x)) }

// NewCollated returns x under a collation that was asked for.
func NewCollated(name string, x *Node, caseBlind bool) *Node {
	t := x.Type
	t.CaseBlind, t.Constant = caseBlind, nil
	return New(Node{Name: name, Args: []*Node{x}, Type: t, At: x.At, Collated: true,
		Build: func(env *Env, n *Node) Eval { return n.Args[0].Compile(env) }})
}

// Converted compiles x so that its values have a type that function.Common gave.
func Converted(env *Env, x *Node, to Type) Eval {
	eval := x.Compile(env)
	if to.Kind == value.Null || x.Type.Kind == to.Kind && x.Type.Scale == to.Scale {
		return eval
	}
	return func() value.Value {
		v, err := to.Convert(eval())
		return env.Check(v, err, &x.At)
	}
}

// NewCoalesce returns the first argument that is not NULL, and computes no further ones.
func NewCoalesce(at dberr.Position, args ...*Node) *Node {
	return New(Node{Name: "coalesce", Args: args, Type: function.Common(TypesOf(args)...), At: at, Build: func(env *Env, n *Node) Eval {
		evals := make([]Eval, len(n.Args))
		for i, arg := range n.Args {
			evals[i] = Converted(env, arg, n.Type)
		}
		return func() (v value.Value) {
			for i := 0; i < len(evals) && v.IsNull(); i++ {
				v = evals[i]()
			}
			return v
		}
	}})
}

// NewCase returns CASE. The branches are a test and a result each, and the last result is that of ELSE.
// With an operand, a test is a value to compare it with.
func NewCase(at dberr.Position, operand *Node, branches ...*Node) *Node {
	var results []*Node
	for i := 1; i < len(branches); i += 2 {
		results = append(results, branches[i])
	}
	n := Node{Name: "if", Args: branches, Type: function.Common(TypesOf(append(results, branches[len(branches)-1]))...), At: at, Build: buildCase}
	if operand != nil {
		n.Name, n.Args = "case", append([]*Node{operand}, branches...)
	}
	return New(n)
}

func buildCase(env *Env, n *Node) Eval {
	branches, load := n.Args, func() {}
	var operand *Node
	if n.Name == "case" {
		operand, load = held(env, branches[0])
		branches = branches[1:]
	}
	var tests []decider
	var results []Eval
	for ; len(branches) > 1; branches = branches[2:] {
		if operand == nil {
			tests = append(tests, branches[0].decider(env))
		} else {
			tests = append(tests, comparison(env, "=", operand, branches[0], n.At))
		}
		results = append(results, Converted(env, branches[1], n.Type))
	}
	otherwise := Converted(env, branches[0], n.Type)
	return func() value.Value {
		load()
		for i, test := range tests {
			if test() == yes {
				return results[i]()
			}
		}
		return otherwise()
	}
}
