package core

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/recordset"
)

// Reading is a long loop over one state. It watches the context, and keeps its first error.
type Reading struct {
	Ctx     context.Context
	Tx      *Tx
	Err     error
	steps   uint
	visited int64 // keys
}

func (r *Reading) OK(err error) bool {
	const stepsBetweenChecks = 4096
	if r.steps++; err != nil || r.steps%stepsBetweenChecks == 0 {
		r.note(err)
	}
	return r.Err == nil
}

func (r *Reading) note(err error) { r.Err = cmp.Or(r.Err, err, r.Ctx.Err()) }

// everything returns a limit, or for nil all the records of a set.
func (r *Reading) everything(set *Set, among *recordset.Set) *recordset.Set {
	if among != nil {
		return among
	}
	tally, err := r.Tx.Tally(set)
	if !r.OK(err) || tally.Entries == tally.LastNumber {
		return recordset.Through(tally.LastNumber)
	}
	var all recordset.Builder
	for number := uint64(0); ; all.Add(number) {
		if number, _, err = r.Tx.Serial(set, number, false); !r.OK(err) || number == 0 {
			return all.Set()
		}
	}
}
