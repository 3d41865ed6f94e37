package session

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// Execution is one run of a script, a statement at a time. The first error ends it.
type Execution struct {
	Columns []plan.Column // of the present statement; nil if it returns no rows
	Outcome exec.Outcome  // of the present statement

	session *Session
	ctx     context.Context
	left    []step
	args    []Arg
	// ownsTx is set if the script began the open transaction, which then must not outlive a failure.
	ownsTx bool

	step     *step
	running  *compiled
	snapshot *core.Tx
	current  context.Context // ctx, with any limit on the statement's time
	cancel   context.CancelFunc
	rowsLeft int64
}

// Start checks the arguments, and runs nothing yet. They must stay as they are until the first statement has begun.
func (e *Execution) Start(ctx context.Context, s *Session, script *Script, args []Arg) (err error) {
	*e = Execution{session: s, ctx: ctx}
	if e.args, err = script.arrange(args); err != nil {
		return err
	}
	if e.left = script.steps; len(e.left) > 1 {
		e.args = slices.Clone(e.args)
	}
	return nil
}

// HasStatement reports whether a statement is yet to be run.
func (e *Execution) HasStatement() bool { return len(e.left) > 0 }

// HasRows reports whether a statement that is yet to be run returns rows.
func (e *Execution) HasRows() bool {
	return slices.ContainsFunc(e.left, func(st step) bool { return returnsRows(st.Statement) })
}

func returnsRows(statement syntax.Statement) bool {
	switch x := statement.(type) {
	case *syntax.Query, *syntax.Show, *syntax.Explain:
		return true
	case *syntax.Insert:
		return x.Returning != nil
	case *syntax.Update:
		return x.Returning != nil
	case *syntax.Delete:
		return x.Returning != nil
	default:
		return false
	}
}

// NextStatement ends the present statement and runs the next: to its end, or to just before its first row.
func (e *Execution) NextStatement() (err error) {
	if err := e.EndStatement(); err != nil {
		return err
	}
	defer e.abortOn(&err)
	defer contain(&err)
	s := e.session
	e.step, e.left, e.Columns, e.Outcome = &e.left[0], e.left[1:], nil, exec.Outcome{}
	e.current, s.ctx, s.idWasSet, s.previousRowCount = e.ctx, e.ctx, false, s.rowCount
	if err := e.ctx.Err(); err != nil {
		return err
	}
	wasOpen := s.caller.InTransaction()
	err = e.dispatch()
	if _, isBegin := e.step.Statement.(*syntax.Begin); isBegin || !s.caller.InTransaction() {
		e.ownsTx = isBegin && (e.ownsTx || !wasOpen)
	}
	if s.rowCount = e.Outcome.Affected; e.Columns != nil {
		s.rowCount = -1
	}
	return err
}

func (e *Execution) dispatch() error {
	switch x := e.step.Statement.(type) {
	case *syntax.Query:
		if err := e.session.joinTransaction(e.ctx, x.Locking); err != nil {
			return err
		}
		return e.read(&e.step.Parsed, e.session.settings.selectLimit)
	case *syntax.Show, *syntax.Explain:
		return e.read(&e.step.Parsed, math.MaxInt64)
	case *syntax.Insert, *syntax.Update, *syntax.Delete:
		return e.change()
	case *syntax.Set:
		return e.set(x)
	case *syntax.Do:
		_, err := e.evaluate(x.At, x.Exprs)
		return err
	case *syntax.Kill:
		return dberr.Place(e.kill(x), x.Position())
	case *syntax.Backup:
		return dberr.Place(e.backup(x), x.Position())
	case *syntax.Use:
		return dberr.Place(e.session.Use(x.Database), x.Position())
	case *syntax.Begin, *syntax.Commit, *syntax.Rollback, *syntax.Savepoint, *syntax.LockTables:
		return dberr.Place(e.session.control(e.ctx, x), x.Position())
	default:
		return e.define()
	}
}

