package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// window is the calls of a block that share PARTITION BY and ORDER BY.
type window struct {
	rowShape
	identity  string
	partition []*expr.Node
	order     []orderTerm
	operands  []*expr.Node
	functions []func() exec.WindowFunction
}

func (b *block) readsWindow(n *expr.Node) bool {
	return slices.ContainsFunc(b.windows, func(w *window) bool { return slices.Contains(n.Reads, w.out) })
}

// windowCall returns the column in which a window has a function's value.
func (p *planner) windowCall(s *scope, call *syntax.Call) *expr.Node {
	if !s.windows || s.block == nil {
		p.fail(call, dberr.BadWindow, "the window function %s cannot stand in the %s; compute it in a derived table", strings.ToUpper(call.Name), s.clause)
	}
	inside := s.in("window function")
	inside.windows, inside.prefersAlias = false, nil
	spec := p.inherit(s.block, call.Over, 0)
	w := p.window(inside, spec)
	t, operands, build := p.windowFunction(inside, call, func() *exec.Frame { return p.frame(w, spec) })
	if w.operands = append(w.operands, operands...); s.block.readsWindow(expr.New(expr.Node{Args: w.operands})) {
		p.fail(call, dberr.BadWindow, "a window function cannot use another; compute that in a derived table")
	}
	w.functions = append(w.functions, build)
	return w.add(strings.ToUpper(call.Name)+"(…) OVER (…)", t, nil)
}

// inherit completes a window with the named one that it builds on.
func (p *planner) inherit(b *block, own *syntax.Window, depth int) syntax.Window {
	if own.Base == "" {
		return *own
	}
	at := slices.IndexFunc(b.namedWindows, func(w syntax.NamedWindow) bool { return strings.EqualFold(w.Name.Text, own.Base) })
	if at < 0 || depth > len(b.namedWindows) {
		p.fail(own, dberr.BadWindow, "Window name %s is not defined, or builds on itself; define it in a WINDOW clause", quote(own.Base))
	}
	w := p.inherit(b, b.namedWindows[at].Window, depth+1)
	if own.PartitionBy != nil || own.OrderBy != nil && w.OrderBy != nil || w.Frame != nil && (own.Frame != nil || own.OrderBy != nil) {
		p.fail(own, dberr.BadWindow, "a window may only add ORDER BY or a frame to %s, where that has none", quote(own.Base))
	}
	if w.OrderBy == nil {
		w.OrderBy = own.OrderBy
	}
	if w.Frame == nil {
		w.Frame = own.Frame
	}
	return w
}

func (p *planner) window(s *scope, spec syntax.Window) *window {
	w := &window{partition: p.bindAll(s, spec.PartitionBy)}
	w.operands = slices.Clone(w.partition)
	for _, term := range spec.OrderBy {
		n := p.bind(s, term.X)
		w.order, w.operands = append(w.order, orderTerm{n, term.Descending}), append(w.operands, n)
		w.identity += fmt.Sprint(term.Descending)
	}
	w.identity += expr.New(expr.Node{Args: w.operands}).Identity()
	if at := slices.IndexFunc(s.block.windows, func(other *window) bool { return other.identity == w.identity }); at >= 0 {
		return s.block.windows[at]
	}
	s.block.windows = append(s.block.windows, w)
	return w
}

func (p *planner) windowFunction(s *scope, call *syntax.Call, frame func() *exec.Frame) (expr.Type, []*expr.Node, func() exec.WindowFunction) {
	name := strings.ToUpper(call.Name)
	if call.Distinct || call.OrderBy != nil {
		p.refuse(call, "DISTINCT or ORDER BY in the argument of a window function", "use a derived table")
	}
	if f, ok := function.LookupAggregate(call.Name); ok {
		a, rows := p.aggregateCall(s, call, f), frame()
		return a.call.Type, a.call.Args, func() exec.WindowFunction { return p.buildAggregate(a).Over(rows) }
	}
	if ranking, ok := exec.Rankings[call.Name]; ok {
		p.checkArgCount(call, 0, 0)
		return expr.Type{Domain: value.Domain{Kind: ranking.Kind}}, nil, func() exec.WindowFunction { return ranking.Compute }
	}
	switch call.Name {
	case "ntile":
		p.checkArgCount(call, 1, 1)
		tiles := p.positive(call.Args[0], name)
		return expr.Type{Domain: value.Domain{Kind: value.Int}}, nil, func() exec.WindowFunction { return exec.Tile(tiles) }
	case "lead", "lag":
		return p.shift(s, call)
	case "first_value", "last_value":
		p.checkArgCount(call, 1, 1)
		position := map[string]int64{"first_value": 1, "last_value": 0}[call.Name]
		return p.nth(p.bind(s, call.Args[0]), frame(), func() int64 { return position })
	case "nth_value":
		p.checkArgCount(call, 2, 2)
		return p.nth(p.bind(s, call.Args[0]), frame(), p.positive(call.Args[1], name))
	}
	p.fail(call, dberr.BadWindow, "%s is not a window function; leave OVER out", quote(name))
	return expr.Type{}, nil, nil
}

func isWindowOnly(name string) bool {
	_, isRanking := exec.Rankings[name]
	return isRanking || slices.Contains([]string{"ntile", "lead", "lag", "first_value", "last_value", "nth_value"}, name)
}

func (p *planner) nth(x *expr.Node, frame *exec.Frame, position func() int64) (expr.Type, []*expr.Node, func() exec.WindowFunction) {
	return function.Common(x.Type), []*expr.Node{x}, func() exec.WindowFunction { return exec.Nth(frame, x.Compile(p.env), position) }
}

func (p *planner) shift(s *scope, call *syntax.Call) (expr.Type, []*expr.Node, func() exec.WindowFunction) {
	p.checkArgCount(call, 1, 3)
	x, distance, otherwise := p.bind(s, call.Args[0]), func() int64 { return 1 }, expr.NewLiteral(value.Value{})
	if len(call.Args) > 1 {
		distance = p.count(call.Args[1], strings.ToUpper(call.Name))
	}
	if len(call.Args) > 2 {
		otherwise = p.bind(s, call.Args[2])
	}
	t, direction := function.Common(x.Type, otherwise.Type), map[string]int{"lead": 1, "lag": -1}[call.Name]
	return t, []*expr.Node{x, otherwise}, func() exec.WindowFunction {
		return exec.Shift(direction, expr.Converted(p.env, x, t), distance, expr.Converted(p.env, otherwise, t))
	}
}

// positive binds a count that must not be 0.
func (p *planner) positive(x syntax.Expr, what string) func() int64 {
	env, count, at := p.env, p.count(x, what), p.place(x)
	return func() int64 {
		n := count()
		if n == 0 {
			env.Fail(dberr.At(at, dberr.BadArgument, "Incorrect arguments to %s: it counts from 1", what))
		}
		return n
	}
}

func (p *planner) buildWindows(b *block, op exec.Operator) exec.Operator {
	if b.windows == nil {
		return op
	}
	carry := readBy(b.afterJoin(), append(b.sources(), b.totals.out))
	for _, w := range b.windows {
		built := &exec.Window{Run: p.run, Input: op, Partition: p.key(w.partition), Order: p.orderKey(w.order), Carry: carry, Out: w.out}
		for _, build := range w.functions {
			built.Functions = append(built.Functions, build())
		}
		op, carry = built, append(slices.Clip(carry), w.out)
	}
	return op
}
