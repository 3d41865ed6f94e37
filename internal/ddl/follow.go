package ddl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// successors gives the settled column for the name of an old one, or nil if it was dropped.
type successors func(oldName string) *codec.Column

// origins returns, for each settled column, its place in the old layout or isNew.
func (t *table) origins() (origins []int) {
	for _, c := range t.columns {
		for element := range c.Count {
			origins = append(origins, c.origin+element)
		}
	}
	return origins
}

// followColumns brings the old constraints into line with the columns that were renamed, shortened or dropped.
func (t *table) followColumns() error {
	origins := t.origins()
	now := func(oldName string) *codec.Column {
		if old := t.was.Layout.Lookup(oldName); len(old) > 0 {
			if at := slices.Index(origins, old[0]); at >= 0 {
				return &t.layout.Columns[at]
			}
		}
		return nil
	}
	t.followInIndexes(now)
	if err := t.followInForeignKeys(now); err != nil {
		return err
	}
	return t.followInChecks(now)
}

func (t *table) followInIndexes(now successors) {
	for i := range t.set.Indexes {
		x := &t.set.Indexes[i]
		if !x.FromSQL {
			continue
		}
		var kept []schema.Segment
		for _, segment := range x.Segments {
			c := now(segment.Item)
			if c == nil {
				continue
			}
			if segment.Item = c.Name; !codec.Domain(c.Type.Stored()).Kind.IsString() || segment.Size >= c.Type.Length {
				segment.Start, segment.Size = 0, 0
			}
			kept = append(kept, segment)
		}
		x.Segments = kept
	}
	t.set.Indexes = slices.DeleteFunc(t.set.Indexes, func(x schema.Index) bool { return len(x.Segments) == 0 })
}

func (t *table) followInForeignKeys(now successors) error {
	follow := func(columns []string, code dberr.Code, r reference) error {
		for i, name := range columns {
			c := now(name)
			if c == nil {
				return dberr.New(code, "Cannot drop column '%s': needed in a foreign key constraint '%s' of table '%s'; drop that first", name, r.Name, r.child.Table)
			}
			columns[i] = c.Name
		}
		return nil
	}
	for _, fk := range t.set.ForeignKeys {
		if err := follow(fk.Columns, dberr.ColumnInForeignKey, reference{&fk, t.set}); err != nil {
			return err
		}
	}
	for _, r := range t.referencesTo(t.set) {
		if err := follow(r.ParentColumns, dberr.ColumnIsReferenced, r); err != nil {
			return err
		}
	}
	return nil
}

// followInChecks drops a check with the last of its columns, as MySQL does.
func (t *table) followInChecks(now successors) error {
	var kept []schema.Check
	for _, check := range t.set.Checks {
		x, err := syntax.ParseExpr(check.Condition)
		if err != nil {
			return err
		}
		refs := columnsIn(x)
		dropped := slices.DeleteFunc(slices.Clone(refs), func(ref *syntax.ColumnRef) bool { return now(ref.Name) != nil })
		switch {
		case len(dropped) == 0:
			if check.Condition, err = renameIn(check.Condition, refs, now); err != nil {
				return err
			}
			kept = append(kept, check)
		case len(dropped) < len(refs):
			return dberr.New(dberr.ColumnInCheck, "Check constraint '%s' uses column '%s', hence column cannot be dropped; drop the check first", check.Name, dropped[0].Name)
		}
	}
	t.set.Checks = kept
	return nil
}

// renameIn goes by way of names that are too long for any column, so that two columns can swap theirs.
func renameIn(condition string, refs []*syntax.ColumnRef, now successors) (_ string, err error) {
	var there, back [][2]string
	for i, ref := range refs {
		if name := now(ref.Name).Name; !is(name)(ref.Name) {
			interim := strings.Repeat("_", maxName) + strconv.Itoa(i)
			there, back = append(there, [2]string{ref.Name, interim}), append(back, [2]string{interim, name})
		}
	}
	for _, step := range slices.Concat(there, back) {
		if condition, err = syntax.ReplaceColumn(condition, step[0], step[1]); err != nil {
			return "", err
		}
	}
	return condition, nil
}
