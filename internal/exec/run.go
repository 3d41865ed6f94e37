// Package exec holds the operators that a statement is built of.
//
// An operator does not return rows. Its Next makes the next row current in
// some [expr.Source], where the expressions above it read it. So a join is only
// a nest of loops, and its inner side sees the outer row without being told.
package exec

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/value"
)

// Operator is a loop over rows. It may be opened any number of times, and
// closed at any time. An error is kept in the Run, and ends the loop.
type Operator interface {
	Open()
	Next() bool
	Close()
}

// Inputs is what one execution of a statement is given.
type Inputs struct {
	Context    context.Context
	Tx         *core.Tx // is read, and does not change meanwhile
	Params     []value.Value
	Settings   index.Settings
	WorkMemory int64
}

// Run is the state that the operators of one statement share.
type Run struct {
	expr.Env
	Tx       *core.Tx
	Settings index.Settings
	Budget   spill.Budget
	// Tracing makes each Scan keep a report of its calls.
	Tracing bool

	held []interface{ release() }
}

// NewRun returns the Run of a new statement.
func NewRun() *Run {
	r := &Run{}
	r.Budget.Fail = func(err error) { r.Fail(err) }
	return r
}

// Start begins an execution.
func (r *Run) Start(in *Inputs) {
	r.Env.Start(in.Context, in.Params)
	r.Tx, r.Settings, r.Budget.Limit, r.Budget.Files = in.Tx, in.Settings, in.WorkMemory, 0
}

// End frees what was kept for the whole execution, and returns its error.
func (r *Run) End() error {
	for _, holder := range r.held {
		holder.release()
	}
	r.held, r.Tx, r.Context, r.Params = r.held[:0], nil, nil, nil
	return r.Err
}

// ok keeps an error, and reports whether the execution goes on.
func (r *Run) ok(err error) bool {
	if err != nil {
		r.Fail(err)
	}
	return r.Err == nil
}

// Each runs an operator to its end.
func Each(op Operator, visit func()) {
	defer op.Close()
	for op.Open(); op.Next(); {
		visit()
	}
}
