// Package orms_test runs GORM, sqlx, bun, goose and golang-migrate, unmodified and
// with their MySQL dialects, on SQL tables and on IMAGE sets.
package orms_test

import (
	"database/sql"
	"os"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

func shopSchema() string { return string(check.Must(os.ReadFile("../testdata/shop.schema"))) }

// openShop opens an IMAGE database with the master CUSTOMERS and its detail ORDERS.
func openShop(t *testing.T) *sql.DB { return dbtest.Open(t, t.TempDir(), shopSchema()) }

// definitions returns the CREATE statement of every table.
func definitions(t *testing.T, db *sql.DB) (all []string) {
	t.Helper()
	for _, table := range dbtest.Lines(t, db, "SHOW TABLES") {
		all = append(all, dbtest.Lines(t, db, "SHOW CREATE TABLE `"+table+"`")...)
	}
	return all
}

func wantRows(t *testing.T, db dbtest.Querier, query string, want ...string) {
	t.Helper()
	check.Slice(t, dbtest.Lines(t, db, query), want)
}

func wantColumns(t *testing.T, db *sql.DB, table string, want ...string) {
	t.Helper()
	const query = "SELECT column_name FROM information_schema.columns WHERE table_name = ? ORDER BY ordinal_position"
	check.Slice(t, dbtest.Lines(t, db, query, table), want)
}
