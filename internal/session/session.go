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
	User       string // is what USER() gives
}

// Session serves one goroutine at a time, which may have several results open.
type Session struct {
	base    *engine.Base
	options Options
	id      int64
	scripts *simplelru.LRU[string, *Script]
	// generation changes with anything but the catalog that a compiled statement depends on.
	generation int

	settings  settings
	variables map[string]value.Value // the system variables that were set
	users     map[string]value.Value
	database  string
	began     beginning

	ctx          context.Context // of the statement that is running
	lastInsertID uint64
	idWasSet     bool // by LAST_INSERT_ID(x), in this statement
	hasLocks     bool

	rowCount, previousRowCount int64
}

var lastID atomic.Int64

// New connects to a database.
func New(db *engine.DB, o Options) (*Session, error) {
	base, err := db.Connect(o.Password)
	if err != nil {
		return nil, err
	}
	o.WorkMemory, o.User = cmp.Or(o.WorkMemory, defaultWorkMemory), cmp.Or(o.User, "dbfind")
	s := &Session{base: base, options: o, id: lastID.Add(1), variables: map[string]value.Value{}, users: map[string]value.Value{}}
	s.readSettings()
	s.scripts, err = simplelru.NewLRU[string, *Script](cachedScripts, nil)
	return s, err
}

// Base returns the session's use of the database, for the DB… calls.
func (s *Session) Base() *engine.Base { return s.base }

// Close rolls back any transaction, and frees the named locks.
func (s *Session) Close() error {
	s.releaseLocks()
	return cmp.Or(s.unlockTables(), s.base.Close())
}
