package engine

import (
	"cmp"

	"github.com/dbfind/dbfind/internal/core"
)

// Base is one caller's use of a database: its user class, its transaction, its
// locks and its place in each set. It serves one goroutine at a time.
//
// The methods whose names start with DB are IMAGE's. Each but [Base.DBSchema]
// returns a [Status], and an error unless the condition is 0. Transactions are
// those of [Base.DBXBegin]; outside one, each write commits by itself.
type Base struct {
	db     *DB
	caller core.Caller

	mode      int // of DBOPEN; 0 after Connect
	closed    bool
	control   control
	locks     []lock
	positions map[uint32]*position // by the ID of the set
	cursors   map[*Cursor]bool
}

// Connect returns a Base with the user class that a password selects, or the
// creator's if it is empty.
func (db *DB) Connect(password string) (*Base, error) {
	tx, err := db.database.Read()
	if err != nil {
		return nil, err
	}
	class, err := tx.Catalog().ClassOf(password)
	if err = cmp.Or(err, tx.Close()); err != nil {
		return nil, err
	}
	b := &Base{db: db}
	b.caller = core.Caller{Calls: calls{b}, DB: &db.database, Class: class}
	return b, nil
}

// Class returns the user class.
func (b *Base) Class() Class { return Class(b.caller.Class) }

// Close rolls back any transaction, and gives up all that the Base holds.
func (b *Base) Close() error {
	err := cmp.Or(b.caller.Rollback(), b.reset())
	if b.mode != 0 {
		b.db.folder.locks.leave(b)
	}
	b.closed = true
	return err
}

// reset readies the Base for another caller, as a pooled connection needs: it
// drops cursors, working sets, locks, what DBCONTROL set, and a transaction
// that DBXBEGIN left open.
func (b *Base) reset() (err error) {
	if b.caller.Dynamic {
		err = b.caller.Rollback()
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
