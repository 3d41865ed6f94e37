package driver

import (
	"context"
	sqldriver "database/sql/driver"
	"sync"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

// connector gives the connections of one sql.DB one database, which it opens for the first.
type connector struct {
	config

	mu     sync.Mutex
	db     *engine.DB
	closed bool
}

// NewConnector returns the connector of a data source name, for [database/sql.OpenDB].
func NewConnector(dsn string) (sqldriver.Connector, error) {
	c, err := newConnector(dsn)
	if err != nil {
		return nil, err
	}
	return c, nil
}

func newConnector(dsn string) (*connector, error) {
	config, err := parseDSN(dsn)
	return &connector{config: config}, err
}

func (c *connector) Driver() sqldriver.Driver { return dbfindDriver{} }

func (c *connector) Connect(ctx context.Context) (sqldriver.Conn, error) {
	opened, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	return opened, nil
}

func (c *connector) connect(ctx context.Context) (*conn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	db, err := c.database()
	if err != nil {
		return nil, err
	}
	s, err := session.New(db, c.session)
	return &conn{session: s}, err
}

func (c *connector) database() (_ *engine.DB, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed {
		return nil, dberr.New(dberr.Closed, "the database is closed")
	}
	if c.db == nil {
		c.db, err = engine.Open(c.path, c.engine)
	}
	return c.db, err
}

// Close is called by that of sql.DB.
func (c *connector) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.closed = true; c.db == nil {
		return nil
	}
	return c.db.Close()
}
