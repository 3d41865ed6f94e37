package engine

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Base is one caller's use of a database: its user class and its transaction.
// It serves one goroutine at a time.
type Base struct {
	db         *DB
	class      Class
	tx         *Tx // nil outside a transaction
	savepoints []savepoint
	control    control
}

type savepoint struct {
	name string
	point
}

// Connect returns a Base with the user class that a password selects, or the
// creator's if it is empty.
func (db *DB) Connect(password string) (*Base, error) {
	tx, err := db.read()
	if err != nil {
		return nil, err
	}
	class, err := tx.catalog.classOf(password)
	if err = cmp.Or(err, tx.Close()); err != nil {
		return nil, err
	}
	return &Base{db: db, class: class}, nil
}

// Class returns the user class.
func (b *Base) Class() Class { return b.class }

// Close rolls back any transaction.
func (b *Base) Close() error { return b.Rollback() }

// Reset readies the Base for another caller, as a pooled connection needs: it
// drops cursors, working sets, locks and what DBCONTROL set.
func (b *Base) Reset() error {
	b.control = control{}
	return nil
}

// InTransaction reports whether a transaction has begun and not ended.
func (b *Base) InTransaction() bool { return b.tx != nil }

// Begin starts a transaction. One that may write takes the writer's turn at
// once, so that it cannot fail later on a stale read.
func (b *Base) Begin(ctx context.Context, readOnly bool) (err error) {
	switch {
	case b.tx != nil:
		err = dberr.New(dberr.TransactionState, "a transaction is open already; end it first, or use a savepoint")
	case readOnly || b.db.options.ReadOnly:
		b.tx, err = b.db.read()
	default:
		b.tx, err = b.db.write(ctx)
	}
	return err
}

// Commit ends the transaction, if there is one, and returns when its writes are on disk.
func (b *Base) Commit() error {
	tx := b.tx
	if tx == nil || tx.writer == nil {
		return b.Rollback()
	}
	b.tx, b.savepoints = nil, nil
	return tx.commit()
}

// Rollback ends the transaction, if there is one, without its writes.
func (b *Base) Rollback() error {
	tx := b.tx
	if tx == nil {
		return nil
	}
	b.tx, b.savepoints = nil, nil
	return tx.Close()
}

// Savepoint names the present state of the transaction. It hides an earlier one of that name.
func (b *Base) Savepoint(name string) error {
	if b.tx == nil {
		return dberr.New(dberr.TransactionState, "a savepoint needs a transaction; begin one first")
	}
	b.savepoints = append(b.savepoints, savepoint{name, b.tx.here()})
	return nil
}

// RollbackTo undoes the writes since a savepoint, which it keeps.
func (b *Base) RollbackTo(name string) error {
	at, err := b.findSavepoint(name)
	if err == nil {
		b.tx.returnTo(b.savepoints[at].point)
		b.savepoints = b.savepoints[:at+1]
	}
	return err
}

// Release forgets a savepoint, and those after it.
func (b *Base) Release(name string) error {
	at, err := b.findSavepoint(name)
	if err == nil {
		b.savepoints = b.savepoints[:at]
	}
	return err
}

func (b *Base) findSavepoint(name string) (int, error) {
	for at, s := range slices.Backward(b.savepoints) {
		if strings.EqualFold(s.name, name) {
			return at, nil
		}
	}
	return 0, dberr.New(dberr.DoesNotExist, "SAVEPOINT %s does not exist", dberr.Quote(name))
}

// Snapshot returns the state that the caller sees now: that of its
// transaction, or else all that is committed. The caller closes it.
func (b *Base) Snapshot() (*Tx, error) {
	if b.tx != nil {
		return b.tx.Snapshot(), nil
	}
	return b.db.read()
}

// Write runs change as one atomic step of the transaction, or else as a
// transaction of its own. It is valid only until change returns.
func (b *Base) Write(ctx context.Context, change func(*Tx) error) error {
	if tx := b.tx; tx != nil {
		if b.db.options.ReadOnly {
			_, err := b.db.write(ctx)
			return err
		}
		err := tx.Atomically(func() error { return change(tx) })
		if tx.writer != nil && len(b.savepoints) == 0 {
			tx.writer.ForgetMarks()
		}
		return err
	}
	tx, err := b.db.write(ctx)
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
