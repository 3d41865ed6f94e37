package driver

import (
	"cmp"
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"io"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

type conn struct {
	session *session.Session
	args    []session.Arg
	values  converter
	spare   *session.Execution
	owned   io.Closer // the database, if it is this connection's alone
}

var _ interface {
	sqldriver.ConnBeginTx
	sqldriver.ConnPrepareContext
	sqldriver.ExecerContext
	sqldriver.QueryerContext
	sqldriver.NamedValueChecker
	sqldriver.SessionResetter
	sqldriver.Validator
} = (*conn)(nil)

func (c *conn) Prepare(text string) (sqldriver.Stmt, error) {
	return c.PrepareContext(context.Background(), text)
}

func (c *conn) PrepareContext(_ context.Context, text string) (sqldriver.Stmt, error) {
	script, err := c.session.Prepare(text)
	if err != nil {
		return nil, err
	}
	return stmt{c, script}, nil
}

func (c *conn) ExecContext(ctx context.Context, text string, args []sqldriver.NamedValue) (sqldriver.Result, error) {
	script, err := c.session.Prepare(text)
	if err != nil {
		return nil, err
	}
	return stmt{c, script}.ExecContext(ctx, args)
}

func (c *conn) QueryContext(ctx context.Context, text string, args []sqldriver.NamedValue) (sqldriver.Rows, error) {
	script, err := c.session.Prepare(text)
	if err != nil {
		return nil, err
	}
	return stmt{c, script}.QueryContext(ctx, args)
}

func (c *conn) Begin() (sqldriver.Tx, error) {
	return c.BeginTx(context.Background(), sqldriver.TxOptions{})
}

// BeginTx takes any standard isolation level, since a serializable transaction satisfies them all.
func (c *conn) BeginTx(ctx context.Context, o sqldriver.TxOptions) (sqldriver.Tx, error) {
	if level := sql.IsolationLevel(o.Isolation); level > sql.LevelLinearizable || level < sql.LevelDefault {
		return nil, dberr.New(dberr.Unsupported, "the isolation level %d is not supported; every transaction is serializable", level)
	}
	if err := c.session.Begin(ctx, o.ReadOnly); err != nil {
		return nil, err
	}
	return c.session, nil
}

// ResetSession has nothing left to do, but without it database/sql drops the connection of a cancelled transaction.
func (c *conn) ResetSession(context.Context) error { return nil }

// IsValid is called as the connection returns to the pool, where it must not keep the locks of DBLOCK.
func (c *conn) IsValid() bool { return c.session.Caller().Reset() == nil }

// Session is how package server finds the database of a sql.DB.
func (c *conn) Session() *session.Session { return c.session }

func (c *conn) Close() error {
	err := c.session.Close()
	if c.owned != nil {
		err = cmp.Or(err, c.owned.Close())
	}
	return err
}
