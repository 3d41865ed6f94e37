package plan

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/translate"
)

// aggregate is a bound call of an aggregate function.
type aggregate struct {
	call     *expr.Node // has its name, arguments and type
	function *function.Aggregate
	distinct bool
	order    []orderTerm
}

func (p *planner) aggregateCall(s *scope, call *syntax.Call, f *function.Aggregate) *aggregate {
	a, args := &aggregate{function: f, distinct: call.Distinct}, p.bindAll(s, call.Args)
	switch {
	case call.Name == "group_concat":
		separator := expr.NewLiteral(value.NewText(","))
		if call.Separator != nil {
			separator = p.bind(s, call.Separator)
		}
		p.checkArgCount(call, 1, function.Any)
		list := &block{outputs: args}
		for _, term := range call.OrderBy {
			a.order = append(a.order, orderTerm{p.outputOr(list, s, term.X), term.Descending})
		}
		args = append(args, separator)
	case call.Name == "count" && !call.Star && call.Distinct:
		p.checkArgCount(call, 1, function.Any)
	case call.Name == "count" && !call.Star:
		if p.checkArgCount(call, 1, 1); args[0].Op == expr.Literal && !args[0].Type.Constant.IsNull() {
			args = nil
		}
	default:
		p.checkArgCount(call, f.MinArgs, f.MaxArgs)
	}
	a.call = expr.New(expr.Node{Name: call.Name, Args: args, Type: f.Result(expr.TypesOf(args)), At: p.place(call)})
	return a
}

func (a *aggregate) operands() []*expr.Node {
	nodes := slices.Clone(a.call.Args)
	for _, term := range a.order {
		nodes = append(nodes, term.Node)
	}
	return nodes
}

func (a *aggregate) String() string {
	if a.call.Args == nil {
		return "COUNT(*)"
	} else if a.distinct {
		return strings.Replace(a.call.String(), "(", "(DISTINCT ", 1)
	}
	return a.call.String()
}

// aggregate returns the column in which the groups have an aggregate.
func (p *planner) aggregate(s *scope, call *syntax.Call, f *function.Aggregate) *expr.Node {
	b, inside, forget := s.block, s.in("argument of an aggregate"), s.markOuter()
	inside.block, inside.windows, inside.prefersAlias, inside.rollup = nil, false, nil, nil
	a := p.aggregateCall(inside, call, f)
	operands := expr.New(expr.Node{Args: a.operands()})
	// An aggregate of outer columns alone belongs to the query that has them.
	if home := s.nearestWith(operands.Reads); home != s {
		forget()
		total := p.aggregate(home, call, f)
		s.noteOuter(home, total)
		return total
	}
	if b == nil {
		p.fail(call, dberr.MisplacedGroup, "Invalid use of group function: %s cannot stand in the %s", strings.ToUpper(call.Name), s.clause)
	}
	if slices.Contains(operands.Reads, b.totals.out) || b.readsWindow(operands) {
		p.fail(call, dberr.MisplacedGroup, "Invalid use of group function: the argument of %s is itself computed from the groups", strings.ToUpper(call.Name))
	}
	for i, other := range b.aggregates {
		if a.order == nil && other.order == nil && other.distinct == a.distinct && !a.call.Volatile && other.call.Identity() == a.call.Identity() {
			return b.totals.columns[i].node
		}
	}
	b.aggregates = append(b.aggregates, a)
	return b.totals.add(a.String(), a.call.Type, nil)
}

func (p *planner) buildAggregate(a *aggregate) *exec.Aggregate {
	built := &exec.Aggregate{
		Function: a.function, Args: expr.CompileAll(p.env, a.call.Args), Collation: expr.CollationOf(a.call.Args...),
		Order: p.orderKey(a.order), At: a.call.At,
	}
	if a.distinct {
		built.Distinct = p.key(a.call.Args)
	}
	return built
}

func (p *planner) buildGroups(b *block, repeated bool) exec.Operator {
	carry := readBy(b.afterJoin(), b.sources())
	p.padsNulls = p.padsNulls || b.groupBy == nil
	if b.groupBy == nil && len(carry) == 0 {
		if op := p.buildShortcuts(b, repeated); op != nil {
			return op
		}
	}
	input, _ := p.buildJoin(&b.from.joinGroup, wishes{repeated: repeated})
	if r := b.rollup; r != nil {
		input = &exec.Rollup{Operator: input, Keys: expr.CompileAll(p.env, r.keys), Out: r.out}
	}
	g := &exec.Group{Run: p.run, Input: input, Key: p.key(b.groupBy), Carry: carry, Out: b.totals.out}
	for _, a := range b.aggregates {
		g.Aggregates = append(g.Aggregates, p.buildAggregate(a))
		if b.groupBy != nil { // the rows that spill are added to their groups later
			g.Carry = g.Carry.With(readBy(a.operands(), b.sources()))
		}
	}
	return g
}

// buildShortcuts answers COUNT(*), MIN and MAX of one set from its counts and
// the ends of its indexes, with a scan for each. It returns nil for any other block.
func (p *planner) buildShortcuts(b *block, repeated bool) exec.Operator {
	if len(b.from.relations) != 1 || b.from.relations[0].set == nil || len(b.aggregates) > 1 && b.from.conditions != nil {
		return nil
	}
	r := b.from.relations[0]
	j := p.newJoining(&b.from.joinGroup, wishes{repeated: repeated})
	if j.estimateStep(0, 0).method == byHash || slices.ContainsFunc(b.aggregates, func(a *aggregate) bool { return !r.hasShortcut(a) }) {
		return nil
	}
	steps := make([]exec.Operator, len(b.aggregates))
	for i, a := range b.aggregates {
		request := exec.Request{Conditions: b.from.conditions}
		if request.Count = a.call.Args == nil; request.Count {
			steps[i] = &exec.Count{Scan: p.scan(r, request), Out: b.totals.out, Column: i}
			continue
		}
		x := a.call.Args[0]
		request.Order, request.Top = []translate.Order{{Column: x.Column, Descending: a.call.Name == "max"}}, func() int64 { return 1 }
		if x.Item.Nullable {
			request.Conditions = append(slices.Clip(request.Conditions), not(expr.NewCondition(expr.IsNull, "", x.At, x)))
		}
		steps[i] = &exec.Group{Run: p.run, Input: &exec.Extreme{Scan: p.scan(r, request)},
			Aggregates: []*exec.Aggregate{p.buildAggregate(a)}, Out: b.totals.out, First: i}
	}
	return joined(steps)
}

func (r *relation) hasShortcut(a *aggregate) bool {
	if a.call.Args == nil {
		return true
	}
	x := a.call.Args[0]
	return (a.call.Name == "min" || a.call.Name == "max") && x.Op == expr.Column && x.Source == r.sources[0] &&
		slices.ContainsFunc(r.indexes, func(key *index.Index) bool {
			return slices.ContainsFunc(key.Segments, func(s index.Segment) bool { return s.Column == x.Column })
		})
}
