// Package shell runs scripts and the interactive shell: SQL statements, IMAGE schemas and dot commands.
package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
)

// Shell runs text in one session.
type Shell struct {
	Session *session.Session
	Out     io.Writer // takes rows, and nothing else
	Notes   io.Writer
	Render  render.Options
	Timing  bool  // each statement is followed by its rows and time
	Changed int64 // counts the rows that statements have changed

	atPrompt bool
}

// Script runs all of a script, and stops at the first error.
// A transaction that the script leaves open is an error too, for the script may have been cut off.
func (sh *Shell) Script(ctx context.Context, r io.Reader) error {
	wasOpen := sh.Session.Caller().InTransaction()
	if err := sh.run(ctx, r); err != nil && !errors.Is(err, errQuit) {
		return err
	}
	if !wasOpen && sh.Session.HasTurn() {
		return cmp.Or(sh.Session.Rollback(), errors.New("the script ends inside a transaction, which is rolled back; end it with COMMIT"))
	}
	return nil
}

func (sh *Shell) run(ctx context.Context, r io.Reader) error {
	for s := newScript(r); ; {
		p, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if p.isCommand() {
			err = sh.command(ctx, p)
		} else {
			err = sh.statement(ctx, p)
		}
		if err != nil {
			return pointAt(err, p)
		}
	}
}

func (sh *Shell) statement(ctx context.Context, p piece) error {
	began := time.Now()
	parsed, err := session.Parse(p.text, p.start)
	if err != nil {
		return err
	}
	var e session.Execution
	if err := e.Start(ctx, sh.Session, parsed, nil); err != nil || !e.HasStatement() {
		return err
	}
	if err := e.NextStatement(); err != nil {
		return err
	}
	summary := "Done"
	if sh.Changed += e.Outcome.Affected; e.Columns != nil {
		rows, err := Print(&e, func(columns []render.Column) render.Writer { return render.New(sh.Out, columns, sh.Render) })
		if summary = render.Count(rows, "row"); err != nil {
			return err
		}
	} else if e.Outcome.Affected > 0 {
		summary = render.Count(e.Outcome.Affected, "row") + " changed"
	}
	if sh.Timing {
		sh.note("%s in %s", summary, rounded(time.Since(began)))
	}
	return nil
}

// Print writes the rows of the present statement. It starts no output for one that fails at once.
func Print(e *session.Execution, start func([]render.Column) render.Writer) (rows int64, err error) {
	columns := make([]render.Column, len(e.Columns))
	for i, c := range e.Columns {
		columns[i] = render.Column{Name: c.Name, Type: c.Type}
	}
	row, err := e.NextRow()
	if err != nil {
		return 0, err
	}
	out := start(columns)
	for ; row != nil && err == nil; rows++ {
		if err = out.Row(row); err == nil {
			row, err = e.NextRow()
		}
	}
	return rows, cmp.Or(err, e.EndStatement(), out.Close())
}

func rounded(d time.Duration) time.Duration {
	unit := time.Microsecond
	for d >= 1000*unit {
		unit *= 10
	}
	return d.Round(unit)
}

func (sh *Shell) note(format string, args ...any) {
	_, _ = fmt.Fprintf(sh.Notes, format+"\n", args...) // there is nowhere else to say so
}
