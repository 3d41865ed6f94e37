package expr

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Type is what is known of a node's values.
type Type = function.Type

// Eval computes a value from the current rows.
type Eval func() value.Value

// Test reports whether a condition is true, and so neither false nor NULL.
type Test func() bool

// Op tells apart the nodes that the planner looks into.
type Op uint8

// The operations.
const (
	Other   Op = iota // computed by Build
	Literal           // Type.Constant
	Column            // Column of Source
	Compare           // Args[0] Name Args[1]
	Between           // Args[0] BETWEEN Args[1] AND Args[2]
	In                // Args[0] IN Args[1:]
	Like              // Args[0] LIKE Args[1] ESCAPE Args[2]
	IsNull
	Not
	And
	Or
)

// Node is an expression. It does not change once New has returned it.
type Node struct {
	Op   Op
	Name string // of the operator, function or column; with Args, it says all that the node computes
	Args []*Node
	Type Type
	At   dberr.Position

	Source *Source
	Column int
	Item   *schema.Item // where a column's values come from, if they come unchanged

	Build    func(env *Env, n *Node) Eval
	Reads    Sources // New adds those of Args
	Volatile bool    // two evaluations on one row may differ
	Collated bool    // the collation was asked for, and wins over a column's
	Digits   bool    // a hexadecimal or bit literal, which is a number where one is needed
	// HasQuery is set at and above a subquery, whose inside Rewrite cannot reach.
	HasQuery bool

	size int
	eval Eval
}

// New completes a node with what it inherits from its arguments.
func New(n Node) *Node {
	n.size, n.eval = 1, nil
	for _, arg := range n.Args {
		const huge = 1 << 30
		n.size = min(n.size+arg.size, huge)
		n.Volatile, n.HasQuery = n.Volatile || arg.Volatile, n.HasQuery || arg.HasQuery
		n.Reads = n.Reads.With(arg.Reads)
	}
	return &n
}

// With returns the sources of both lists, each once.
func (all Sources) With(more Sources) Sources {
	if len(all) == 0 {
		return more
	}
	for _, s := range more {
		if !slices.Contains(all, s) {
			all = append(slices.Clip(all), s)
		}
	}
	return all
}

// NewLiteral returns a constant.
func NewLiteral(v value.Value) *Node { return New(Node{Op: Literal, Type: function.TypeOf(v)}) }

// NewColumn returns a column of a source.
func NewColumn(name string, s *Source, column int, t Type, item *schema.Item) *Node {
	t.Constant = nil
	return New(Node{Op: Column, Name: name, Source: s, Column: column, Type: t, Item: item, Reads: Sources{s}})
}

var truthType = Type{Domain: value.Domain{Kind: value.Int}}

// NewCondition returns one of the operations from Compare on.
func NewCondition(op Op, name string, at dberr.Position, args ...*Node) *Node {
	if (op == And || op == Or) && len(args) == 1 {
		return args[0]
	}
	return New(Node{Op: op, Name: name, At: at, Args: args, Type: truthType})
}

// IsConstant reports whether the node has one value for a whole execution.
func (n *Node) IsConstant() bool { return len(n.Reads) == 0 && !n.Volatile }

// Size returns the number of nodes, counting a shared one as often as it occurs.
func (n *Node) Size() int { return n.size }

// Conjuncts returns the terms that must all be true for the node to be.
func (n *Node) Conjuncts() (terms []*Node) {
	if n.Op != And {
		return []*Node{n}
	}
	for _, arg := range n.Args {
		terms = append(terms, arg.Conjuncts()...)
	}
	return terms
}

// Rewrite returns the node with each column replaced. It must not have a subquery.
func (n *Node) Rewrite(replace func(column *Node) *Node) *Node {
	if n.Op == Column {
		return replace(n)
	}
	if len(n.Reads) == 0 {
		return n
	}
	rewritten := *n
	rewritten.Args, rewritten.Reads = make([]*Node, len(n.Args)), nil
	for i, arg := range n.Args {
		rewritten.Args[i] = arg.Rewrite(replace)
	}
	return New(rewritten)
}

// Columns calls visit for each column, outside subqueries.
func (n *Node) Columns(visit func(column *Node)) {
	if n.Op == Column {
		visit(n)
	}
	for _, arg := range n.Args {
		if len(arg.Reads) > 0 {
			arg.Columns(visit)
		}
	}
}

// For returns the node as it is meant beside a value of type t: a hexadecimal
// literal beside a number is a number.
func (n *Node) For(t Type) *Node {
	if !n.Digits || !t.Kind.IsNumber() || len(n.Type.Constant.String()) > 8 {
		return n
	}
	var number uint64
	for _, b := range []byte(n.Type.Constant.String()) {
		number = number<<8 | uint64(b)
	}
	return NewLiteral(value.NewUint(number))
}
