package expr

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/value"
)

// Compile returns the closure that computes the node. A constant is computed once for each execution.
func (n *Node) Compile(env *Env) Eval {
	if n.eval == nil {
		n.eval = n.compile(env)
		if n.IsConstant() && (len(n.Args) > 0 || n.HasQuery) {
			n.eval = once(env, n.eval)
		}
	}
	return n.eval
}

// CompileAll compiles each node.
func CompileAll(env *Env, nodes []*Node) []Eval {
	evals := make([]Eval, len(nodes))
	for i, n := range nodes {
		evals[i] = n.Compile(env)
	}
	return evals
}

func once(env *Env, eval Eval) Eval {
	var memo Memo
	var v value.Value
	return func() value.Value {
		if memo.IsStale(env) {
			v = eval()
		}
		return v
	}
}

func (n *Node) compile(env *Env) Eval {
	switch n.Op {
	case Other:
		return n.Build(env, n)
	case Literal:
		v := *n.Type.Constant
		return func() value.Value { return v }
	case Column:
		return n.Source.reader(n.Column)
	}
	decide := n.decider(env)
	return func() value.Value { return decide().value() }
}

// truth is a value of SQL's three-valued logic.
type truth int8

const (
	no truth = iota
	yes
	maybe
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

func (t truth) value() value.Value {
	if t == maybe {
		return value.Value{}
	}
	return value.NewInt(int64(t))
}

type decider func() truth

// Test returns the closure that reports whether the node is true.
func (n *Node) Test(env *Env) Test {
	decide := n.decider(env)
	return func() bool { return decide() == yes }
}

// TestAll returns the closure that reports whether every node is true.
func TestAll(env *Env, nodes []*Node) Test {
	if len(nodes) == 1 {
		return nodes[0].Test(env)
	}
	tests := make([]Test, len(nodes))
	for i, n := range nodes {
		tests[i] = n.Test(env)
	}
	return func() bool {
		for _, test := range tests {
			if !test() {
				return false
			}
		}
		return true
	}
}

func (n *Node) decider(env *Env) decider {
	switch n.Op {
	case Compare:
		return comparison(env, n.Name, n.Args[0], n.Args[1], n.At)
	case Between:
		return between(env, n)
	case In:
		return in(env, n)
	case Like:
		return like(env, n)
	case IsNull:
		x := n.Args[0].Compile(env)
		return func() truth { return truthOf(x().IsNull()) }
	case Not:
		x := n.Args[0].decider(env)
		return func() truth { return [...]truth{no: yes, yes: no, maybe: maybe}[x()] }
	case And, Or:
		terms := make([]decider, len(n.Args))
		for i, arg := range n.Args {
			terms[i] = arg.decider(env)
		}
		return connect(terms, truthOf(n.Op == Or))
	default:
		return asCondition(env, n.Compile(env), n.At)
	}
}

// connect is AND if no decides it, and OR if yes does.
func connect(terms []decider, decisive truth) decider {
	return func() truth {
		result := yes - decisive
		for _, term := range terms {
			if t := term(); t == decisive {
				return t
			} else if t == maybe {
				result = maybe
			}
		}
		return result
	}
}

func asCondition(env *Env, eval Eval, at dberr.Position) decider {
	return func() truth {
		v := eval()
		if v.IsNull() {
			return maybe
		}
		isTrue, err := function.Truth(v)
		env.Check(v, err, &at)
		return truthOf(isTrue)
	}
}

// held returns a node for the value that x had at the last call of load, so that x is computed once.
func held(env *Env, x *Node) (stand *Node, load func()) {
	if x.Op == Column || x.IsConstant() {
		return x, func() {}
	}
	slot, eval := &Source{Values: make([]value.Value, 1)}, x.Compile(env)
	stand = NewColumn(x.Name, slot, 0, x.Type, nil)
	stand.Collated = x.Collated
	return stand, func() { slot.Values[0] = eval() }
}
