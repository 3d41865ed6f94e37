package ddl

import (
	"cmp"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func (d *definer) createView(s *syntax.CreateView) error {
	if err := cmp.Or(d.checkDatabase(s.View), checkText(s.Query.At, s.Text)); err != nil {
		return err
	}
	view := schema.View{Name: s.View.Name, Query: s.Text}
	for _, name := range s.Columns {
		view.Columns = append(view.Columns, name.Text)
	}
	switch old := d.draft.View(view.Name); {
	case s.OrReplace && old != nil:
		*old = view
	case s.OrReplace && core.IsTaken(d.draft, view.Name):
		return notAView(s.View)
	case s.MustExist:
		_, err := d.table(s.View)
		return err
	case s.IfNotExists && core.IsTaken(d.draft, view.Name):
		return nil
	default:
		if err := d.checkFree(s.View); err != nil {
			return err
		}
		d.draft.Views = append(d.draft.Views, view)
	}
	// With the view in force, a query that comes back to it fails to compile.
	if err := d.redefine(nil); err != nil {
		return err
	}
	items, err := d.compiler.Columns(s.Query)
	if err != nil {
		return err
	}
	names := view.Columns
	if names == nil {
		for _, item := range items {
			names = append(names, item.Name)
		}
	}
	if len(names) != len(items) {
		return dberr.At(s.View.Position(), dberr.ColumnListLength, "the view %s names %d columns, and its query has %d; give each one name", view.Name, len(names), len(items))
	}
	return checkDistinct(names)
}

func notAView(name syntax.TableName) error {
	return dberr.At(name.Position(), dberr.WrongObject, "'%s' is not VIEW, but a table; use ALTER TABLE or DROP TABLE", name.Name)
}

func checkDistinct(columns []string) error {
	seen := map[string]bool{}
	for _, name := range columns {
		if seen[value.Fold(name)] {
			return duplicateColumn(name)
		}
		seen[value.Fold(name)] = true
	}
	return nil
}

func duplicateColumn(name string) error {
	return dberr.In(dberr.New(dberr.DuplicateColumn, "Duplicate column name '%s'; give each column its own", name), "", name)
}
