package driver

import (
	"context"
	sqldriver "database/sql/driver"

	"github.com/dbfind/dbfind/internal/session"
)

type stmt struct {
	conn   *conn
	script *session.Script
}

// NumInput leaves the check to the session, which knows of named arguments.
func (stmt) NumInput() int { return -1 }

func (stmt) Close() error { return nil }

func (s stmt) start(ctx context.Context, e *session.Execution, args []sqldriver.NamedValue) error {
	c := s.conn
	c.args = c.args[:0]
	for i := range args {
		v, err := fromGo(&args[i])
		if err != nil {
			return err
		}
		c.args = append(c.args, session.Arg{Name: args[i].Name, Value: v})
	}
	return e.Start(ctx, c.session, s.script, c.args)
}

func (s stmt) ExecContext(ctx context.Context, args []sqldriver.NamedValue) (sqldriver.Result, error) {
	var e session.Execution
	if err := s.start(ctx, &e, args); err != nil {
		return nil, err
	}
	total, err := e.Finish()
	if err != nil {
		return nil, err
	}
	return result{total.Affected, int64(total.InsertID)}, nil
}

func (s stmt) QueryContext(ctx context.Context, args []sqldriver.NamedValue) (sqldriver.Rows, error) {
	r := &rows{execution: s.conn.spare, conn: s.conn}
	if s.conn.spare = nil; r.execution == nil {
		r.execution = new(session.Execution)
	}
	err := s.start(ctx, r.execution, args)
	if err == nil {
		err = r.advance()
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (s stmt) Exec(args []sqldriver.Value) (sqldriver.Result, error) {
	return s.ExecContext(context.Background(), numbered(args))
}

func (s stmt) Query(args []sqldriver.Value) (sqldriver.Rows, error) {
	return s.QueryContext(context.Background(), numbered(args))
}

func numbered(args []sqldriver.Value) []sqldriver.NamedValue {
	named := make([]sqldriver.NamedValue, len(args))
	for i, v := range args {
		named[i] = sqldriver.NamedValue{Ordinal: i + 1, Value: v}
	}
	return named
}

type result struct{ affected, insertID int64 }

func (r result) LastInsertId() (int64, error) { return r.insertID, nil }

func (r result) RowsAffected() (int64, error) { return r.affected, nil }
