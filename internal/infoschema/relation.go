package infoschema

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// relation is a set or a view in SQL's terms, with only what a user class may know of it.
type relation struct {
	database, name string
	set            *core.Set // nil for a view
	columns        []column
	indexes        []schema.Index
	references     []reference
	checks         []schema.Check
}

type column struct {
	schema.Item
	privileges string
}

// reference is a foreign key, or a path.
type reference struct {
	schema.ForeignKey
	parentIndex string // "" while the parent does not exist
}

func describeSet(c *core.Catalog, set *core.Set, class core.Class) relation {
	r := relation{database: c.Name, name: set.Table, set: set}
	for i, stored := range set.Layout.Columns {
		if class.MayReadColumn(set, i) {
			r.columns = append(r.columns, column{sqltype.ColumnOf(stored), privileges(class, set, i)})
		}
	}
	for _, x := range sqltype.Indexes(set.Set, set.Layout) {
		if mayRead(class, set, columnsOf(x)) {
			r.indexes = append(r.indexes, x)
		}
	}
	for _, fk := range slices.Concat(pathsOf(c, set), set.ForeignKeys) {
		switch parent := c.Set(fk.Parent); {
		case !mayRead(class, set, fk.Columns):
		case parent == nil:
			r.references = append(r.references, reference{ForeignKey: fk})
		case mayRead(class, parent, fk.ParentColumns):
			r.references = append(r.references, reference{fk, indexOn(parent, fk.ParentColumns)})
		}
	}
	if len(r.columns) == len(set.Layout.Columns) {
		r.checks = set.Checks
	}
	return r
}

func privileges(class core.Class, set *core.Set, column int) string {
	switch {
	case set.Kind == schema.Automatic || !class.MayUpdateColumn(set, column):
		return "select"
	case class == core.Creator:
		return "select,insert,update,references"
	case class.MayWrite(set):
		return "select,insert,update"
	default:
		return "select,update"
	}
}

func mayRead(class core.Class, set *core.Set, columns []string) bool {
	return !slices.ContainsFunc(columns, func(name string) bool { return !class.MayReadColumn(set, set.Layout.Lookup(name)[0]) })
}

func columnsOf(x schema.Index) (names []string) {
	for _, segment := range x.Segments {
		names = append(names, segment.Item)
	}
	return names
}

// indexOn names the first index that starts with the columns.
func indexOn(set *core.Set, columns []string) string {
	for _, x := range sqltype.Indexes(set.Set, set.Layout) {
		if names := columnsOf(x); x.Keywords == nil && len(names) >= len(columns) && slices.EqualFunc(names[:len(columns)], columns, strings.EqualFold) {
			return x.Name
		}
	}
	return ""
}

// pathsOf returns the paths of a detail as foreign keys.
func pathsOf(c *core.Catalog, detail *core.Set) (keys []schema.ForeignKey) {
	columnOf := func(set *core.Set, item string) []string {
		at := slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.Name == item })
		return []string{set.Layout.Columns[at].Name}
	}
	for i, path := range detail.Paths {
		master := c.Sets[slices.IndexFunc(c.Sets, func(set *core.Set) bool { return set.Name == path.Master })]
		keys = append(keys, schema.ForeignKey{
			Name: detail.Table + "_path_" + strconv.Itoa(i+1), Columns: columnOf(detail, path.Item),
			Parent: master.Table, ParentColumns: columnOf(master, master.Key),
		})
	}
	return keys
}

func (s State) describeView(view *schema.View) (relation, error) {
	r := relation{database: s.Tx.Catalog().Name, name: view.Name}
	items, err := s.ViewColumns(view)
	for i, item := range items {
		item = sqltype.InSQL(item)
		if item.AutoIncrement, item.OnUpdate = false, ""; i < len(view.Columns) {
			item.Name = view.Columns[i]
		}
		r.columns = append(r.columns, column{item, "select"})
	}
	return r, err
}

func describeSystemView(name string) relation {
	r := relation{database: systemSchema, name: name}
	columns, _ := readHeading(headings[name])
	for _, c := range columns {
		r.columns = append(r.columns, column{sqltype.InSQL(schema.Item{Name: c.Name, Type: c.Type, Nullable: true}), "select"})
	}
	return r
}

var systemViews = sync.OnceValue(func() (all []relation) {
	for _, name := range slices.Sorted(maps.Keys(headings)) {
		all = append(all, describeSystemView(name))
	}
	return all
})

// relations returns what the class may know of, by name, and then the tables of information_schema.
func (s State) relations() (all []relation) {
	c := s.Tx.Catalog()
	for _, set := range c.Sets {
		if s.Class.MayRead(set) {
			all = append(all, describeSet(c, set, s.Class))
		}
	}
	for i := range c.Schema.Views {
		// The creator sees even a view whose tables have gone, and so can drop it.
		if r, err := s.describeView(&c.Schema.Views[i]); err == nil || s.Class == core.Creator {
			all = append(all, r)
		}
	}
	slices.SortFunc(all, func(a, b relation) int { return value.Collation{CaseBlind: true}.Compare(a.name, b.name) })
	return append(all, systemViews()...)
}

func ofEach(rowsOf func(relation) []row) source {
	return func(s State) (rows []row, err error) {
		for _, r := range s.relations() {
			rows = append(rows, rowsOf(r)...)
		}
		return rows, nil
	}
}

// row completes a row with the names of the relation.
func (r relation) row(own row) row {
	own["TABLE_CATALOG"], own["TABLE_SCHEMA"], own["TABLE_NAME"] = text(catalogName), text(r.database), text(r.name)
	return own
}
