package exec

import (
	"math"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Insert is INSERT or REPLACE.
type Insert struct {
	Target
	Input Operator // each of Rows is inserted for each of its rows
	Rows  []InsertRow

	AutoIncrement int  // the column, or -1
	KeepsZero     bool // 0 is a value like any other in that column
	Replace       bool
	OnDuplicate   []Assignment
	Refused       *expr.Source // is what VALUES() reads

	outcome Outcome
}

// InsertRow has a value for each column of the set. A nil one is the item's zero.
type InsertRow struct {
	Values []expr.Eval
	At     dberr.Position
}

// Apply inserts the rows.
func (n *Insert) Apply(tx *core.Tx) Outcome {
	n.outcome = Outcome{}
	defer n.Input.Close()
	for n.Input.Open(); n.Input.Next(); {
		for i := 0; i < len(n.Rows) && n.Run.Tick(); i++ {
			n.At = n.Rows[i].At
			if generated := n.compute(tx, n.Rows[i].Values); n.assemble(&n.At) && n.passesChecks() {
				n.put(tx, generated)
			}
		}
	}
	return n.outcome
}

// compute fills the fields, and reports whether AUTO_INCREMENT gave one.
func (n *Insert) compute(tx *core.Tx, values []expr.Eval) (generated bool) {
	n.fields = n.fields[:0]
	for column, eval := range values {
		var field codec.Field
		if eval == nil {
			field.Bytes = codec.Zero(n.Set.Layout.Columns[column].Type)
		} else {
			field = n.encode(column, eval(), &n.At)
		}
		if column == n.AutoIncrement && n.Run.Err == nil &&
			(field.Null || !n.KeepsZero && codec.Decode(n.Set.Layout.Columns[column].Type, field.Bytes).Sign() == 0) {
			field, generated = n.encode(column, n.nextValue(tx), &n.At), true
		}
		n.fields = append(n.fields, field)
	}
	return generated
}

func (n *Insert) nextValue(tx *core.Tx) value.Value {
	tally, err := tx.Tally(n.Set)
	if n.ok(err) && tally.AutoIncrement == math.MaxUint64 {
		n.fail(dberr.New(dberr.OutOfRange, "AUTO_INCREMENT has given its last value; give the rows their own"), n.At)
	}
	return value.NewUint(tally.AutoIncrement + 1)
}

func (n *Insert) put(tx *core.Tx, generated bool) {
	record := n.Source.Record
	number, err := tx.Put(n.Set, record)
	for n.Replace && dberr.Has(err, dberr.DuplicateKey) {
		if !n.ok(tx.Delete(n.Set, number)) {
			return
		}
		n.outcome.Affected++
		number, err = tx.Put(n.Set, record)
	}
	if n.OnDuplicate != nil && dberr.Has(err, dberr.DuplicateKey) {
		n.Refused.Record = record
		n.updateHolder(tx, number)
	} else if n.ok(err) {
		n.Source.Number = number
		n.outcome.Affected++
		n.noteID(generated)
		n.returnRow()
	}
}

// updateHolder counts as MySQL does: two rows for a change, and none for none.
func (n *Insert) updateHolder(tx *core.Tx, number uint64) {
	switch n.update(tx, number, n.OnDuplicate) {
	case changed:
		n.outcome.Affected += 2
		n.noteID(false)
		n.returnRow()
	case unchanged:
		n.returnRow()
	}
}

// noteID keeps the first generated value, or else the last that was given. An IMAGE set has its record numbers instead.
func (n *Insert) noteID(generated bool) {
	switch o := &n.outcome; {
	case n.AutoIncrement >= 0 && !o.Generated:
		if id := n.Set.Layout.Value(n.Source.Record, n.AutoIncrement); id.Kind() == value.Int || id.Kind() == value.Uint {
			o.InsertID, o.Generated = id.Uint(), generated
		}
	case !n.Set.FromSQL && o.InsertID == 0:
		o.InsertID = n.Source.Number
	}
}
