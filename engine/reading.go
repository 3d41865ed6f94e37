package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/recordset"
)

// reading is a long loop over one state. It watches the context, and keeps its first error.
type reading struct {
	ctx     context.Context
	tx      *Tx
	err     error
	steps   uint
	visited int64 // keys
}

func (r *reading) ok(err error) bool {
	const stepsBetweenChecks = 4096
	if r.steps++; err != nil || r.steps%stepsBetweenChecks == 0 {
		r.note(err)
	}
	return r.err == nil
}

func (r *reading) note(err error) { r.err = cmp.Or(r.err, err, r.ctx.Err()) }

// everything returns a limit, or for nil all the records of a set.
func (r *reading) everything(set *Set, among *recordset.Set) *recordset.Set {
	if among != nil {
		return among
	}
	tally, err := r.tx.Tally(set)
	if !r.ok(err) || tally.Entries == tally.LastNumber {
		return recordset.Through(tally.LastNumber)
	}
	var all recordset.Builder
	for number := uint64(0); ; all.Add(number) {
		if number, _, err = r.tx.Serial(set, number, false); !r.ok(err) || number == 0 {
			return all.Set()
		}
	}
}
