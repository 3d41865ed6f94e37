package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Rollup repeats each row once for every total that it counts in: first with all
// its keys, and then with one more of them NULL each time, from the last.
type Rollup struct {
	Operator
	Keys []expr.Eval
	Out  *expr.Source // has each key, and after it whether that is rolled up

	left int // the keys that are not yet rolled up
}

// Open starts the loop.
func (r *Rollup) Open() {
	r.left = 0
	r.Operator.Open()
}

// Next moves to the row's next total, or to the next row.
func (r *Rollup) Next() bool {
	out := r.Out.Values
	if r.left > 0 {
		r.left--
		out[2*r.left], out[2*r.left+1] = value.Value{}, value.NewBool(true)
		return true
	}
	if !r.Operator.Next() {
		return false
	}
	for i, key := range r.Keys {
		out[2*i], out[2*i+1] = key(), value.NewBool(false)
	}
	r.left = len(r.Keys)
	return true
}
