package engine

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Base is one caller's use of a database: its user class, its transaction, its
// locks and its place in each set. It serves one goroutine at a time.
//
// The methods whose names start with DB are IMAGE's calls. Each returns a
// [Status], and an error unless the condition is 0.
type Base struct {
	db         *DB
	class      Class
	tx         *Tx // nil outside a transaction
	savepoints []savepoint
	written    bool // the transaction has writes

	// The rest belongs to the DB… calls.
	mode      int // of DBOPEN; 0 after Connect
	closed    bool
	control   control
	locks     []lock
	positions map[uint32]*position // by the ID of the set
	cursors   map[*Cursor]bool
	dynamic   bool // DBXBEGIN began the transaction
	// epoch moves on whenever the caller must see what is current: with its writes, locks and transactions.
	epoch uint64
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

// Close rolls back any transaction, and gives up all that the Base holds.
func (b *Base) Close() error {
	err := cmp.Or(b.Rollback(), b.Reset())
	if b.mode != 0 {
		b.db.folder.locks.leave(b)
	}
	b.closed = true
	return err
}

// Reset readies the Base for another caller, as a pooled connection needs: it
// drops cursors, working sets, locks, what DBCONTROL set, and a transaction
// that DBXBEGIN left open.
func (b *Base) Reset() (err error) {
	if b.dynamic {
		err = b.Rollback()
	}
	for _, p := range b.positions {
		err = cmp.Or(err, p.rewind())
	}
	for c := range b.cursors {
		err = cmp.Or(err, c.Close())
	}
	b.unlock()
	b.positions, b.control = nil, control{}
	b.closed = b.closed && b.mode != 0 // a caller may have closed a base that it had only borrowed
	return err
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
		b.tx, err = b.takeTurn(ctx)
	}
	b.epoch++
	return err
}

// Commit ends the transaction, if there is one, and returns when its writes are on disk.
func (b *Base) Commit() error {
	tx := b.tx
	if tx == nil || tx.writer == nil {
		return b.Rollback()
	}
	b.endTransaction()
	err := tx.commit()
	if err != nil {
		b.forgetCurrent()
	}
	return err
}

func (b *Base) endTransaction() {
	b.tx, b.savepoints, b.written, b.dynamic = nil, nil, false, false
}

// Rollback ends the transaction, if there is one, without its writes.
func (b *Base) Rollback() error {
	tx := b.tx
	if tx == nil {
		return nil
	}
	if tx.writer != nil {
		b.forgetCurrent()
	}
	b.endTransaction()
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
		b.keepSavepoints(at + 1)
		b.forgetCurrent()
	}
	return err
}

// Release forgets a savepoint, and those after it.
func (b *Base) Release(name string) error {
	at, err := b.findSavepoint(name)
	if err == nil {
		b.keepSavepoints(at)
	}
	return err
}

func (b *Base) keepSavepoints(n int) {
	for _, s := range b.savepoints[n:] {
		b.tx.forget(s.point)
	}
	b.savepoints = b.savepoints[:n]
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
	b.epoch++
	if tx := b.tx; tx != nil {
		if b.db.options.ReadOnly {
			_, err := b.takeTurn(ctx)
			return err
		}
		err := tx.atomically(func() error { return change(tx) })
		b.written = b.written || err == nil
		return err
	}
	tx, err := b.takeTurn(ctx)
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
