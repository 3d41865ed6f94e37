package core

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Files is what every Database on one folder shares.
type Files struct {
	Store *store.Store
	Name  string // of the folder

	catalogs catalogCache
}

// Database is one opening of a folder, with the options that its transactions keep to. It is safe for concurrent use.
type Database struct {
	Files                             *Files
	ReadOnly, NoSync, EnforceCapacity bool
	LockTimeout                       time.Duration
	Charset                           schema.Charset
	Closed                            atomic.Bool
}

func (db *Database) CheckOpen() error {
	if db.Closed.Load() {
		return dberr.New(dberr.Closed, "the database is closed")
	}
	return nil
}

// Read starts a transaction on all that is durable.
func (db *Database) Read() (*Tx, error) { return db.readIn(&Tx{View: new(store.View)}) }

func (db *Database) readIn(tx *Tx) (*Tx, error) {
	if err := db.CheckOpen(); err != nil {
		return nil, err
	}
	view, err := db.Files.Store.ReadIn(tx.View)
	if err != nil {
		return nil, err
	}
	*tx = Tx{db: db, View: view}
	return tx.start()
}

// Span is how long a writer may keep its turn.
type Span int

const (
	// Unbounded is any time.
	Unbounded Span = iota
	// Brief is that of adding one small entry. Such writers commit together, so each must wait for nothing.
	Brief
)

// SpanOfEntry returns the span of adding an entry with some bytes of text, each word of which may go into an index.
func SpanOfEntry(bytes int) Span {
	if bytes > 16<<10 {
		return Unbounded
	}
	return Brief
}

// Write waits for the writer's turn.
func (db *Database) Write(ctx context.Context, class Class, span Span) (*Tx, error) {
	if db.ReadOnly {
		return nil, dberr.Image(dberr.NoWriteAccess, dberr.ReadOnly, "the database is open read-only; open it without that option to write")
	}
	if err := db.CheckOpen(); err != nil {
		return nil, err
	}
	begin := db.Files.Store.Write
	if span == Brief {
		begin = db.Files.Store.WriteBriefly
	}
	writer, err := begin(ctx, db.LockTimeout)
	if err != nil {
		return nil, err
	}
	return (&Tx{db: db, View: writer.View, Writer: writer, class: class}).start()
}
