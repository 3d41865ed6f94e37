package plan

import (
	"fmt"
	"slices"
	"sync"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// subquery is a query inside an expression.
type subquery struct {
	query
	name     string
	outer    []*expr.Node
	volatile bool
}

var truthType = expr.Type{Domain: value.Domain{Kind: value.Int}}

func (p *planner) nested(s *scope, q *syntax.Query) subquery {
	boundary, volatiles := &scope{parent: s}, p.volatiles
	bound := p.query(boundary, q)
	return subquery{bound, fmt.Sprintf("subquery#%d", p.blocks), boundary.outer, p.volatiles > volatiles}
}

// node has the outer columns as arguments, so that it is known to read them.
func (q subquery) node(name string, t expr.Type, at dberr.Position, build func() expr.Eval, more ...*expr.Node) *expr.Node {
	t.Constant = nil
	return expr.New(expr.Node{
		Name: name, Args: slices.Concat(more, q.outer), Type: t, At: at, HasQuery: true, Volatile: q.volatile,
		Build: func(*expr.Env, *expr.Node) expr.Eval { return build() },
	})
}

func (q subquery) operator(p *planner) exec.Operator { return q.build(p, q.outer != nil || q.volatile) }

// subquery returns a node for each column of a query that has at most one row.
func (p *planner) subquery(s *scope, x *syntax.Subquery) (row []*expr.Node) {
	q, env, at := p.nested(s, x.Query), p.env, p.place(x)
	operator, out := sync.OnceValue(func() exec.Operator { return q.operator(p) }), q.result().out
	for i, c := range q.result().columns {
		name := q.name
		if i > 0 {
			name += fmt.Sprintf(".%d", i+1)
		}
		row = append(row, q.node(name, c.node.Type, at, func() expr.Eval {
			op := operator()
			return func() (v value.Value) {
				if op.Open(); op.Next() {
					if v = out.Values[i]; op.Next() {
						v = env.Fail(dberr.At(at, dberr.SubqueryRows, "Subquery returns more than 1 row; narrow it, or use IN, ANY or LIMIT 1"))
					}
				}
				op.Close()
				return v
			}
		}))
	}
	return row
}

func (p *planner) exists(s *scope, x *syntax.Exists) *expr.Node {
	q := p.nested(s, x.Query)
	return q.node("exists_"+q.name, truthType, p.place(x), func() expr.Eval {
		op := q.operator(p)
		return func() value.Value {
			op.Open()
			found := op.Next()
			op.Close()
			return value.NewBool(found)
		}
	})
}

// quantified binds IN, ANY and ALL. If it is a term of a join's condition, it may add to that join.
func (p *planner) quantified(s *scope, x *syntax.Quantified, g *joinGroup) *expr.Node {
	left, q := p.rowOf(s, x.X, anyWidth), p.nested(s, x.Query)
	right := q.result().nodes()
	p.checkWidth(x.Query, len(right), len(left))
	op, all := x.Op, x.All
	if op == syntax.NotEqual && all {
		return not(p.anyOrAll(x, left, syntax.Equal, false, q))
	}
	if g != nil && op == syntax.Equal && !all && q.outer == nil && !q.volatile && g.searchesBy(left, right) {
		distinct := p.selectAll(q.query)
		distinct.distinct, distinct.from.relations[0].varies = true, false
		g.relations = append(g.relations, &relation{name: q.name, sources: expr.Sources{distinct.out}, query: distinct})
		return p.compareRows(x, left, op, distinct.nodes())
	}
	return p.anyOrAll(x, left, op, all, q)
}

// searchesBy reports whether the distinct rows of a subquery can each be a search for some columns of the group.
func (g *joinGroup) searchesBy(columns, values []*expr.Node) bool {
	for i, c := range columns {
		if c.Op != expr.Column || c.Type.Domain != values[i].Type.Domain {
			return false
		}
	}
	return len(g.relations) < maxTables && slices.ContainsFunc(g.relations, func(r *relation) bool {
		return r.set != nil && r.sources[0] == columns[0].Source && r.leads(columns[0].Column, false)
	})
}

func (p *planner) anyOrAll(at positioned, left []*expr.Node, op syntax.Comparator, all bool, q subquery) *expr.Node {
	// What is dear or volatile on the left side is computed once, and not for each row.
	var held rowShape
	var computed []*expr.Node
	operands := slices.Clone(left)
	for i, n := range left {
		if n = asCompared(n); n.Op != expr.Column && !n.IsConstant() {
			computed, operands[i] = append(computed, n), held.add("", n.Type, nil)
			operands[i].Collated = n.Collated
		}
	}
	test := p.compareRows(at, operands, op, q.result().nodes())
	name := fmt.Sprintf("%s %s %s", op, map[bool]string{false: "any", true: "all"}[all], q.name)
	return q.node(name, truthType, p.place(at), func() expr.Eval {
		hold := exec.Projection{Evals: expr.CompileAll(p.env, computed), Out: held.out}
		rows, truth := p.rowsToTest(q, operands, op == syntax.Equal && !all), test.Compile(p.env)
		return func() value.Value {
			hold.Compute()
			defer rows.Close()
			result := value.NewBool(all)
			for rows.Open(); rows.Next(); {
				if v := truth(); v.IsNull() {
					result = v
				} else if (v.Int() != 0) != all {
					return v
				}
			}
			return result
		}
	}, left...)
}

// rowsToTest reads a subquery that needs no outer row only once, and for IN into a hash table.
func (p *planner) rowsToTest(q subquery, left []*expr.Node, isIn bool) exec.Operator {
	op, right := q.operator(p), q.result()
	if q.outer != nil || q.volatile {
		return op
	}
	stored := &exec.Stored{Run: p.run, Input: op, Sources: expr.Sources{right.out}, KeepsNulls: true}
	probe := exec.Probe{Stored: stored, Into: stored.Sources}
	for i, n := range right.nodes() {
		domain, shared := expr.SharedDomain(left[i], n)
		if isIn = isIn && shared && !left[i].Type.JSON; !isIn {
			stored.Key = nil
			return &exec.Probe{Stored: stored, Into: stored.Sources}
		}
		stored.Key = append(stored.Key, exec.KeyPart{Eval: n.Compile(p.env), Domain: domain})
		probe.Key = append(probe.Key, exec.KeyPart{Eval: left[i].Compile(p.env), Domain: domain})
	}
	return &exec.Candidates{Probe: probe}
}
