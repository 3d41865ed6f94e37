package engine

import (
	"database/sql"
	"database/sql/driver"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
)

type unasked struct{}

func (unasked) Value() (driver.Value, error) { panic("a Valuer was asked before the writer's turn") }

func TestOnlyAPutThatCannotWaitIsBrief(t *testing.T) {
	f := open(t, t.TempDir(), Options{}, `BEGIN DATA BASE S; ITEMS: K, X4; V, X4;
		SETS: NAME: D, DETAIL; ENTRY: K, V; CAPACITY: 20; END.`)
	text, long := "a", strings.Repeat("a", 9000)
	type row struct {
		K string
		V unasked
	}
	for name, c := range map[string]struct {
		list   string
		buffer any
		want   core.Span
	}{
		"raw":                     {"@;", []byte("abcdefgh"), core.Brief},
		"plain":                   {"@;", []any{&text, nil}, core.Brief},
		"nullable":                {"@;", []any{sql.NullString{}, sql.Null[int]{}}, core.Brief},
		"a Valuer, not listed":    {"K;", &row{}, core.Brief},
		"a Valuer, listed":        {"@;", &row{}, core.Unbounded},
		"a pointer to a Valuer":   {"K;", []any{&unasked{}}, core.Unbounded},
		"a Valuer in a nullable":  {"K;", []any{sql.Null[unasked]{}}, core.Unbounded},
		"a Valuer in a Null[any]": {"K;", []any{sql.Null[any]{V: unasked{}}}, core.Unbounded},
		"large":                   {"@;", []any{[]byte(long), sql.NullString{String: long}}, core.Unbounded},
	} {
		t.Run(name, func(t *testing.T) { check.Equal(t, f.spanOfPut("D", c.list, c.buffer), c.want) })
	}
	_, err := f.DBPut(t.Context(), "D", "*;", []any{"a", "b"})
	is(t, err, BadItem) // looking has left no current list
}
