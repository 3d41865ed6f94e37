package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// rollup is the keys of GROUP BY … WITH ROLLUP. Outside aggregates a key is read
// from a column of this shape, which is NULL in the totals that leave it out.
type rollup struct {
	rowShape              // as exec.Rollup fills it
	keys     []*expr.Node // nil while the select list is bound for the first time
}

// rollUp starts a block again once its keys are known, since they may name the
// columns of the select list, and those must read them from the rollup.
func (p *planner) rollUp(b *block, items []syntax.SelectItem) {
	r := &rollup{keys: b.groupBy}
	for _, key := range r.keys {
		r.add(key.String(), key.Type, nil)
		r.add("GROUPING("+key.String()+")", truthType, nil)
	}
	*b = block{at: b.at, from: b.from, scope: b.scope, distinct: b.distinct, namedWindows: b.namedWindows, groupBy: r.nodes(), rollup: r}
	b.scope.rollup = r
	p.selectList(b, b.scope, items)
}

// read returns the column for n if that is a key, and else n. The rollup may be nil.
func (r *rollup) read(n *expr.Node) *expr.Node {
	if r == nil || n.HasQuery || n.IsConstant() {
		return n
	}
	// In GROUP BY YEAR(d), d the operand of the first key has been taken for the second.
	identity := n.Rewrite(func(c *expr.Node) *expr.Node {
		if c.Source == r.out && c.Column%2 == 0 {
			return r.keys[c.Column/2]
		}
		return c
	}).Identity()
	if at := slices.IndexFunc(r.keys, func(key *expr.Node) bool { return key.Identity() == identity }); at >= 0 {
		return r.columns[2*at].node
	}
	return n
}

// order puts each total after the groups that it sums up.
func (r *rollup) order() (terms []orderTerm) {
	for pair := range slices.Chunk(r.nodes(), 2) {
		terms = append(terms, orderTerm{Node: pair[1]}, orderTerm{Node: pair[0]})
	}
	return terms
}

// grouping binds GROUPING(), which has a bit for each argument that a total leaves out.
func (p *planner) grouping(s *scope, call *syntax.Call) *expr.Node {
	if s.rollup == nil {
		p.fail(call, dberr.MisplacedGroup, "GROUPING belongs in the select list, HAVING or ORDER BY of a query WITH ROLLUP")
	}
	p.checkArgCount(call, 1, function.Any)
	at, bits := p.place(call), expr.NewLiteral(value.NewInt(0))
	if s.rollup.keys == nil {
		return bits
	}
	for _, x := range call.Args {
		key := p.bind(s, x)
		if key.Source != s.rollup.out || key.Column%2 != 0 {
			p.fail(x, dberr.NotGrouped, "the argument of GROUPING is not in GROUP BY; name one of its terms")
		}
		doubled := expr.NewArithmetic(value.Times, at, bits, expr.NewLiteral(value.NewInt(2)))
		bits = expr.NewArithmetic(value.Plus, at, doubled, s.rollup.columns[key.Column+1].node)
	}
	return bits
}
