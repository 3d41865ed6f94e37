package plan

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// namedTable binds a common table, a table of information_schema, a view or a set.
func (p *planner) namedTable(around *scope, t *syntax.Table, optional bool) from {
	name := cmp.Or(t.Alias, t.Name)
	boundary := &scope{parent: around}
	if q := p.commonTable(boundary, t); q != nil {
		return p.derived(q, name, len(boundary.outer) > 0, optional)
	}
	if p.isInformationSchema(t.TableName) {
		described := infoschema.Lookup(t.Name)
		if described == nil {
			p.fail(t, dberr.UnknownTable, "Table %s doesn't exist", quote(InformationSchema+"."+t.Name))
		}
		return p.derived(p.described(described), name, false, optional)
	}
	if view := p.catalog.Schema.View(t.Name); view != nil {
		p.checkDatabase(t, t.Database)
		return p.derived(p.view(view, t), name, false, optional)
	}
	set := p.set(t.TableName)
	p.readsTx = true
	own := p.tableOf(set, cmp.Or(t.Alias, set.Table), &expr.Source{Layout: set.Layout}, p.host.Class())
	return from{joinGroup{relations: []*relation{own.relation}}, own.names()}
}

func (t *table) names() names { return names{[]*table{t}, t.columns} }

func (p *planner) isInformationSchema(name syntax.TableName) bool {
	if name.Database == "" && p.inside == nil {
		name.Database = p.host.Database()
	}
	return strings.EqualFold(name.Database, InformationSchema)
}

// set returns the set with a name, if the user class may know of it.
func (p *planner) set(name syntax.TableName) *core.Set {
	p.checkDatabase(name, name.Database)
	set, class := p.catalog.Set(name.Name), p.host.Class()
	switch {
	case p.isInformationSchema(name) || p.catalog.Schema.View(name.Name) != nil:
		p.fail(name, dberr.NotWritable, "The target table %s is not updatable; change the tables that it shows", quote(name.Name))
	case set == nil:
		var known []string
		for _, other := range p.catalog.Sets {
			if class.MayRead(other) {
				known = append(known, other.Table)
			}
		}
		p.check(name, dberr.In(dberr.Image(dberr.BadSet, dberr.UnknownTable,
			"Table %s doesn't exist%s", quote(p.catalog.Name+"."+name.Name), suggest.Hint(name.Name, known)), name.Name, ""))
	case !class.MayRead(set):
		p.check(name, dberr.In(dberr.Image(dberr.BadSet, dberr.TableDenied,
			"SELECT command denied: user class %d may not read table %s", class, quote(set.Table)), set.Table, ""))
	}
	return set
}

// tableOf names the columns of a set's records in a source, as a class sees them.
func (p *planner) tableOf(set *core.Set, name string, source *expr.Source, class core.Class) *table {
	t := &table{name: name, columns: make([]column, len(set.Layout.Columns))}
	searchable := func(all []*index.Index) []*index.Index {
		return slices.DeleteFunc(slices.Clone(all), func(x *index.Index) bool { return !class.MaySearch(set, x) })
	}
	t.relation = &relation{name: name, sources: expr.Sources{source}, set: set, indexes: searchable(set.Keys), keywords: searchable(set.Keywords)}
	for i, c := range set.Layout.Columns {
		t.columns[i] = column{c.Name, expr.NewColumn(name+"."+c.Name, source, i, expr.TypeOf(c.Type), c.Item), t, !class.MayReadColumn(set, i)}
	}
	return t
}

func (p *planner) view(view *schema.View, at positioned) query {
	defer p.enter("view "+quote(view.Name), at)()
	script, err := syntax.Parse(view.Query)
	p.check(at, err)
	var list []syntax.Name
	for _, name := range view.Columns {
		list = append(list, syntax.Name{Text: name})
	}
	return p.renamed(p.query(nil, script[0].Statement.(*syntax.Query)), list, at)
}
