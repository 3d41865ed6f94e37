package ddl

import (
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// checkUnbound refuses to change or drop an item on which the IMAGE schema builds.
func (t *table) checkUnbound(c column) error {
	if c.Declared != "" {
		return nil
	}
	var role string
	switch at := slices.IndexFunc(t.set.Indexes, func(x schema.Index) bool {
		return !x.FromSQL && slices.ContainsFunc(x.Segments, func(s schema.Segment) bool { return s.Item == c.Name })
	}); {
	case c.Count > 1:
		role = "a compound item"
	case t.set.Key == c.Name:
		role = "the key item"
	case slices.ContainsFunc(t.set.Paths, func(p schema.Path) bool { return p.Item == c.Name || p.SortItem == c.Name }):
		role = "a search or sort item"
	case at >= 0:
		role = "part of the index item " + t.set.Indexes[at].Name
	default:
		return nil
	}
	return dberr.New(dberr.BadDefinition, "%s is %s of %s, which SQL cannot change; load a changed schema into a new folder", c.Name, role, t.set.Name)
}

// declareItem reaches every set that has the item, since an item means one thing in a database.
func (t *table) declareItem(s *syntax.DeclareItem) error {
	at, err := t.find(s.Column)
	if err != nil {
		return err
	}
	c := &t.columns[at]
	switch {
	case c.Declared != "":
		return dberr.New(dberr.BadColumnSpec, "%s is an SQL column, and only IMAGE items have implied decimals or a date format; use MODIFY COLUMN", c.Name)
	case s.DateFormat != "":
		c.Type, err = codec.WithDate(c.Type, s.DateFormat)
	default:
		c.Type, err = codec.WithDecimals(c.Type, s.Decimals)
	}
	if err != nil {
		return dberr.Prefix(err, "the item %s", c.Name)
	}
	for i := range t.draft.Sets {
		set := &t.draft.Sets[i]
		for j := range set.Items {
			if item := &set.Items[j]; item.Declared == "" && item.Name == c.Name && item.Type != c.Type {
				if err := t.checkOutsideForeignKeys(set, c.Name); err != nil {
					return err
				}
				item.Type, t.redeclared = c.Type, append(t.redeclared, set)
			}
		}
	}
	return nil
}

// checkOutsideForeignKeys keeps an item from reading otherwise than the column at the other end.
func (d *definer) checkOutsideForeignKeys(set *schema.Set, item string) error {
	layout := codec.NewLayout(set)
	isItem := func(name string) bool {
		c := columnIn(layout, name)
		return c != nil && c.Item.Name == item
	}
	refuse := func(fk string) error {
		return dberr.New(dberr.ColumnInForeignKey, "%s is needed in the foreign key constraint '%s'; drop that, declare the item, and add it again", item, fk)
	}
	for _, fk := range set.ForeignKeys {
		if slices.ContainsFunc(fk.Columns, isItem) {
			return refuse(fk.Name)
		}
	}
	for _, r := range d.referencesTo(set) {
		if slices.ContainsFunc(r.ParentColumns, isItem) {
			return refuse(r.Name)
		}
	}
	return nil
}
