package core

import (
	"cmp"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// Tx is one state of the database. It serves one goroutine at a time.
//
// A record is the bytes that its set's [codec.Layout] describes. Record
// numbers start at 1, are stable, and are never used twice.
type Tx struct {
	// SkipForeignKeys turns off the checks and actions of SQL's foreign keys, but not of paths.
	SkipForeignKeys bool

	db      *Database
	View    *store.View
	Writer  *store.Tx // nil in a snapshot
	class   Class     // of the writer
	catalog *Catalog
	scratch []byte
	depth   int // of cascading foreign keys
}

func (tx *Tx) start() (*Tx, error) {
	if err := tx.loadCatalog(); err != nil {
		return nil, cmp.Or(err, tx.Close())
	}
	return tx, nil
}

// Catalog returns the definition of the database in this state.
func (tx *Tx) Catalog() *Catalog { return tx.catalog }

// Snapshot returns the present state, which later writes leave alone. The caller closes it.
func (tx *Tx) Snapshot() *Tx { return &Tx{db: tx.db, View: tx.View.Fork(), catalog: tx.catalog} }

// Close ends a snapshot, after its working sets.
func (tx *Tx) Close() error {
	if tx.Writer != nil {
		return tx.Writer.Rollback()
	}
	return tx.View.Close()
}

func (tx *Tx) commit() error { return tx.Writer.Commit(!tx.db.NoSync) }

// spill keeps the memory of a writer bounded. It is called between changes.
func (tx *Tx) spill() error {
	if tx.Writer == nil {
		return nil
	}
	return tx.Writer.Spill()
}

// point is a state that a writer can return to.
type point struct {
	mark    store.Mark
	catalog *Catalog
}

func (tx *Tx) here() point {
	if tx.Writer == nil {
		return point{}
	}
	return point{tx.Writer.Mark(), tx.catalog}
}

func (tx *Tx) returnTo(p point) {
	if tx.Writer != nil {
		tx.Writer.RollbackTo(p.mark)
		tx.catalog = p.catalog
	}
}

// forget ends a point.
func (tx *Tx) forget(p point) {
	if tx.Writer != nil {
		tx.Writer.Release(p.mark)
	}
}

// atomically undoes the writes of change if it fails.
func (tx *Tx) atomically(change func() error) error {
	if tx.Writer == nil {
		return dberr.Image(dberr.NoWriteAccess, dberr.ReadOnly, "Cannot execute statement in a READ ONLY transaction; begin one that may write")
	}
	if err := tx.spill(); err != nil {
		return err
	}
	start, succeeded := tx.here(), false
	defer func() {
		if !succeeded {
			tx.returnTo(start)
		}
		tx.forget(start)
	}()
	err := change()
	succeeded = err == nil
	return err
}

// Record returns the record with a number, or "" if there is none.
func (tx *Tx) Record(set *Set, number uint64) (string, error) {
	return tx.View.Record(set.Space, number)
}

// Records sets records[i] to the record with numbers[i]. It is faster than Record for each.
func (tx *Tx) Records(set *Set, numbers []uint64, records []string) error {
	return tx.View.Fetch(set.Space, numbers, records)
}

// Serial is the serial read: it returns the nearest record after a number,
// or before it if backward, and number 0 if there is none.
func (tx *Tx) Serial(set *Set, number uint64, backward bool) (uint64, string, error) {
	return tx.View.Adjacent(set.Space, number, store.Direction(backward))
}
