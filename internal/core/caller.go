package core

import (
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// Caller is one user of a database, with its class and its transaction, which
// SQL and the DB… calls share. It serves one goroutine at a time.
type Caller struct {
	Calls
	DB    *Database
	Class Class

	Tx      *Tx  // nil outside a transaction
	Written bool // the transaction has writes
	Dynamic bool // DBXBEGIN began the transaction
	// Epoch moves on whenever the caller must see what is current: with its writes, locks and transactions.
	Epoch uint64

	spare      *Tx // a closed snapshot
	savepoints []savepoint
}

// Calls is what the DB… calls keep for a Caller: its locks, its place in each set, and what DBCONTROL set.
type Calls interface {
	// TakeTurn waits for the writer's turn, unless the writer waits for a lock of the caller's.
	TakeTurn(ctx context.Context, span Span) (*Tx, error)
	// ForgetCurrent follows a rollback, after which the number of a current record may go to another.
	ForgetCurrent()
	// Settings returns BTREEMODE1 and the wildcard as a catalog stores them, overlaid with the caller's DBCONTROL.
	Settings(c *Catalog) index.Settings
	// Reset drops all of it, and a transaction that DBXBEGIN left open, as a pooled connection needs.
	Reset() error
}

type savepoint struct {
	name string
	point
}

// InTransaction reports whether a transaction has begun and not ended.
func (c *Caller) InTransaction() bool { return c.Tx != nil }

// Begin starts a transaction. One that may write takes the writer's turn at
// once, so that it cannot fail later on a stale read.
func (c *Caller) Begin(ctx context.Context, readOnly bool) (err error) {
	switch {
	case c.Tx != nil:
		err = dberr.New(dberr.TransactionState, "a transaction is open already; end it first, or use a savepoint")
	case readOnly || c.DB.ReadOnly:
		c.Tx, err = c.DB.Read()
	default:
		c.Tx, err = c.TakeTurn(ctx, Unbounded)
	}
	c.Epoch++
	return err
}

// Commit ends the transaction, if there is one, and returns when its writes are on disk.
func (c *Caller) Commit() error {
	tx := c.Tx
	if tx == nil || tx.Writer == nil {
		return c.Rollback()
	}
	c.endTransaction()
	err := tx.commit()
	if err != nil {
		c.ForgetCurrent()
	}
	return err
}

func (c *Caller) endTransaction() {
	c.Tx, c.savepoints, c.Written, c.Dynamic = nil, nil, false, false
}

// Rollback ends the transaction, if there is one, without its writes.
func (c *Caller) Rollback() error {
	tx := c.Tx
	if tx == nil {
		return nil
	}
	if tx.Writer != nil {
		c.ForgetCurrent()
	}
	c.endTransaction()
	return tx.Close()
}

// Savepoint names the present state of the transaction. It hides an earlier one of that name.
func (c *Caller) Savepoint(name string) error {
	if c.Tx == nil {
		return dberr.New(dberr.TransactionState, "a savepoint needs a transaction; begin one first")
	}
	c.savepoints = append(c.savepoints, savepoint{name, c.Tx.here()})
	return nil
}

// RollbackTo undoes the writes since a savepoint, which it keeps.
func (c *Caller) RollbackTo(name string) error {
	at, err := c.FindSavepoint(name)
	if err == nil {
		c.Tx.returnTo(c.savepoints[at].point)
		c.keepSavepoints(at + 1)
		c.ForgetCurrent()
	}
	return err
}

// Release forgets a savepoint, and those after it.
func (c *Caller) Release(name string) error {
	at, err := c.FindSavepoint(name)
	if err == nil {
		c.keepSavepoints(at)
	}
	return err
}

func (c *Caller) keepSavepoints(n int) {
	for _, s := range c.savepoints[n:] {
		c.Tx.forget(s.point)
	}
	c.savepoints = c.savepoints[:n]
}

func (c *Caller) FindSavepoint(name string) (int, error) {
	for at, s := range slices.Backward(c.savepoints) {
		if strings.EqualFold(s.name, name) {
			return at, nil
		}
	}
	return 0, dberr.New(dberr.DoesNotExist, "SAVEPOINT %s does not exist", dberr.Quote(name))
}

// Snapshot returns the state that the caller sees now: that of its
// transaction, or else all that is committed. The caller closes it.
func (c *Caller) Snapshot() (*Tx, error) {
	if c.Tx != nil {
		return c.Tx.Snapshot(), nil
	}
	if spare := c.spare; spare != nil {
		c.spare = nil
		return c.DB.readIn(spare)
	}
	return c.DB.Read()
}

// Recycle closes a snapshot that nothing will use again, and keeps its memory for the next.
func (c *Caller) Recycle(snapshot *Tx) error {
	err := snapshot.Close()
	*snapshot.View, c.spare = store.View{}, snapshot
	return err
}

// Write runs change as one atomic step of the transaction, or else as a
// transaction of its own. It is valid only until change returns.
func (c *Caller) Write(ctx context.Context, change func(*Tx) error) error {
	return c.WriteWithin(ctx, Unbounded, change)
}

// WriteWithin is Write for a change whose span is known.
func (c *Caller) WriteWithin(ctx context.Context, span Span, change func(*Tx) error) error {
	c.Epoch++
	if tx := c.Tx; tx != nil {
		if c.DB.ReadOnly {
			_, err := c.TakeTurn(ctx, span)
			return err
		}
		err := tx.atomically(func() error { return change(tx) })
		c.Written = c.Written || err == nil
		return err
	}
	tx, err := c.TakeTurn(ctx, span)
	if err != nil {
		return err
	}
	committing := false
	defer func() {
		if !committing {
			_ = tx.Close() // the error or panic of change says more
		}
	}()
	if err := change(tx); err != nil {
		return err
	}
	committing = true
	return tx.commit()
}
