package session

import (
	"math"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/ddl"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/plan"
)

// write runs one atomic step in the writer's turn.
func (e *Execution) write(change func(*core.Tx) error) error {
	s := e.session
	err := s.checkWritable()
	if err == nil {
		err = s.joinTransaction(e.ctx, true)
	}
	if err == nil {
		span := core.Unbounded
		if s.caller.Tx == nil {
			span = spanOf(&e.step.Parsed, e.args)
		}
		err = s.caller.WriteWithin(e.ctx, span, func(tx *core.Tx) error {
			s.options.Client.TookTurn()
			tx.SkipForeignKeys = !s.settings.foreignKeyChecks
			return change(tx)
		})
	}
	if err != nil {
		e.Outcome = exec.Outcome{}
		return dberr.Place(err, e.step.Statement.Position())
	}
	return nil
}

// change runs INSERT, UPDATE or DELETE. What it reads is a snapshot, so it never meets its own writes.
func (e *Execution) change() error {
	err := e.write(func(tx *core.Tx) (err error) {
		in := exec.Inputs{Context: e.ctx, Tx: tx}
		if err := e.start(&e.step.Parsed, &in); err != nil {
			return err
		}
		if e.running.ReadsTx {
			e.snapshot = tx.Snapshot()
			in.Tx = e.snapshot
		}
		e.running.Start(&in)
		e.Outcome, err = e.running.Apply(tx)
		return err
	})
	if err != nil {
		return err
	}
	if s := e.session; e.Outcome.Generated {
		s.lastInsertID = e.Outcome.InsertID
	} else if s.idWasSet {
		e.Outcome.InsertID = s.lastInsertID
	}
	if e.Columns, e.rowsLeft = e.running.Columns, math.MaxInt64; e.Columns == nil {
		return e.release()
	}
	return e.running.Open()
}

// define runs a statement of package ddl, or loads an IMAGE schema.
func (e *Execution) define() error {
	s := e.session
	return e.write(func(tx *core.Tx) (err error) {
		if l, ok := e.step.Statement.(*loading); ok {
			return tx.Load(e.ctx, l.schema)
		}
		params, unset := s.bind(nil, e.step, e.args)
		if unset != nil {
			return dberr.New(dberr.BadArgument, "%s has no value; pass an argument of that name, or SET it", unset[0])
		}
		in := exec.Inputs{Context: e.ctx, Tx: tx, Params: params, Settings: s.caller.Settings(tx.Catalog()), WorkMemory: s.options.WorkMemory}
		e.Outcome.Affected, err = ddl.Run(e.ctx, tx, s.Class(), e.step.Statement, &plan.Definitions{Inputs: in, Host: s, Params: e.step.Params})
		return err
	})
}
