package plan

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// block is one SELECT, with its ORDER BY and LIMIT.
type block struct {
	rowShape
	at    syntax.At
	from  from
	scope *scope // of the select list

	groupBy    []*expr.Node
	rollup     *rollup
	aggregates []*aggregate
	totals     rowShape // has a column for each aggregate
	having     *expr.Node

	namedWindows []syntax.NamedWindow
	windows      []*window

	outputs       []*expr.Node
	distinct      bool
	order         []orderTerm
	limit, offset func() int64
}

func (b *block) isGrouped() bool { return b.groupBy != nil || b.aggregates != nil }

// isPlain reports whether the block has exactly one row for each row of its join.
func (b *block) isPlain() bool {
	return !b.isGrouped() && b.having == nil && b.windows == nil && !b.distinct && b.limit == nil && b.offset == nil
}

// sources returns what the clauses after GROUP BY may read, other than aggregates and windows.
func (b *block) sources() expr.Sources {
	if b.rollup != nil {
		return append(b.from.sources(), b.rollup.out)
	}
	return b.from.sources()
}

func (b *block) output(name string, n *expr.Node) {
	b.outputs = append(b.outputs, n)
	b.add(name, n.Type, n.Item)
}

func (b *block) aliases() []column {
	aliases := make([]column, len(b.outputs))
	for i, n := range b.outputs {
		aliases[i] = column{name: b.columns[i].name, node: n}
	}
	return aliases
}

// maxBlocks bounds the work on common tables and views, each of which may use the one before twice.
const maxBlocks = 20_000

func (p *planner) block(around *scope, s *syntax.Select) *block {
	if p.blocks++; p.blocks > maxBlocks {
		p.fail(s, dberr.TooLarge, "the statement has more than %d SELECTs, with those of its views and common tables; split it", maxBlocks)
	}
	b := &block{at: s.At, from: p.from(around, s.From, false), distinct: s.Distinct, namedWindows: s.Windows}
	rows := scope{names: b.from.names, parent: around}
	p.where(rows.in("where clause"), s.Where, &b.from.joinGroup)

	b.scope = rows.in("field list")
	b.scope.block, b.scope.windows = b, true
	if s.Rollup {
		b.scope.rollup = &rollup{}
	}
	p.selectList(b, b.scope, s.Items)

	rows.aliases = b.aliases()
	for _, x := range s.GroupBy {
		n := p.outputOr(b, rows.in("group statement"), x)
		if slices.Contains(n.Reads, b.totals.out) || b.readsWindow(n) {
			p.fail(x, dberr.MisplacedGroup, "Can't group on %s, which is computed from the groups", n)
		}
		b.groupBy = append(b.groupBy, n)
	}
	if s.Rollup {
		p.rollUp(b, s.Items)
		rows.aliases, rows.rollup = b.aliases(), b.rollup
	}
	if s.Having != nil {
		having := rows.in("having clause")
		having.block, having.prefersAlias = b, func(n *expr.Node) bool { return !slices.Contains(b.groupBy, b.rollup.read(n)) }
		if b.having = p.bind(having, s.Having); b.readsWindow(b.having) {
			p.fail(s.Having, dberr.BadWindow, "HAVING cannot use a window function; filter in an outer query")
		}
	}
	return b
}

func (p *planner) selectList(b *block, s *scope, items []syntax.SelectItem) {
	for _, item := range items {
		if item.X != nil {
			b.output(nameOf(item), p.bind(s, item.X))
			continue
		}
		p.checkDatabase(item, item.Table.Database)
		before := len(b.outputs)
		for _, c := range s.candidates(&syntax.ColumnRef{Table: item.Table.Name}) {
			if !c.denied {
				b.output(c.name, s.rollup.read(c.node))
			}
		}
		if len(b.outputs) == before && item.Table.Name != "" && s.table(item.Table.Name) == nil {
			p.fail(item, dberr.NoTableToDrop, "Unknown table %s; name one of the FROM clause", quote(item.Table.Name))
		} else if len(b.outputs) == before {
			p.fail(item, dberr.UnknownColumn, "* has no columns to stand for; name a table that you may read")
		}
	}
}

func nameOf(item syntax.SelectItem) string {
	switch x := item.X.(type) {
	case *syntax.ColumnRef:
		item.Text = x.Name
	case *syntax.Literal:
		if x.Value.Kind() == value.Text {
			item.Text = x.Value.String()
		}
	}
	return cmp.Or(item.Alias, item.Text)
}

// outputOr binds a term of GROUP BY or ORDER BY, where a number is a position in the select list.
func (p *planner) outputOr(b *block, s *scope, x syntax.Expr) *expr.Node {
	literal, ok := x.(*syntax.Literal)
	if !ok || literal.Value.Kind() != value.Int || literal.Value.Int() < 0 {
		return p.bind(s, x)
	}
	position := literal.Value.Int()
	if position == 0 || position > int64(len(b.outputs)) {
		p.fail(x, dberr.UnknownColumn, "Unknown column '%d' in '%s'; the select list has %d", position, s.clause, len(b.outputs))
	}
	return b.outputs[position-1]
}

func (p *planner) orderBy(b *block, terms []syntax.OrderTerm) {
	if terms == nil && b.rollup != nil {
		b.order = b.rollup.order()
	}
	for _, term := range terms {
		s := b.scope.in("order clause")
		s.aliases = b.aliases()
		if _, isBare := term.X.(*syntax.ColumnRef); isBare {
			s.prefersAlias = func(*expr.Node) bool { return true }
		}
		if n := p.outputOr(b, s, term.X); !n.IsConstant() {
			b.order = append(b.order, orderTerm{n, term.Descending})
		}
	}
}

// count binds a number of rows, such as that of LIMIT. It returns nil for none.
func (p *planner) count(x syntax.Expr, what string) func() int64 {
	if x == nil {
		return nil
	}
	env, eval, at := p.env, p.bind(&scope{clause: what}, x).Compile(p.env), p.place(x)
	return func() int64 {
		v := eval()
		n, ok := expr.WholeNumber(v)
		if !ok || n < 0 {
			env.Fail(dberr.At(at, dberr.BadArgument, "Incorrect arguments to %s: %.70s is not a whole number from 0", what, v.Literal()))
			return 0
		}
		return n
	}
}

// push tests a condition on the result before the block sorts, groups or drops duplicates.
func (b *block) push(condition *expr.Node) {
	if b.rollup != nil || b.windows != nil || b.limit != nil || b.offset != nil || slices.ContainsFunc(b.outputs, func(n *expr.Node) bool { return n.Volatile }) {
		return
	}
	safe := true
	pushed := condition.Rewrite(func(c *expr.Node) *expr.Node {
		n := b.outputs[c.Column]
		// The rows that become one must all pass, or all fail.
		if b.isGrouped() || b.distinct {
			safe = safe && n.Op == expr.Column && hasOneSpelling(n.Type) && (!b.isGrouped() || slices.Contains(b.groupBy, n))
		}
		safe = safe && !n.Collated && (n.Op == expr.Column || !n.IsConstant())
		return n
	})
	if safe {
		b.from.conditions = append(b.from.conditions, pushed)
	}
}

// hasOneSpelling reports whether equal values of a type are the same in every way.
func hasOneSpelling(t expr.Type) bool {
	return t.Kind != value.Null && t.Kind != value.Float && !t.CaseBlind
}

func (b *block) estimate(p *planner) float64 {
	if b.groupBy == nil && b.aggregates != nil {
		return 1
	}
	rows := b.from.largest(p)
	if b.limit != nil {
		return min(rows, float64(b.limit()))
	}
	return rows
}
