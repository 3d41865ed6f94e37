package syntax

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

// growth is a statement that can be made deeper by repeating two of its parts.
type growth struct{ head, before, middle, after string }

func (g growth) sql(times int) string {
	return g.head + strings.Repeat(g.before, times) + g.middle + strings.Repeat(g.after, times)
}

func TestDepthIsBounded(t *testing.T) {
	for _, g := range []growth{
		{"SELECT ", "(", "1", ")"},
		{"SELECT ", "f(", "1", ")"},
		{"SELECT ", "(SELECT ", "1", ")"},
		{"SELECT ", "CASE WHEN a THEN ", "1", " END"},
		{"SELECT ", "NOT ", "a", ""},
		{"SELECT ", "- ", "a", ""},
		{"SELECT ", "@a := ", "1", ""},
		{"SELECT ", "a BETWEEN b AND ", "c", ""},
		{"SELECT ", "POSITION(", "a", " IN b)"},
		{"SELECT ", "", "a", " + a"},
		{"SELECT ", "", "a", " = a"},
		{"SELECT ", "", "a", " IS NOT NULL"},
		{"SELECT ", "", "a", " XOR a"},
		{"SELECT ", "", "a", " COLLATE c"},
		{"SELECT ", "", "a", "->>'$'"},
		{"SELECT * FROM ", "(", "t", ")"},
		{"SELECT * FROM ", "(SELECT * FROM ", "t", ") d"},
		{"SELECT * FROM ", "", "t", ", t"},
		{"SELECT * FROM ", "t JOIN ", "t", " ON a"},
		{"", "(", "SELECT 1", ")"},
		{"", "", "SELECT 1", " UNION SELECT 1"},
		{"", "WITH c AS (", "SELECT 1", ") SELECT 1"},
		{"WITH c AS (SELECT 1", " UNION SELECT 1", ") DELETE FROM t", ""},
		{"UPDATE t", ", t", " SET a = 1", ""},
		{"DELETE FROM t WHERE ", "", "a", " XOR a"},
		{"INSERT INTO t VALUES (a", " COLLATE c", ")", ""},
		{"CREATE TABLE t (a INT DEFAULT (a", " XOR a", "))", ""},
	} {
		t.Run(g.sql(1), func(t *testing.T) {
			_, err := Parse(g.sql(MaxNesting/2 - 2))
			check.NoError(t, err)
			_, err = Parse(g.sql(10 * MaxDepth))
			check.Equal(t, dberr.Has(err, dberr.TooLarge), true)
		})
	}
}

func TestDepthsAddUp(t *testing.T) {
	chain := strings.Repeat(" + a", MaxDepth-1)
	_, err := ParseExpr("a" + chain)
	check.NoError(t, err)
	_, err = ParseExpr("(a" + chain + ") + a")
	check.ErrorContains(t, err, "more than 2000 operators")
}

func TestLongListsAreFlat(t *testing.T) {
	const terms = 100_000
	for _, g := range []growth{
		{"", "a = 1 AND ", "b", ""},
		{"", "(a OR b) OR ", "c", ""},
		{"a IN (", "1, ", "2)", ""},
	} {
		if got := len(check.Must(ParseExpr(g.sql(terms))).Operands()); got <= terms {
			t.Errorf("%s has %d operands", g.sql(1), got)
		}
	}
	_, err := Parse(growth{"VALUES ", "ROW(1), ", "ROW(2)", ""}.sql(10 * MaxDepth))
	check.NoError(t, err)
}

func TestSizeIsBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: needs a few hundred MB")
	}
	_, err := Parse("DO '" + strings.Repeat("x", MaxStatementSize) + "'")
	check.ErrorContains(t, err, "longer than 64 MB")
	_, _, err = NewSplitter(strings.NewReader(strings.Repeat(",", MaxTokens+1))).Next()
	check.ErrorContains(t, err, "more than 8000000 words")
	_, err = Parse("DO ?" + strings.Repeat(",?", MaxParams))
	check.ErrorContains(t, err, "more than 1000000 parameters")
}
