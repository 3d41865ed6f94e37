package wire

import (
	"context"
	"errors"
	"slices"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/value"
)

func (c *connection) query(text string) error {
	script, err := c.session.Prepare(text)
	if err != nil {
		return err
	}
	// A client leaves this off so that injected text cannot add a statement.
	if script.Statements() > 1 && !c.can(mysql.CapabilityClientMultiStatements) {
		return dberr.New(dberr.Syntax, "the text has %d statements; send one at a time, or turn on the client's option for several", script.Statements())
	}
	return c.run(text, script, nil, appendTextRow)
}

// watched does work that shows in the process list, and that KILL and the query timeout can end.
func (c *connection) watched(text string, work func(context.Context) error) error {
	killable, interrupt := context.WithCancelCause(c.ctx)
	defer interrupt(nil)
	ctx, cancel := context.WithTimeout(killable, c.limits.Query)
	defer cancel()
	c.activity.set(text, interrupt)
	defer c.activity.set("", nil)
	switch err := work(ctx); {
	case err == nil || !errors.Is(err, ctx.Err()):
		return err
	case killable.Err() == nil:
		return dberr.New(dberr.TimeExceeded, "Query execution was interrupted, as it passed the server's query timeout of %v", c.limits.Query)
	default:
		return context.Cause(killable)
	}
}

// run sends a result for each statement of a script, up to the first error.
func (c *connection) run(text string, script *session.Script, args []session.Arg, format rowFormat) error {
	defer c.watchTurn()
	return c.watched(text, func(ctx context.Context) error {
		var e session.Execution
		if err := e.Start(ctx, c.session, script, args); err != nil {
			return err
		}
		if !e.HasStatement() {
			c.sendOK(0, 0, false)
		}
		for e.HasStatement() {
			err := e.NextStatement()
			if c.watchTurn(); err != nil {
				return err
			}
			if e.Columns == nil {
				c.sendChange(&e)
			} else if err := c.sendRows(&e, format); err != nil {
				return e.Abandon(err)
			}
		}
		return nil
	})
}

func (c *connection) sendChange(e *session.Execution) {
	affected := e.Outcome.Affected
	if !c.can(mysql.CapabilityClientFoundRows) {
		affected -= e.Outcome.Unchanged
	}
	c.sendOK(uint64(affected), e.Outcome.InsertID, e.HasStatement())
}

// sendRows holds one row at a time, and waits for the client when that falls behind.
func (c *connection) sendRows(e *session.Execution, format rowFormat) error {
	planned := e.Columns
	ahead, err := lookAhead(e)
	if err != nil {
		return err
	}
	columns := columnsOf(planned, ahead)
	c.out.send(appendLength(c.out.start(), uint64(len(columns))))
	c.sendColumns(columns)
	for {
		var row []value.Value
		if len(ahead) > 0 {
			row, ahead = ahead[0], ahead[1:]
		} else if row, err = e.NextRow(); row == nil {
			break
		}
		message, err := format(c.out.start(), columns, row)
		if err != nil {
			return err
		}
		if !c.out.send(message) {
			return errLeft
		}
	}
	if err == nil {
		c.sendEnd(e.HasStatement())
	}
	return err
}

// lookAhead reads the first rows if only the values tell the type of a column, as with SELECT ?.
func lookAhead(e *session.Execution) (rows [][]value.Value, err error) {
	const most = 64
	if !slices.ContainsFunc(e.Columns, func(c plan.Column) bool { return c.Kind == value.Null }) {
		return nil, nil
	}
	for len(rows) < most {
		row, err := e.NextRow()
		if row == nil {
			return rows, err
		}
		rows = append(rows, slices.Clone(row))
	}
	return rows, nil
}
