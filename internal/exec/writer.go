package exec

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Outcome is what a statement changed.
type Outcome struct {
	Affected  int64 // counts a row that an UPDATE matched, even if it stayed as it was
	Unchanged int64 // of those
	InsertID  uint64
	Generated bool // InsertID was made by AUTO_INCREMENT
}

// Change is an INSERT, UPDATE or DELETE. It reads the Run's Tx, and writes another.
type Change interface {
	Apply(tx *core.Tx) Outcome
}

// Target is a set that a statement writes, with the rules that SQL adds to the engine's.
type Target struct {
	Run    *Run
	Set    *core.Set
	Source *expr.Source // is what Checks and Returning read
	At     dberr.Position
	Ignore bool // a row that breaks a key or a check is skipped

	Checks    []Check
	OnUpdate  []Assignment
	Returning func() // nil without RETURNING

	fields []codec.Field
}

// Check is a CHECK constraint.
type Check struct {
	Name     string
	Violated expr.Test
}

// Assignment gives a column a value.
type Assignment struct {
	Column int
	Eval   expr.Eval
	At     dberr.Position
	// SeesEarlier is set if the value may depend on the assignments before it.
	SeesEarlier bool
}

// ok reports whether a write succeeded. Any failure that IGNORE does not cover ends the statement.
func (t *Target) ok(err error) bool {
	if err == nil {
		return true
	}
	ignorable := []dberr.Code{dberr.DuplicateKey, dberr.NoParent, dberr.StillReferenced, dberr.CheckViolated}
	if !t.Ignore || !slices.ContainsFunc(ignorable, func(code dberr.Code) bool { return dberr.Has(err, code) }) {
		t.fail(err, t.At)
	}
	return false
}

func (t *Target) fail(err error, at dberr.Position) {
	t.Run.Fail(dberr.Place(dberr.In(err, t.Set.Table, ""), at))
}

// encode returns the field that holds v in a column.
func (t *Target) encode(column int, v value.Value, at *dberr.Position) codec.Field {
	c := &t.Set.Layout.Columns[column]
	if members := c.Item.Members; members != nil && !v.IsNull() {
		found := slices.IndexFunc(members, func(member string) bool { return codec.Domain(c.Type).Compare(member, v.String()) == 0 })
		if found < 0 && v.Kind() == value.Int && 0 < v.Int() && v.Int() <= int64(len(members)) {
			found = int(v.Int()) - 1
		}
		if found < 0 {
			t.fail(dberr.In(dberr.New(dberr.NoMember, "column %s: %s is not in its ENUM; use one of %s",
				c.Name, dberr.Quote(v.String()), dberr.Quote(strings.Join(members, ", "))), "", c.Name), *at)
			return codec.Field{}
		}
		v = value.NewText(members[found])
	}
	field, err := c.Encode(v)
	if err != nil {
		t.fail(err, *at)
	}
	return field
}

// assemble makes the fields the current record of the source.
func (t *Target) assemble(at *dberr.Position) bool {
	if t.Run.Err != nil {
		return false
	}
	var err error
	if t.Source.Record, err = t.Set.Layout.Record(t.fields); err != nil {
		t.fail(err, *at)
	}
	return err == nil
}

func (t *Target) passesChecks() bool {
	for _, check := range t.Checks {
		if check.Violated() {
			return t.ok(dberr.In(dberr.New(dberr.CheckViolated, "Check constraint '%s' is violated; change the row to pass it", check.Name), "", check.Name))
		}
	}
	return t.Run.Err == nil
}

// rowOutcome is what became of one row.
type rowOutcome int

const (
	skipped rowOutcome = iota
	unchanged
	changed
)

// update applies assignments, from left to right, to the record with a number.
func (t *Target) update(tx *core.Tx, number uint64, assignments []Assignment) rowOutcome {
	// A cascade may have changed or deleted the row since the statement began.
	old, err := tx.Record(t.Set, number)
	if !t.ok(err) || old == "" {
		return skipped
	}
	t.Source.Number, t.Source.Record, t.fields = number, old, t.fields[:0]
	for column := range t.Set.Layout.Columns {
		t.fields = append(t.fields, t.Set.Layout.Field(old, column))
	}
	if !t.assign(assignments, old) {
		return skipped
	}
	if t.Source.Record == old {
		return unchanged
	}
	if len(t.OnUpdate) > 0 && !t.assign(t.OnUpdate, old) || !t.passesChecks() || !t.ok(tx.Update(t.Set, number, t.Source.Record)) {
		return skipped
	}
	return changed
}

func (t *Target) assign(assignments []Assignment, old string) bool {
	layout := t.Set.Layout
	for i := range assignments {
		a := &assignments[i]
		if a.SeesEarlier && !t.assemble(&assignments[i-1].At) {
			return false
		}
		field, was := t.encode(a.Column, a.Eval(), &a.At), layout.Field(old, a.Column)
		// An item that keeps its value keeps its bytes, such as those of an unsigned zoned number.
		if kind := layout.Columns[a.Column].Type; t.Run.Err == nil && !field.Null && !was.Null && codec.Decode(kind, field.Bytes) == codec.Decode(kind, was.Bytes) {
			field = was
		}
		t.fields[a.Column] = field
	}
	return t.assemble(&t.At)
}

func (t *Target) returnRow() {
	if t.Returning != nil {
		t.Returning()
	}
}
