package plan

import (
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// query is a bound query, whose operators are yet to be built.
type query interface {
	result() *rowShape
	// push offers a condition on the result, which its user tests in any case.
	push(condition *expr.Node)
	// estimate guesses the number of rows.
	estimate(p *planner) float64
	// build may be called once. The operator is repeated if one execution may open it many times.
	build(p *planner, repeated bool) exec.Operator
}

// rowShape is the columns of a query, and the source that its operator fills.
type rowShape struct {
	out     *expr.Source
	columns []column
	types   []expr.Type // unlike those of the columns, they tell a literal
}

func (r *rowShape) result() *rowShape { return r }

func (r *rowShape) add(name string, t expr.Type, item *schema.Item) *expr.Node {
	if r.out == nil {
		r.out = &expr.Source{}
	}
	node := expr.NewColumn(name, r.out, len(r.columns), t, item)
	r.out.Values, r.columns, r.types = append(r.out.Values, value.Value{}), append(r.columns, column{name: name, node: node}), append(r.types, t)
	return node
}

func (r *rowShape) nodes() []*expr.Node {
	nodes := make([]*expr.Node, len(r.columns))
	for i, c := range r.columns {
		nodes[i] = c.node
	}
	return nodes
}

// like returns the same columns on a source of their own.
func (r *rowShape) like() (same rowShape) {
	for _, c := range r.columns {
		same.add(c.name, c.node.Type, c.node.Item)
	}
	return same
}

// opaqueQuery is rows that the planner cannot look into.
type opaqueQuery struct {
	rowShape
	operator func() exec.Operator
}

func (*opaqueQuery) push(*expr.Node) {}

func (*opaqueQuery) estimate(*planner) float64 { return 100 }

func (q *opaqueQuery) build(*planner, bool) exec.Operator { return q.operator() }

func (p *planner) query(around *scope, q *syntax.Query) query {
	around = p.with(around, q.With)
	var b *block
	if selection, ok := q.Body.(*syntax.Select); ok {
		b = p.block(around, selection)
	} else if inner := p.body(around, q.Body); q.OrderBy == nil && q.Limit == nil && q.Offset == nil {
		return inner
	} else {
		b = p.selectAll(inner)
		b.scope.parent, b.scope.block = around, nil
	}
	p.orderBy(b, q.OrderBy)
	b.limit, b.offset = p.count(q.Limit, "LIMIT"), p.count(q.Offset, "OFFSET")
	p.checkGrouping(b)
	return b
}

func (p *planner) body(around *scope, body syntax.QueryBody) query {
	switch body := body.(type) {
	case *syntax.Query:
		return p.query(around, body)
	case *syntax.SetOperation:
		return p.setOperation(around, body)
	default:
		return p.query(around, &syntax.Query{Body: body})
	}
}

// selectAll returns SELECT * FROM q.
func (p *planner) selectAll(q query) *block {
	r := q.result()
	b := &block{}
	b.from.relations, b.from.star = []*relation{{sources: expr.Sources{r.out}, query: q, varies: true}}, r.columns
	b.scope = &scope{names: b.from.names}
	for _, c := range r.columns {
		b.output(c.name, c.node)
	}
	return b
}

// orderTerm is one term of ORDER BY.
type orderTerm struct {
	*expr.Node
	descending bool
}

func (p *planner) orderKey(terms []orderTerm) (key exec.Key) {
	for _, term := range terms {
		key = append(key, exec.KeyPart{Eval: term.Compile(p.env), Domain: term.Type.Domain, Descending: term.descending})
	}
	return key
}

func (p *planner) key(nodes []*expr.Node) (key exec.Key) {
	for _, n := range nodes {
		key = append(key, exec.KeyPart{Eval: n.Compile(p.env), Domain: n.Type.Domain})
	}
	return key
}
