// Package expr holds expressions whose names are resolved, and compiles them to closures.
//
// A compiled statement is a machine with its own state: a column reads its
// Source directly, so a subquery sees an outer row with no more ado. It serves
// one execution at a time, and any number in turn.
//
// An error is not returned but kept in the Env, and the expression is NULL.
// Every loop ends at the next Tick, so the first error is the statement's.
package expr

import (
	"context"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// Env is the state of one execution of a compiled statement.
type Env struct {
	Context context.Context
	Params  []value.Value
	Err     error

	epoch uint64
	now   time.Time
	ticks uint
}

// Start begins another execution, which forgets what the last one computed.
func (e *Env) Start(ctx context.Context, params []value.Value) {
	*e = Env{Context: ctx, Params: params, epoch: e.epoch + 1}
}

// Fail keeps the first error, and returns NULL.
func (e *Env) Fail(err error) value.Value {
	if e.Err == nil {
		e.Err = err
	}
	return value.Value{}
}

// Check returns v, or fails with an error at a place.
func (e *Env) Check(v value.Value, err error, at *dberr.Position) value.Value {
	if err != nil {
		return e.Fail(dberr.Place(err, *at))
	}
	return v
}

const ticksBetweenChecks = 256

// Tick reports whether a loop may go on.
func (e *Env) Tick() bool {
	if e.ticks++; e.ticks%ticksBetweenChecks == 0 {
		e.Fail(e.Context.Err())
	}
	return e.Err == nil
}

// Now returns the one time of the execution.
func (e *Env) Now() time.Time {
	if e.now.IsZero() {
		e.now = time.Now().UTC()
	}
	return e.now
}

// Memo marks something that is computed once for each execution.
type Memo struct{ epoch uint64 }

// IsStale reports true the first time that it is asked in an execution.
func (m *Memo) IsStale(e *Env) bool {
	stale := m.epoch != e.epoch
	m.epoch = e.epoch
	return stale
}