// start finds or compiles the plan of the present statement, and begins its execution on a state of the database.
func (e *Execution) start(parsed *syntax.Parsed, in *exec.Inputs) (err error) {
	s, c := e.session, e.step.idle
	if e.step.idle = nil; c == nil {
		c = &compiled{}
	}
	var unset []syntax.ParamName
	c.params, unset = s.bind(c.params[:0], e.step, e.args)
	in.Params, in.Settings, in.WorkMemory = c.params, s.caller.Settings(in.Tx.Catalog()), s.options.WorkMemory
	if c.Statement == nil || c.generation != s.generation || !c.IsValid(in.Tx) {
		if c.Statement, err = plan.Compile(in, s, parsed); err != nil {
			return err
		}
		c.generation = s.generation
	}
	for _, name := range unset {
		if !c.Assigns(name) {
			return dberr.At(parsed.Statement.Position(), dberr.BadArgument, "%s has no value; pass an argument of that name, or SET it", name)
		}
	}
	e.running = c
	return nil
}

func (e *Execution) read(parsed *syntax.Parsed, limit int64) (err error) {
	if most := e.session.settings.maxExecutionTime; most > 0 {
		e.current, e.cancel = context.WithTimeout(e.ctx, time.Duration(most)*time.Millisecond)
		e.session.ctx = e.current
	}
	in := exec.Inputs{Context: e.current}
	if e.snapshot, err = e.session.caller.Snapshot(); err != nil {
		return err
	}
	in.Tx = e.snapshot
	if err := e.start(parsed, &in); err != nil {
		return err
	}
	e.running.Start(&in)
	e.Columns, e.rowsLeft = e.running.Columns, limit
	return e.running.Open()
}

// NextRow returns the next row of the present statement, which is valid until the next call, or nil at the end.
func (e *Execution) NextRow() (row []value.Value, err error) {
	if e.running == nil {
		return nil, nil
	}
	defer e.abortOn(&err)
	defer contain(&err)
	if e.rowsLeft--; e.rowsLeft >= 0 {
		e.session.ctx = e.current
		row = e.running.Next()
	}
	if row == nil {
		return nil, e.EndStatement()
	}
	return row, nil
}

// EndStatement drops the rows that were not read. Without a further NextStatement it ends the execution.
func (e *Execution) EndStatement() (err error) {
	defer e.abortOn(&err)
	return e.release()
}

// Abandon ends the execution as if its present statement had failed with err, which it returns.
func (e *Execution) Abandon(err error) error {
	e.abortOn(&err)
	return err
}

func (e *Execution) release() (err error) {
	defer contain(&err)
	c, snapshot, cancel := e.running, e.snapshot, e.cancel
	if e.running, e.snapshot, e.cancel = nil, nil, nil; cancel != nil {
		defer cancel()
	}
	if snapshot != nil {
		defer func() { err = cmp.Or(err, e.session.caller.Recycle(snapshot)) }()
	}
	if c != nil {
		if err = c.End(); err == nil {
			clear(c.params)
			e.step.idle = c
		}
	}
	return err
}

func (e *Execution) abortOn(err *error) {
	if *err == nil {
		return
	}
	if errors.Is(*err, context.DeadlineExceeded) && e.ctx.Err() == nil && !dberr.Has(*err, dberr.TimeExceeded) {
		*err = dberr.New(dberr.TimeExceeded, "Query execution was interrupted, as it passed max_execution_time: %w", *err)
	}
	// The first error says more than any that it leads to. Its plan may be in any state.
	_ = e.release()
	if e.left, e.step.idle = nil, nil; e.ownsTx {
		_ = e.session.Rollback()
	}
}

// Finish runs the statements that are left, and returns what they all changed.
func (e *Execution) Finish() (total exec.Outcome, err error) {
	for err = e.EndStatement(); err == nil && e.HasStatement(); {
		for err = e.NextStatement(); err == nil && e.running != nil; {
			_, err = e.NextRow()
		}
		total.Affected, total.InsertID = total.Affected+e.Outcome.Affected, cmp.Or(e.Outcome.InsertID, total.InsertID)
	}
	return total, err
}

// contain turns a panic into the error of the statement, so that it does not take the program down.
func contain(err *error) {
	if caught := recover(); caught != nil {
		*err = dberr.Panic(caught)
	}
}
