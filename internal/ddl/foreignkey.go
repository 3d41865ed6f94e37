package ddl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// reference is a foreign key with the set that has it.
type reference struct {
	*schema.ForeignKey
	child *schema.Set
}

func (d *definer) referencesTo(parent *schema.Set) (all []reference) {
	for i := range d.draft.Sets {
		child := &d.draft.Sets[i]
		for j := range child.ForeignKeys {
			if fk := &child.ForeignKeys[j]; strings.EqualFold(fk.Parent, parent.Table) || strings.EqualFold(fk.Parent, parent.Name) {
				all = append(all, reference{fk, child})
			}
		}
	}
	return all
}

func (t *table) addForeignKey(c *syntax.Constraint) error {
	fk := schema.ForeignKey{Name: cmp.Or(c.Name, t.generatedName(foreignKeyInfix)), OnDelete: schema.Action(c.OnDelete), OnUpdate: schema.Action(c.OnUpdate)}
	if owner := t.ownerOf(fk.Name, foreignKeyNames); owner != nil {
		return dberr.New(dberr.DuplicateForeignKey, "Duplicate foreign key constraint name '%s'; %s has it, so choose another", fk.Name, owner.Table)
	}
	segments, err := t.segments(c.Parts)
	if err != nil {
		return err
	}
	for _, segment := range segments {
		if segment.Size > 0 {
			return dberr.New(dberr.BadDefinition, "a foreign key takes whole columns; remove the length after %s", segment.Item)
		}
		fk.Columns = append(fk.Columns, segment.Item)
	}
	if err := t.findParent(&fk, c); err != nil {
		return dberr.Place(err, c.Parent.Position())
	}
	if len(fk.Columns) != len(fk.ParentColumns) {
		return dberr.New(dberr.ForeignKeyShape, "Incorrect foreign key definition for '%s': it has %d columns, and refers to %d; name as many on each side",
			fk.Name, len(fk.Columns), len(fk.ParentColumns))
	}
	if !hasIndexOn(t.set, t.layout, fk.Columns) {
		t.set.Indexes = append(t.set.Indexes, schema.Index{Name: t.freeIndexName(cmp.Or(c.Name, fk.Columns[0])), Segments: segments, FromSQL: true, Implicit: true})
	}
	t.set.ForeignKeys, t.addsForeignKey = append(t.set.ForeignKeys, fk), true
	return nil
}

// findParent fills in the parent and its columns. While checks are off, it need not exist yet.
func (t *table) findParent(fk *schema.ForeignKey, c *syntax.Constraint) error {
	if err := t.checkDatabase(c.Parent); err != nil {
		return err
	}
	fk.Parent = c.Parent.Name
	for _, name := range c.ParentColumns {
		fk.ParentColumns = append(fk.ParentColumns, name.Text)
	}
	parent := t.draft.Set(fk.Parent)
	if parent == nil && t.tx.SkipForeignKeys && fk.ParentColumns != nil && !core.IsTaken(t.draft, fk.Parent) {
		return nil
	}
	if parent == nil {
		return dberr.New(dberr.NoParentTable, "Failed to open the referenced table '%s'; create it first", fk.Parent)
	}
	fk.Parent = parent.Table
	layout := codec.NewLayout(parent)
	for i, name := range c.ParentColumns {
		column := columnIn(layout, name.Text)
		if column == nil {
			return dberr.At(name.Position(), dberr.NoParentColumn, "Missing column '%s' for constraint '%s' in the referenced table '%s'; DESCRIBE lists its columns", name.Text, fk.Name, fk.Parent)
		}
		fk.ParentColumns[i] = column.Name
	}
	if fk.ParentColumns == nil {
		indexes := sqltype.Indexes(parent, layout)
		if len(indexes) == 0 || indexes[0].Name != schema.PrimaryKey {
			return dberr.New(dberr.BadForeignKey, "%s has no primary key; name the columns that '%s' refers to", fk.Parent, fk.Name)
		}
		for _, segment := range indexes[0].Segments {
			fk.ParentColumns = append(fk.ParentColumns, segment.Item)
		}
	}
	if !hasIndexOn(parent, layout, fk.ParentColumns) {
		return dberr.New(dberr.BadForeignKey, "Missing index for constraint '%s' in the referenced table '%s'; create one that starts with (%s)",
			fk.Name, fk.Parent, strings.Join(fk.ParentColumns, ", "))
	}
	return nil
}

func (t *table) checkSetNull() error {
	for _, fk := range t.set.ForeignKeys {
		at := slices.IndexFunc(fk.Columns, func(name string) bool { return !t.column(name).Item.Nullable })
		if at >= 0 && (fk.OnDelete == schema.SetNull || fk.OnUpdate == schema.SetNull) {
			return dberr.New(dberr.SetNullRefused, "Column '%s' cannot be NOT NULL: needed in a foreign key constraint '%s' SET NULL; change one of the two", fk.Columns[at], fk.Name)
		}
	}
	return nil
}
