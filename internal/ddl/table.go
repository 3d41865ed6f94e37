package ddl

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

const maxColumns = 4096

// table is a set of the draft while a statement creates or alters it.
//
// Its columns change first, while its constraints still use the old names. So
// one statement can swap two names, or index a column before it adds it.
type table struct {
	*definer
	set     *schema.Set
	was     *core.Set // nil for a new table
	columns []column
	layout  *codec.Layout // once the columns are settled

	nextAutoIncrement uint64 // 0 unless the statement sets it
	changesValues     bool   // so that the old constraints must be met again
	addsForeignKey    bool
	newChecks         []string
	redeclared        []*schema.Set // the sets in which an item now reads otherwise
}

// column is an item, with where it comes from.
type column struct {
	schema.Item
	at     syntax.At
	origin int // its first column in the old layout, or isNew
}

const isNew = -1

func (d *definer) edit(set *schema.Set, was *core.Set) *table {
	t := &table{definer: d, set: set, was: was}
	origin := 0
	for _, item := range set.Items {
		t.columns = append(t.columns, column{Item: item, origin: origin})
		origin += item.Count
	}
	// While it is edited, an SQL table has its primary key as an index like any other.
	if set.FromSQL && set.Key != "" {
		primary := schema.Index{Name: schema.PrimaryKey, Segments: []schema.Segment{{Item: set.Key}}, Unique: true, FromSQL: true}
		set.Indexes, set.Key = slices.Insert(set.Indexes, 0, primary), ""
	}
	return t
}

func (t *table) setOptions(o *syntax.TableOptions) error {
	collation, err := sqltype.ChooseCollation(o.Charset, o.Collation, sqltype.Collation(t.set.Collation))
	t.set.Collation = string(collation)
	if o.Comment != nil {
		t.set.Comment = *o.Comment
	}
	t.nextAutoIncrement = max(t.nextAutoIncrement, o.AutoIncrement)
	return cmp.Or(dberr.Place(err, o.Position()), checkText(o.At, t.set.Comment))
}

// finish adds constraints to the changed columns, and puts the table in force.
func (t *table) finish(constraints []*syntax.AddConstraint) error {
	if err := t.settleColumns(); err != nil {
		return err
	}
	if err := t.addConstraints(constraints); err != nil {
		return err
	}
	if err := t.settleKeys(); err != nil {
		return err
	}
	convert, err := t.converter()
	if err != nil {
		return err
	}
	// The engine would look up every parent again after a rewrite, although no key has changed. And it
	// would refuse a new table for the orphans of one that was dropped while checks were off.
	skips := t.tx.SkipForeignKeys
	t.tx.SkipForeignKeys = skips || t.was == nil || !t.changesValues && !t.addsForeignKey
	err = t.redefine(convert)
	if t.tx.SkipForeignKeys = skips; err != nil {
		return err
	}
	set := t.tx.Catalog().Set(t.set.Table)
	if err := t.runChecks(set); err != nil {
		return err
	}
	return t.moveAutoIncrement(set)
}

func (t *table) settleColumns() error {
	t.set.Items = nil
	places := map[string]syntax.At{}
	for _, c := range t.columns {
		t.set.Items = append(t.set.Items, c.Item)
		for _, name := range t.namesOf(c) {
			if other, taken := places[value.Fold(name)]; taken {
				return dberr.Place(duplicateColumn(name), cmp.Or(c.at, other).Position())
			}
			places[value.Fold(name)] = c.at
		}
	}
	if !slices.ContainsFunc(t.columns, func(c column) bool { return c.Declared == "" }) {
		t.set.FromSQL, t.set.Name = true, t.set.Table // without an item, a schema cannot describe it
	}
	switch t.layout = codec.NewLayout(t.set); {
	case len(t.columns) == 0:
		return dberr.New(dberr.LastColumn, "a table must keep at least one column; use DROP TABLE to remove them all")
	case len(t.columns) > maxColumns:
		return dberr.New(dberr.TooManyColumns, "Too many columns; a table takes at most %d", maxColumns)
	case t.was == nil:
		return nil
	default:
		return t.followColumns()
	}
}

// namesOf returns the names by which SQL knows an item.
func (t *table) namesOf(c column) (names []string) {
	if c.Declared != "" {
		return []string{c.Name}
	}
	for _, old := range t.was.Layout.Columns[c.origin : c.origin+c.Count] {
		names = append(names, old.Name)
	}
	return names
}

// settleKeys holds the keys against the columns, and makes a master of a table with a simple primary key.
func (t *table) settleKeys() error {
	at := slices.IndexFunc(t.set.Indexes, func(x schema.Index) bool { return x.FromSQL && x.Name == schema.PrimaryKey })
	if at >= 0 {
		for _, segment := range t.set.Indexes[at].Segments {
			t.column(segment.Item).Item.Nullable = false
		}
		t.layout = codec.NewLayout(t.set)
	}
	if err := cmp.Or(t.checkAutoIncrement(), t.checkSetNull()); err != nil || !t.set.FromSQL {
		return err
	}
	t.set.Kind, t.set.Indexed = schema.Detail, false
	if at < 0 {
		return nil
	}
	primary := t.set.Indexes[at]
	t.set.Indexes = slices.Delete(t.set.Indexes, at, at+1)
	if first := primary.Segments[0]; len(primary.Segments) == 1 && first.Size == 0 && !first.Descending {
		t.set.Kind, t.set.Indexed, t.set.Key = schema.Manual, true, first.Item
	} else {
		t.set.Indexes = slices.Insert(t.set.Indexes, 0, primary)
	}
	return nil
}

// column returns the settled column that a name stands for, or nil.
func (t *table) column(name string) *codec.Column { return columnIn(t.layout, name) }

func columnIn(layout *codec.Layout, name string) *codec.Column {
	if found := layout.Lookup(name); len(found) == 1 {
		return &layout.Columns[found[0]]
	}
	return nil
}

func (t *table) checkAutoIncrement() error {
	seen := false
	for _, c := range t.columns {
		if !c.AutoIncrement {
			continue
		}
		if seen || !hasIndexOn(t.set, t.layout, []string{c.Name}) {
			return dberr.Place(dberr.New(dberr.BadAutoIncrement,
				"Incorrect table definition; there can be only one auto column, and a key must start with it; see to %s", c.Name), c.at.Position())
		}
		seen = true
	}
	return nil
}

// moveAutoIncrement obeys the AUTO_INCREMENT option, but stays above every stored value.
func (t *table) moveAutoIncrement(set *core.Set) error {
	at := slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.AutoIncrement })
	if t.nextAutoIncrement == 0 || at < 0 {
		return nil
	}
	last := t.nextAutoIncrement - 1
	tally, err := t.tx.Tally(set)
	if err == nil && last < tally.AutoIncrement {
		err = t.each(set, func(record string) error {
			if v := set.Layout.Value(record, at); v.Sign() > 0 {
				last = max(last, v.Uint())
			}
			return nil
		})
	}
	if err != nil {
		return err
	}
	return t.tx.SetAutoIncrement(set, last)
}
