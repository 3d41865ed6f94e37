package ddl

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

func (d *definer) createTable(s *syntax.CreateTable) (rows int64, err error) {
	if s.IfNotExists && d.isOurs(s.Table.Database) && core.IsTaken(d.draft, s.Table.Name) {
		return 0, nil
	}
	if err := d.checkFree(s.Table); err != nil {
		return 0, err
	}
	d.draft.Sets = append(d.draft.Sets, schema.Set{Name: s.Table.Name, Table: s.Table.Name, Kind: schema.Detail, FromSQL: true, Collation: d.draft.Collation})
	t := d.edit(&d.draft.Sets[len(d.draft.Sets)-1], nil)
	t.set.Independent = s.Independent
	if err := t.setOptions(&s.Options); err != nil {
		return 0, err
	}
	for _, column := range s.Columns {
		if err := t.addColumn(&syntax.AddColumn{Column: column}); err != nil {
			return 0, err
		}
	}
	insert := &syntax.Insert{At: s.At, Table: s.Table, Query: s.Query}
	switch {
	case s.Like != nil:
		err = t.copyFrom(*s.Like)
	case s.Query != nil:
		insert.Columns, err = t.addQueryColumns(s.Query)
	}
	var constraints []*syntax.AddConstraint
	for _, c := range s.Constraints {
		constraints = append(constraints, &syntax.AddConstraint{At: c.At, Constraint: c})
	}
	if err == nil {
		err = t.finish(constraints)
	}
	if err != nil || s.Query == nil {
		return 0, err
	}
	return d.compiler.Insert(insert)
}

// addQueryColumns puts the columns of a query last, and returns their names.
// Where the statement defines one of them itself, that definition holds.
func (t *table) addQueryColumns(q *syntax.Query) (names []*syntax.ColumnRef, err error) {
	items, err := t.compiler.Columns(q)
	if err != nil {
		return nil, err
	}
	var taken []column
	for _, item := range items {
		item = sqltype.InSQL(item)
		item.AutoIncrement, item.OnUpdate = false, ""
		c := column{Item: item, at: q.At, origin: isNew}
		if at := slices.IndexFunc(t.columns, func(own column) bool { return strings.EqualFold(own.Name, item.Name) }); at >= 0 {
			c = t.columns[at]
			t.columns = slices.Delete(t.columns, at, at+1)
		}
		taken, names = append(taken, c), append(names, &syntax.ColumnRef{At: q.At, Name: item.Name})
	}
	t.columns = append(t.columns, taken...)
	return names, nil
}

// copyFrom takes all but the foreign keys and paths of another set, as SQL sees it.
func (t *table) copyFrom(name syntax.TableName) error {
	if _, err := t.table(name); err != nil {
		return err
	}
	source := t.tx.Catalog().Set(name.Name)
	if source == nil {
		return t.unknownTable(name) // it is the new table itself
	}
	t.set.Collation, t.set.Comment = source.Collation, source.Comment
	for _, c := range source.Layout.Columns {
		t.columns = append(t.columns, column{Item: sqltype.ColumnOf(c), at: name.At, origin: isNew})
	}
	t.set.Indexes = sqltype.Indexes(source.Set, source.Layout)
	for _, check := range source.Checks {
		t.set.Checks = append(t.set.Checks, schema.Check{Name: t.generatedName(checkInfix), Condition: check.Condition})
	}
	return nil
}
