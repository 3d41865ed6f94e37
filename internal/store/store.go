package store

import (
	"cmp"
	"sync"

	"github.com/cockroachdb/pebble/v2"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Store is an open database folder. It is safe for concurrent use.
//
// Each commit makes a version. The next writer starts from the newest one at
// once, so that commits share a sync; readers get the newest durable one.
type Store struct {
	db       *pebble.DB
	dir      string
	files    *guard
	lock     *pebble.Lock
	cache    *cache
	shortcut *shortcut
	inMemory bool
	opened   uint64 // the version that Open found

	noteBudget    int // the part of the cache that the leaves' notes may take
	pendingBudget int // what a transaction keeps in memory

	turn     chan struct{} // holds a token while there is a writer; Go serves waiters in order
	versions uint64        // made so far; the writer's
	sequence uint64        // Pebble's number for the last write since Open; the writer's
	convoy   *convoy       // that is waiting; the writer's
	unpaced  int           // bytes written since the last look at Pebble's backlog; the writer's

	mu      sync.Mutex
	newest  *version
	durable *version
	views   int // that are open; after Close, Pebble closes with the last
	closed  bool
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
	return cmp.Or(s.stop(), storageError(s.lock.Close()))
}

// stop closes Pebble. A disk that has failed is an error only if there were commits, of which the unsynced may be lost.
func (s *Store) stop() (err error) {
	hadCommits := s.durable.number != s.opened
	s.durable.release()
	last := &Tx{View: &View{store: s, version: s.newest}}
	if !s.inMemory && s.files.failure() == nil {
		err = cmp.Or(last.sweepToRest(), s.flush())
	}
	last.version.release()
	s.shortcut.close()
	if err = cmp.Or(err, storageError(s.db.Close()), storageError(s.files.witness.close())); !s.inMemory && err == nil && s.files.failure() == nil {
		err = storageError(seal(s.files, s.dir))
	}
	s.db, s.newest, s.durable, s.cache, s.shortcut = nil, nil, nil, nil, nil
	if cause := s.files.cause(); cause != nil {
		if err = storageError(cause); !hadCommits {
			err = nil
		}
	}
	return err
}

// flush moves all that is in the log into tables, whose damage cannot be taken for a write that a crash tore.
func (s *Store) flush() error {
	flushed, err := s.db.AsyncFlush()
	if err != nil {
		return storageError(err)
	}
	select {
	case <-flushed:
	case <-s.files.failed:
	}
	return s.files.failure()
}

// Read returns a view of all that is durable. It never waits for a writer.
func (s *Store) Read() (*View, error) { return s.ReadIn(new(View)) }

// ReadIn is Read in the memory of a view that is new or closed.
func (s *Store) ReadIn(view *View) (*View, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.viewOf(s.durable, view)
}

// viewOf needs s.mu.
func (s *Store) viewOf(v *version, view *View) (*View, error) {
	if s.closed {
		return nil, dberr.New(dberr.Closed, "the database is closed")
	}
	s.views++
	*view = View{store: s, version: v.hold()}
	return view, nil
}

// advance makes v the version in a slot.
func (s *Store) advance(slot **version, v *version) {
	s.mu.Lock()
	old := *slot
	*slot = v.hold()
	s.mu.Unlock()
	old.release()
}
