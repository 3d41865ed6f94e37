package definition

import (
	"database/sql"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/conformance/internal/script"
	"github.com/dbfind/dbfind/internal/check"
)

func TestScripts(t *testing.T) { script.Run(t, "testdata") }

type database struct {
	*sql.DB
	t *testing.T
}

func open(t *testing.T, scripts ...string) database {
	return database{dbtest.Open(t, ":memory:", scripts...), t}
}

func (db database) run(statement string, args ...any) {
	db.t.Helper()
	dbtest.Exec(db.t, db, statement, args...)
}

func (db database) rows(query string) []string {
	db.t.Helper()
	return dbtest.Lines(db.t, db, query)
}

func (db database) showCreate(table string) string {
	db.t.Helper()
	var name, statement string
	check.NoError(db.t, db.QueryRow("SHOW CREATE TABLE "+table).Scan(&name, &statement))
	return statement
}
