package store

import (
	"errors"
	"fmt"
	"sync"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// pebbleFormat is pinned, so that a newer Pebble does not change users' files.
const pebbleFormat = pebble.FormatValueSeparation

// Options configure Open.
type Options struct {
	CacheBytes int64 // shared by the page cache and Pebble's block cache
	MustExist  bool
}

// Store is an open database folder. It is safe for concurrent use.
//
// Each commit makes a version. The next writer starts from the newest one at
// once, so that commits share a sync; readers get the newest durable one.
type Store struct {
	db       *pebble.DB
	pages    *pageCache
	inMemory bool
	turn     chan struct{} // holds a token while there is a writer; Go serves waiters in order

	mu      sync.Mutex
	newest  *version
	durable *version
	views   int   // that are open; after Close, Pebble closes with the last
	failure error // why no more writes are taken
	closed  bool
}

// version is the database as one commit left it.
type version struct {
	number     uint64
	snapshot   *pebble.Snapshot
	settled    chan struct{} // closed when the commit is on disk, or has failed
	references int
}

// Open opens the database in an existing folder, or starts one if the folder is empty.
func Open(dir string, o Options) (*Store, error) { return open(vfs.Default, dir, o, false) }

// OpenMemory starts a database that lives in memory until it is closed.
func OpenMemory(o Options) (*Store, error) { return open(vfs.NewMem(), "", o, true) }

func open(files vfs.FS, dir string, o Options, inMemory bool) (*Store, error) {
	if err := claimFolder(files, dir, o.MustExist); err != nil {
		return nil, openError(dir, err)
	}
	db, err := pebble.Open(dir, &pebble.Options{
		FS:                 files,
		FormatMajorVersion: pebbleFormat,
		CacheSize:          o.CacheBytes / 2,
		MemTableSize:       uint64(min(max(o.CacheBytes/8, 1<<20), 64<<20)),
		DisableWAL:         inMemory,
		Logger:             quietLogger{},
	})
	if err != nil {
		return nil, openError(dir, err)
	}
	s := &Store{db: db, pages: newPageCache(o.CacheBytes / 2), inMemory: inMemory, turn: make(chan struct{}, 1)}
	s.newest = &version{snapshot: db.NewSnapshot(), settled: make(chan struct{}), references: 2}
	s.durable = s.newest
	close(s.newest.settled)
	return s, nil
}

func openError(dir string, err error) error {
	if _, ours := errors.AsType[*dberr.Error](err); ours {
		return err
	}
	if errors.Is(err, syscall.EAGAIN) {
		return dberr.New(dberr.InUse, "%s is in use by another process; close it there first", dir)
	}
	return dberr.New(dberr.CannotOpen, "cannot open %s: %w", dir, err)
}

func storageError(err error) error {
	if err == nil {
		return nil
	}
	return dberr.New(dberr.Storage, "storage failed: %w", err)
}

// Close refuses new transactions. The files close once the open ones have ended.
func (s *Store) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	s.closed = true
	return s.closeIfIdle()
}

// Reopen takes back a Close that is still waiting for transactions, and reports whether it could.
func (s *Store) Reopen() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = s.db == nil
	return !s.closed
}

// IsClosed reports whether the files are closed.
func (s *Store) IsClosed() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.db == nil
}

// closeIfIdle needs s.mu.
func (s *Store) closeIfIdle() error {
	if !s.closed || s.views > 0 {
		return nil
	}
	err := errors.Join(s.releaseLocked(s.newest), s.releaseLocked(s.durable), storageError(s.db.Close()))
	s.db = nil
	return err
}

// Read returns a view of all that is durable. It never waits for a writer.
func (s *Store) Read() (*View, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.viewOf(s.durable)
}

// viewOf needs s.mu.
func (s *Store) viewOf(v *version) (*View, error) {
	if s.closed {
		return nil, dberr.New(dberr.Closed, "the database is closed")
	}
	v.references++
	s.views++
	return &View{store: s, version: v}, nil
}

func (s *Store) release(v *version) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.releaseLocked(v)
}

func (s *Store) releaseLocked(v *version) error {
	if v.references--; v.references > 0 {
		return nil
	}
	return storageError(v.snapshot.Close())
}

// advance makes v the version in slot, unless a later one is there.
func (s *Store) advance(slot **version, v *version) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	old := *slot
	if old.number > v.number {
		return nil
	}
	v.references++
	*slot = v
	return s.releaseLocked(old)
}

// quietLogger keeps Pebble off the host program's standard error, and from ending it.
type quietLogger struct{}

func (quietLogger) Infof(string, ...any)  {}
func (quietLogger) Errorf(string, ...any) {}

// Fatalf must not return: Pebble would go on as if the write had succeeded.
func (quietLogger) Fatalf(format string, args ...any) { panic(fmt.Errorf(format, args...)) }
