// Package driver registers dbfind with database/sql:
//
//	import _ "github.com/dbfind/dbfind/driver"
//
//	db, err := sql.Open("dbfind", "data/orders?cache=512MB")
//
// The data source name is the path of a folder, which is created if it is
// absent, or ":memory:". Options may follow it, spelled as in a URL's query:
//
//	cache=256MB        memory for records and indexes
//	work_memory=64MB   memory of one statement for sorts, groups and joins, which spill to disk past it
//	sync=on            off returns from a commit before it is on disk
//	readonly=false     true refuses writes, and creates nothing
//	password=          selects an IMAGE user class; without one, the creator's access
//	lock_timeout=30s   the longest wait for the writer's turn
//	charset=utf8       of the X and U items of a schema that is loaded: utf8, roman8 or latin1
//	capacity=ignore    enforce refuses entries past a set's CAPACITY
//
// The SQL dialect is MySQL 8's. Exec also takes an IMAGE schema.
package driver

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
)

func init() { sql.Register("dbfind", dbfindDriver{}) }

// Error is every failure of a statement, other than that of its context. It is
// returned by pointer, and is the same type as [engine.Error]. Its fields are:
//
//	Number     MySQL's error number, a uint16 of its own type
//	SQLState   five characters, such as "23000"
//	Condition  IMAGE's condition, or 0
//	Set, Item  the set or table, and the item, column or index, where they are known
//	Line       the place in a statement or schema, from 1, or 0
//	Column     the same, in characters
//	Message    the cause, and what to do
//
// errors.Is matches its Condition, and the failure of the system that led to it.
// errors.As also accepts a *MySQLError of github.com/go-sql-driver/mysql.
type Error = dberr.Error

type dbfindDriver struct{}

func (dbfindDriver) OpenConnector(dsn string) (sqldriver.Connector, error) { return NewConnector(dsn) }

// Open serves wrappers that know nothing of connectors. Its connection has the database to itself.
func (dbfindDriver) Open(dsn string) (sqldriver.Conn, error) {
	owner, err := newConnector(dsn)
	if err != nil {
		return nil, err
	}
	c, err := owner.connect(context.Background())
	if err != nil {
		return nil, errors.Join(err, owner.Close())
	}
	c.owned = owner
	return c, nil
}

// WithBase calls use with the connection's side of the IMAGE database, for
// DBFIND, DBGET and the other calls. They are inside any transaction that was
// begun on the connection. The Base is valid only until use returns, but its
// working sets, cursors and locks last until c is closed, which also undoes a
// DBXBEGIN that is still open.
func WithBase(c *sql.Conn, use func(*engine.Base) error) error {
	return c.Raw(func(raw any) error {
		own, ok := raw.(*conn)
		if !ok {
			return dberr.New(dberr.BadArgument, "the connection is a %T, and not one of dbfind", raw)
		}
		return use(own.session.Base())
	})
}
