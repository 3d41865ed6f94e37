package ddl

import (
	"cmp"
	"errors"
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func (t *table) addCheck(c *syntax.Constraint) error {
	check := schema.Check{Name: cmp.Or(c.Name, t.generatedName(checkInfix)), Condition: c.Check.Text}
	if owner := t.ownerOf(check.Name, checkNames); owner != nil {
		return dberr.New(dberr.DuplicateCheck, "Duplicate check constraint name '%s'; %s has it, so choose another", check.Name, owner.Table)
	}
	for _, ref := range columnsIn(c.Check.X) {
		if ref.Table != "" {
			// A name without its table survives RENAME and LIKE.
			if t.draft.Set(ref.Table) != t.set {
				return dberr.At(ref.Position(), dberr.UnknownColumn, "Unknown column '%s.%s' in the check %s; it may name only columns of %s", ref.Table, ref.Name, check.Name, t.set.Table)
			}
			var err error
			if check.Condition, err = syntax.ReplaceColumn(check.Condition, ref.Name, ref.Name); err != nil {
				return err
			}
		}
	}
	if _, err := t.compiler.Expression(t.set, check.Condition); err != nil {
		return dberr.Prefix(unplaced(err), "the check %s", check.Name)
	}
	t.set.Checks, t.newChecks = append(t.set.Checks, check), append(t.newChecks, check.Name)
	return checkText(c.At, check.Condition)
}

// unplaced drops a position that counts from the start of a stored text, not of the statement.
func unplaced(err error) error {
	if e, ok := errors.AsType[*dberr.Error](err); ok {
		moved := *e
		moved.Line, moved.Column = 0, 0
		return &moved
	}
	return err
}

func columnsIn(x syntax.Expr) (refs []*syntax.ColumnRef) {
	if ref, ok := x.(*syntax.ColumnRef); ok {
		return []*syntax.ColumnRef{ref}
	}
	for _, operand := range x.Operands() {
		refs = append(refs, columnsIn(operand)...)
	}
	return refs
}

// runChecks holds the rows against the checks that they may not have passed yet.
func (t *table) runChecks(set *core.Set) error {
	for _, other := range t.redeclared {
		if other == t.set {
			t.changesValues = true
		} else if err := t.verify(t.tx.Catalog().Set(other.Table), other.Checks); err != nil {
			return err
		}
	}
	return t.verify(set, slices.DeleteFunc(slices.Clone(set.Checks), func(check schema.Check) bool {
		return !t.changesValues && !slices.Contains(t.newChecks, check.Name)
	}))
}

func (d *definer) verify(set *core.Set, checks []schema.Check) (err error) {
	if len(checks) == 0 {
		return nil
	}
	conditions := make([]func(record string) (value.Value, error), len(checks))
	for i, check := range checks {
		if conditions[i], err = d.compiler.Expression(set.Set, check.Condition); err != nil {
			return dberr.Prefix(unplaced(err), "the check %s", check.Name)
		}
	}
	return d.each(set, func(record string) error {
		for i, condition := range conditions {
			v, err := condition(record)
			holds := v.IsNull()
			if err == nil && !holds {
				holds, err = function.Truth(v)
			}
			if err != nil {
				return dberr.Prefix(unplaced(err), "the check %s", checks[i].Name)
			}
			if !holds {
				return dberr.In(dberr.New(dberr.CheckViolated, "Check constraint '%s' is violated; first change the rows of %s WHERE NOT (%s)",
					checks[i].Name, set.Table, checks[i].Condition), set.Table, checks[i].Name)
			}
		}
		return nil
	})
}
