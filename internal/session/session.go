// Package session is one SQL connection: its transaction, its variables and
// the statements that it has compiled. The driver and the server are thin
// adapters over it.
package session

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/value"
)

const (
	defaultWorkMemory = 64 << 20
	cachedScripts     = 256
)

// Options configure a session.
type Options struct {
	Password   string // selects the user class
	WorkMemory int64  // that a statement sorts, groups and joins in; 64 MB if 0
	ReadOnly   bool
	NoFiles    bool   // every statement that would read or write a file of this machine is refused
	Client     Client // nil unless a server made the session
}

// Session serves one goroutine at a time, which may have several results open.
type Session struct {
	db      *engine.DB
	base    *engine.Base
	caller  *core.Caller
	options Options
	scripts *simplelru.LRU[string, *Script]
	// generation changes with anything but the catalog that a compiled statement depends on.
	generation int

	settings  settings
	variables map[string]value.Value // the system variables that were set
	users     map[string]value.Value
	database  string
	began     beginning
	whole     whole
	writes    bool // the latest transaction took the writer's turn

	ctx          context.Context // of the statement that is running
	lastInsertID uint64
	idWasSet     bool // by LAST_INSERT_ID(x), in this statement
	hasLocks     bool

	rowCount, previousRowCount int64
}

var lastID atomic.Int64

// NewID returns a number that no other connection of the process has.
func NewID() int64 { return lastID.Add(1) }

// New connects to a database.
func New(db *engine.DB, o Options) (*Session, error) {
	base, err := db.Connect(o.Password)
	if err != nil {
		return nil, err
	}
	if o.WorkMemory = cmp.Or(o.WorkMemory, defaultWorkMemory); o.Client == nil {
		o.Client = embedded(NewID())
	}
	s := &Session{db: db, base: base, caller: engine.CallerOf(base), options: o, variables: map[string]value.Value{}, users: map[string]value.Value{}}
	s.readSettings()
	s.scripts, err = simplelru.NewLRU[string, *Script](cachedScripts, nil)
	return s, err
}

// Origin returns what the session was made from, so that a server can make others like it.
func (s *Session) Origin() (*engine.DB, Options) { return s.db, s.options }

// Base returns the session's use of the database, for the DB… calls.
func (s *Session) Base() *engine.Base { return s.base }

// Caller returns the transaction that SQL and the DB… calls share.
func (s *Session) Caller() *core.Caller { return s.caller }

// Close rolls back any transaction, and frees the named locks.
func (s *Session) Close() error {
	s.releaseLocks()
	return cmp.Or(s.unlockTables(), s.base.Close())
}
