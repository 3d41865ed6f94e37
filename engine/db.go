package engine

import (
	"cmp"
	"time"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Memory is the path of a database that lives in memory until it is closed.
const Memory = ":memory:"

const (
	leastCacheBytes    = 1 << 20
	defaultCacheBytes  = 256 << 20
	defaultLockTimeout = 30 * time.Second
)

// Options configure [Open]. The zero Options are the safe defaults.
type Options struct {
	CacheBytes      int64          // at least 1 MB, or 0 for 256 MB; the first DB on a folder sets it
	NoSync          bool           // a commit does not wait for the disk, and a crash may lose the last ones
	ReadOnly        bool           // implies MustExist
	MustExist       bool           // an absent database is an error, and is not created
	LockTimeout     time.Duration  // the longest wait for the writer's turn or for a lock; 30 s if 0
	EnforceCapacity bool           // a set that has reached its CAPACITY takes no more entries
	Charset         schema.Charset // of the X and U items of a schema that is loaded
}

// completed checks the options, and fills in the defaults.
func (o Options) completed() (_ Options, err error) {
	o.CacheBytes, o.LockTimeout = cmp.Or(o.CacheBytes, defaultCacheBytes), cmp.Or(o.LockTimeout, defaultLockTimeout)
	switch {
	case o.CacheBytes < leastCacheBytes:
		err = dberr.New(dberr.BadOption, "CacheBytes is %d; give at least %d, or 0 for the default", o.CacheBytes, leastCacheBytes)
	case o.LockTimeout < 0:
		err = dberr.New(dberr.BadOption, "LockTimeout is %v; give a time above zero, or 0 for the default", o.LockTimeout)
	default:
		// The catalog keeps the character set for ever, so it must have its one spelling.
		o.Charset, err = value.ParseCharset(o.Charset.String())
	}
	return o, err
}

// DB is an open database. It is safe for concurrent use, and all DBs of a
// process on one folder share their data.
type DB struct {
	folder   *folder
	database core.Database
}

// Open opens the database in a folder, which it creates if it is absent.
func Open(path string, o Options) (*DB, error) {
	if path == "" {
		return nil, dberr.New(dberr.CannotOpen, "the path of the database is empty; name a folder, or %s", Memory)
	}
	o, err := o.completed()
	if err != nil {
		return nil, err
	}
	f, err := useFolder(path, o)
	if err != nil {
		return nil, err
	}
	return &DB{f, core.Database{
		Files: &f.Files, ReadOnly: o.ReadOnly, NoSync: o.NoSync, EnforceCapacity: o.EnforceCapacity, LockTimeout: o.LockTimeout, Charset: o.Charset,
	}}, nil
}

// Close refuses new transactions. Those that are open may finish.
func (db *DB) Close() error {
	if db.database.Closed.Swap(true) {
		return nil
	}
	return db.folder.release()
}
