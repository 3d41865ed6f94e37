package transfer

import (
	"context"
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/value"
)

// rules are what INSERT adds to the engine's Put: defaults, AUTO_INCREMENT and checks.
// They do not touch the transaction, so they run beside the goroutine that writes.
type rules struct {
	set      *core.Set
	defaults []expression // nil where a column has none
	checks   []expression
	counter  int // the AUTO_INCREMENT column, or -1
	last     uint64
}

type expression = func(record string) (value.Value, error)

func newRules(ctx context.Context, host plan.Host, tx *core.Tx, set *core.Set) (*rules, error) {
	tally, err := tx.Tally(set)
	r := &rules{set: set, last: tally.AutoIncrement, defaults: make([]expression, len(set.Layout.Columns))}
	r.counter = slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.AutoIncrement })
	compiler := plan.Definitions{Inputs: exec.Inputs{Context: ctx, Tx: tx}, Host: host}
	for i, c := range set.Layout.Columns {
		if c.Item.Default != "" && err == nil {
			r.defaults[i], err = compiler.Expression(nil, c.Item.Default)
		}
	}
	for i := 0; i < len(set.Checks) && err == nil; i++ {
		var violated expression
		violated, err = compiler.Expression(set.Set, "("+set.Checks[i].Condition+"\n) IS FALSE")
		r.checks = append(r.checks, violated)
	}
	return r, err
}

func (r *rules) defaultOf(i int) (value.Value, *fault) {
	switch c := &r.set.Layout.Columns[i]; {
	case r.defaults[i] != nil:
		v, err := r.defaults[i]("")
		if err != nil {
			return v, faultf("the default of %s: %s", c.Name, faultOf(err).reason).ending()
		}
		return v, nil
	case c.Item.Members != nil && !c.Item.Nullable:
		return value.NewText(c.Item.Members[0]), nil
	default:
		return r.nullOf(i)
	}
}

// nullOf gives an IMAGE item, which has no NULL, its blanks or zero.
func (r *rules) nullOf(i int) (value.Value, *fault) {
	switch c := &r.set.Layout.Columns[i]; {
	case c.Item.Nullable || c.Item.AutoIncrement:
		return value.Value{}, nil
	case c.Item.Declared == "":
		return codec.Decode(c.Type, codec.Zero(c.Type)), nil
	default:
		return value.Value{}, faultf("%s is NOT NULL; give it a value", c.Name)
	}
}

// count gives a row the next AUTO_INCREMENT value. It keeps a given 0, so that what was exported comes back.
func (r *rules) count(given value.Value) (value.Value, *fault) {
	switch {
	case !given.IsNull():
		return given, nil
	case r.last == math.MaxUint64:
		return given, faultf("AUTO_INCREMENT has given its last value; give the rows their own")
	default:
		return value.NewUint(r.last + 1), nil
	}
}

// accept holds a record to the checks, and moves AUTO_INCREMENT past it.
func (r *rules) accept(record string) *fault {
	for i, violated := range r.checks {
		if v, err := violated(record); err != nil {
			return faultf("the check %s: %s", r.set.Checks[i].Name, faultOf(err).reason).ending()
		} else if v.Int() != 0 {
			return faultf("it breaks the check %s: %s", r.set.Checks[i].Name, r.set.Checks[i].Condition)
		}
	}
	if r.counter >= 0 {
		if v := r.set.Layout.Value(record, r.counter); v.Sign() > 0 {
			r.last = max(r.last, v.Uint())
		}
	}
	return nil
}
