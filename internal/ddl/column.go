package ddl

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// find returns the place of a column by the name that it had before the statement, or else by its new one.
func (t *table) find(name syntax.Name) (int, error) {
	if t.was != nil {
		if old := t.was.Layout.Lookup(name.Text); len(old) > 0 {
			at := slices.IndexFunc(t.columns, func(c column) bool { return c.origin != isNew && c.origin <= old[0] && old[0] < c.origin+c.Count })
			if at >= 0 {
				return at, nil
			}
		}
	}
	return t.findNew(name)
}

// findNew returns the place of a column by the name that it has now.
func (t *table) findNew(name syntax.Name) (int, error) {
	at := slices.IndexFunc(t.columns, func(c column) bool { return is(name.Text)(c.Name) || slices.ContainsFunc(t.namesOf(c), is(name.Text)) })
	if at < 0 {
		return at, dberr.At(name.Position(), dberr.UnknownColumn, "Unknown column '%s' in '%s'; DESCRIBE lists its columns", name.Text, t.set.Table)
	}
	return at, nil
}

// place inserts a column where the statement says, or else at the usual place.
func (t *table) place(c column, p syntax.Placement, usual int) error {
	switch {
	case p.First:
		usual = 0
	case p.After.Text != "":
		at, err := t.findNew(p.After)
		if err != nil {
			return err
		}
		usual = at + 1
	}
	t.columns = slices.Insert(t.columns, usual, c)
	return nil
}

func (t *table) addColumn(s *syntax.AddColumn) error {
	if s.IfNotExists {
		if at, _ := t.findNew(s.Column.Name); at >= 0 {
			return nil
		}
	}
	if t.set.Kind == schema.Automatic {
		return dberr.New(dberr.BadDefinition, "the automatic master %s may hold only its key item; add the column to a detail", t.set.Table)
	}
	item, err := t.define(&s.Column)
	if err != nil {
		return err
	}
	return t.place(column{item, s.Column.Name.At, isNew}, s.Placement, len(t.columns))
}

func (t *table) changeColumn(s *syntax.ChangeColumn) error {
	at, err := t.find(s.Old)
	if err != nil {
		return err
	}
	old := t.columns[at]
	item, err := t.define(&s.Column)
	if err = cmp.Or(t.checkUnbound(old), err); err != nil {
		return err
	}
	item.Access = old.Access
	t.columns = slices.Delete(t.columns, at, at+1)
	return t.place(column{item, s.Column.Name.At, old.origin}, s.Placement, at)
}

func (t *table) renameColumn(s *syntax.RenameColumn) error {
	at, err := t.find(s.Old)
	if err != nil {
		return err
	}
	c := &t.columns[at]
	if c.Declared == "" {
		return dberr.New(dberr.BadDefinition, "%s is an IMAGE item, which programs know by that name; rename it in a view, or make it an SQL column with CHANGE COLUMN", c.Name)
	}
	c.Name, c.at = s.New.Text, s.New.At
	return checkName(s.New.At, s.New.Text)
}

func (t *table) dropColumn(s *syntax.DropColumn) error {
	at, _ := t.find(s.Column)
	switch {
	case at < 0 && s.IfExists:
		return nil
	case at < 0:
		return nothingToDrop(s.Column)
	}
	err := t.checkUnbound(t.columns[at])
	t.columns = slices.Delete(t.columns, at, at+1)
	return err
}

func (t *table) setDefault(s *syntax.SetDefault) (err error) {
	at, err := t.find(s.Column)
	if err == nil {
		t.columns[at].Default, err = t.defaultOf(&t.columns[at].Item, s.Default)
	}
	return err
}

// convertTo gives every SQL column of text one collation.
func (t *table) convertTo(s *syntax.ConvertTo) error {
	collation, err := sqltype.ChooseCollation(s.Charset, s.Collation, "")
	if collation == sqltype.Binary {
		return dberr.New(dberr.Unsupported, "CONVERT TO CHARACTER SET binary is not supported; use MODIFY COLUMN with a binary type")
	}
	t.set.Collation = string(collation)
	for i := range t.columns {
		if c := &t.columns[i]; c.Collation != "" {
			sqltype.SetCollation(&c.Item, collation)
		}
	}
	return err
}
