// Package differential_test gives generated joins, groups, windows and subqueries to
// dbfind and to SQLite, which must agree.
package differential_test

import (
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	_ "github.com/mattn/go-sqlite3"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

var seeds = flag.Uint64("seeds", 10, "how many databases to generate")

const queriesPerSeed = 100

func TestAnswersAreSQLites(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { compare(t, &generator{Rand: rand.New(rand.NewPCG(seed, 0))}) })
	}
}

func compare(t *testing.T, g *generator) {
	tables := g.tables()
	sqlite := check.Must(sql.Open("sqlite3", ":memory:?_case_sensitive_like=1"))
	defer func() { check.NoError(t, sqlite.Close()) }()
	sqlite.SetMaxOpenConns(1)
	dbtest.Exec(t, sqlite, strings.Join(tables, ";"))
	ours := map[string]*sql.DB{
		"in memory": dbtest.Open(t, ":memory:", tables...),
		"spilling":  dbtest.Open(t, ":memory:?work_memory=1KB", tables...),
	}
	withRows := 0
	for range queriesPerSeed {
		query := g.query(1 + g.IntN(2))
		answer := func(db *sql.DB) []string {
			rows := dbtest.Lines(t, db, query)
			if !isOrdered(query) {
				slices.Sort(rows)
			}
			return rows
		}
		want := answer(sqlite)
		for name, db := range ours {
			if got := answer(db); !slices.Equal(got, want) {
				t.Errorf("%s: %s\ngot  %d rows: %.400s\nwant %d rows: %.400s", name, query, len(got), strings.Join(got, "; "), len(want), strings.Join(want, "; "))
			}
		}
		withRows += min(len(want), 1)
	}
	if withRows < queriesPerSeed/3 {
		t.Errorf("only %d queries have rows, which proves little", withRows)
	}
}

// isOrdered reports whether the outermost query has ORDER BY, which comes only with LIMIT and OFFSET.
func isOrdered(query string) bool { return strings.HasSuffix(query[:len(query)-1], " OFFSET ") }
