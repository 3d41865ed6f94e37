package ddl

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// alterTable takes its steps as MySQL does: first what concerns the table and
// its old constraints, then the columns, and last the new constraints.
func (d *definer) alterTable(s *syntax.AlterTable) error {
	set, err := d.altered(s)
	if set == nil {
		return err
	}
	if set.Independent && slices.ContainsFunc(s.Alterations, changesLayout) {
		return fixedIndex(s.Table.At, set)
	}
	t := d.edit(set, d.tx.Catalog().Set(set.Table))
	for _, take := range []func(syntax.Alteration) error{t.alterWhole, t.alterColumn} {
		for _, step := range s.Alterations {
			if err := take(step); err != nil {
				return dberr.In(dberr.Place(err, step.Position()), set.Table, "")
			}
		}
	}
	var added []*syntax.AddConstraint
	for _, step := range s.Alterations {
		if add, ok := step.(*syntax.AddConstraint); ok {
			added = append(added, add)
		}
	}
	return dberr.In(t.finish(added), set.Table, "")
}

// altered finds the set of a statement. It is nil if there is nothing to do.
func (d *definer) altered(s *syntax.AlterTable) (found *schema.Set, err error) {
	if s.Table.Name != "" {
		return d.table(s.Table)
	}
	drop := s.Alterations[0].(*syntax.DropConstraint) // only DROP INDEX may leave out its table
	for i := range d.draft.Sets {
		set := &d.draft.Sets[i]
		if (&table{set: set}).indexNamed(drop.Name.Text) < 0 {
			continue
		}
		if found != nil {
			return nil, dberr.At(drop.Name.Position(), dberr.AmbiguousColumn, "both %s and %s have an index %s; add ON and the table", found.Table, set.Table, drop.Name.Text)
		}
		found = set
	}
	if found == nil && !drop.IfExists {
		err = nothingToDrop(drop.Name)
	}
	return found, err
}

func changesLayout(step syntax.Alteration) bool {
	switch step.(type) {
	case *syntax.DeclareItem, *syntax.SetDefault:
		return false
	default:
		return true
	}
}

func fixedIndex(at syntax.At, set *schema.Set) error {
	return dberr.At(at.Position(), dberr.WrongObject,
		"'%s' is an independent index, whose definition cannot change; copy its entries into a new one, and use DROP INDEPENDENT INDEX", set.Table)
}

func nothingToDrop(name syntax.Name) error {
	return dberr.At(name.Position(), dberr.NothingToDrop, "Can't DROP '%s'; check that column/key exists", name.Text)
}

func (t *table) alterWhole(step syntax.Alteration) error {
	switch step := step.(type) {
	case *syntax.TableOptions:
		return t.setOptions(step)
	case *syntax.ConvertTo:
		return t.convertTo(step)
	case *syntax.RenameTo:
		return t.rename(t.set, step.Table)
	case *syntax.RenameIndex:
		return t.renameIndex(step)
	case *syntax.DropConstraint:
		return t.dropConstraint(step)
	default:
		return nil
	}
}

func (t *table) alterColumn(step syntax.Alteration) error {
	switch step := step.(type) {
	case *syntax.AddColumn:
		return t.addColumn(step)
	case *syntax.ChangeColumn:
		return t.changeColumn(step)
	case *syntax.RenameColumn:
		return t.renameColumn(step)
	case *syntax.DropColumn:
		return t.dropColumn(step)
	case *syntax.SetDefault:
		return t.setDefault(step)
	case *syntax.DeclareItem:
		return t.declareItem(step)
	default:
		return nil
	}
}
