package plan

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
)

// relation is one input of a join: a set, a query, or the optional side of an outer join.
type relation struct {
	name    string
	sources expr.Sources

	set      *core.Set
	indexes  []*index.Index // that the user class may search
	keywords []*index.Index // likewise

	query  query
	varies bool // the query reads outer rows

	optional *joinGroup
}

// joinGroup is relations that may be joined in any order, and the conditions on them.
type joinGroup struct {
	relations  []*relation
	conditions []*expr.Node
}

func (g *joinGroup) sources() (all expr.Sources) {
	for _, r := range g.relations {
		all = append(all, r.sources...)
	}
	return all
}

func (g *joinGroup) add(other joinGroup) {
	g.relations, g.conditions = append(g.relations, other.relations...), append(g.conditions, other.conditions...)
}

// from is a bound FROM clause, or a part of one.
type from struct {
	joinGroup
	names
}

const maxTables = 64

// from binds a source in the scope around its query. An outer join may make it NULL if it is optional.
func (p *planner) from(around *scope, source syntax.Source, optional bool) from {
	switch source := source.(type) {
	case *syntax.Table:
		return p.namedTable(around, source, optional)
	case *syntax.Derived:
		boundary := &scope{parent: around}
		return p.derived(p.renamed(p.query(boundary, source.Query), source.Columns, source), source.Alias, len(boundary.outer) > 0, optional)
	case *syntax.Join:
		return p.join(around, source, optional)
	}
	return from{}
}

func (p *planner) join(around *scope, j *syntax.Join, optional bool) from {
	left := p.from(around, j.Left, optional || j.Kind == syntax.RightJoin)
	right := p.from(around, j.Right, optional || j.Kind == syntax.LeftJoin)
	for _, t := range right.tables {
		if t.name != "" && left.table(t.name) != nil {
			p.fail(j, dberr.DuplicateAlias, "Not unique table/alias: %s; give one of them another alias", quote(t.name))
		}
	}
	both := from{names: names{tables: slices.Concat(left.tables, right.tables), star: slices.Concat(left.star, right.star)}}
	if j.Kind == syntax.RightJoin {
		left, right = right, left
	}
	if j.On != nil {
		p.where(&scope{names: both.names, parent: around, clause: "on clause"}, j.On, &right.joinGroup)
	} else if j.Natural || j.Using != nil {
		both.star = p.using(j, left.star, right.star, &right.joinGroup)
	}
	if both.joinGroup = left.joinGroup; j.Kind == syntax.InnerJoin {
		both.add(right.joinGroup)
	} else {
		p.padsNulls = true
		both.relations = append(both.relations, &relation{sources: right.sources(), optional: &right.joinGroup})
	}
	if len(both.sources()) > maxTables {
		p.fail(j, dberr.TooManyTables, "Too many tables: a join takes %d, with those of its views", maxTables)
	}
	return both
}

// using adds the conditions of USING or NATURAL, and returns the joined columns: the shared ones first.
func (p *planner) using(j *syntax.Join, left, right []column, g *joinGroup) (star []column) {
	shared := j.Using
	for _, c := range left {
		if j.Natural && !c.denied && matching(right, c.name) != nil {
			shared = append(shared, syntax.Name{At: j.At, Text: c.name})
		}
	}
	for _, name := range shared {
		var pair [2]*column
		for side, columns := range [...]*[]column{&left, &right} {
			ref := &syntax.ColumnRef{At: name.At, Name: name.Text}
			if pair[side] = p.one(*columns, ref, "from clause"); pair[side] == nil {
				p.unknownColumn(&scope{names: names{star: *columns}, clause: "from clause"}, ref)
			}
			p.checkReadable(ref, pair[side])
			*columns = slices.DeleteFunc(slices.Clone(*columns), func(c column) bool { return c == *pair[side] })
		}
		star, g.conditions = append(star, *pair[0]), append(g.conditions, p.compare(name, pair[0].node, syntax.Equal, pair[1].node))
	}
	return slices.Concat(star, left, right)
}

// renamed gives a query's columns the names in a list, if there is one.
func (p *planner) renamed(q query, list []syntax.Name, at positioned) query {
	columns := q.result().columns
	if list != nil && len(list) != len(columns) {
		p.fail(at, dberr.ColumnListLength, "the list has %d names, and its query %d columns", len(list), len(columns))
	}
	for i, name := range list {
		columns[i].name = name.Text
	}
	return q
}

// derived makes a table of a query.
func (p *planner) derived(q query, name string, varies, optional bool) from {
	t, r := &table{name: name, columns: slices.Clone(q.result().columns)}, q.result()
	f := from{joinGroup: joinGroup{relations: []*relation{{name: name, sources: expr.Sources{r.out}, query: q, varies: varies}}}}
	b, merges := q.(*block)
	if merges = merges && b.isMergeable(optional); merges {
		f.joinGroup = b.from.joinGroup
	}
	for i := range t.columns {
		if t.columns[i].table = t; merges {
			t.columns[i].node = b.outputs[i]
		}
	}
	f.names = names{[]*table{t}, t.columns}
	return f
}

// isMergeable reports whether the block's tables can stand in for it. Where a
// row of NULLs may take its place, only their own columns become NULL with them.
func (b *block) isMergeable(optional bool) bool {
	const maxSize = 64 // nested views could double an expression at each level
	own := b.from.sources()
	return b.isPlain() && b.order == nil && (!optional || own != nil) && !slices.ContainsFunc(b.outputs, func(n *expr.Node) bool {
		return n.Volatile || n.Size() > maxSize || optional && (n.Op != expr.Column || !slices.Contains(own, n.Source))
	})
}
