package safety

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// excess is a statement past a limit, and a part of its refusal.
type excess struct {
	text    func() string
	refusal string
}

func plain(text string) func() string { return func() string { return text } }

func repeated(head, before, middle, after string, times int) func() string {
	return func() string { return head + strings.Repeat(before, times) + middle + strings.Repeat(after, times) }
}

// numbered fills in each number up to so many, and the one before it.
func numbered(head, each, tail string, times int) func() string {
	return func() string {
		text := []byte(head)
		for i := 1; i <= times; i++ {
			text = fmt.Appendf(text, each, i, i-1)
		}
		return string(text) + tail
	}
}

const limitTables = `CREATE TABLE t (a INT PRIMARY KEY, parent INT, word TEXT, b LONGBLOB, c LONGBLOB, d LONGBLOB, e LONGBLOB, f LONGBLOB,
	KEY (word), FOREIGN KEY (parent) REFERENCES t (a) ON DELETE CASCADE); INSERT INTO t (a) VALUES (0)`

var excesses = []excess{
	{repeated("SELECT ", "(", "1", ")", 100_000), "nests more than 1000 levels"},
	{repeated("SELECT ", "NOT ", "1", "", 100_000), "more than"},
	{repeated("SELECT ", "", "1", " + 1", 100_000), "more than 2000 operators"},
	{repeated("", "", "SELECT 1", " UNION SELECT 1", 20_000), "more than 2000 operators"},
	{numbered("SELECT 1 FROM t t0", ", t t%[1]d", "", 100), "Too many tables"},
	{numbered("WITH c0 AS (SELECT 1 a)", ", c%d AS (SELECT a FROM c%d UNION ALL SELECT a FROM c%[2]d)", " SELECT * FROM c40", 40), "more than 20000 SELECTs"},
	{numbered("BEGIN; CREATE VIEW v0 AS SELECT 1 a", "; CREATE VIEW v%d AS SELECT a FROM v%d", "", 100), "views are nested"},
	{plain("WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT COUNT(*) FROM c"), "Recursive query aborted"},
	{plain("SELECT REPEAT('x', 1000000000000)"), "larger than 64 MB"},
	{plain("SELECT LPAD('x', 1000000000000, 'y')"), "larger than 64 MB"},
	{plain("SELECT REPLACE(REPEAT('x', 1000000), 'x', REPEAT('y', 1000000))"), "larger than 64 MB"},
	{plain("SELECT JSON_TYPE(CONCAT(REPEAT('[', 100000), REPEAT(']', 100000)))"), "JSON"},
	{plain("INSERT INTO t (a, word) VALUES (1, REPEAT('x', 20000))"), "at most 16384 fit"},
	{numbered("CREATE TABLE u (c0 INT", ", c%[1]d INT", ")", 5000), "Too many columns"},
	{numbered("BEGIN; INSERT INTO t (a, parent) VALUES (-1, 0)", ", (%d, %d)", "; DELETE FROM t WHERE a = 0", 10_001), "cascade more than 10000 deep"},
}

// hugeExcesses take hundreds of megabytes to write down.
var hugeExcesses = []excess{
	{repeated("DO '", "x", "'", "", 65<<20), "longer than 64 MB"},
	{repeated("DO 1", ",1", "", "", 5_000_000), "more than 8000000 words"},
	{repeated("DO ?", ",?", "", "", 1_000_000), "more than 1000000 parameters"},
	{plain("WITH RECURSIVE c (s) AS (SELECT CAST('x' AS CHAR) UNION ALL SELECT CONCAT(s, s) FROM c) SELECT COUNT(*) FROM c"), "larger than 64 MB"},
	{plain("INSERT INTO t (a, b, c, d, e, f) SELECT 1, x, x, x, x, x FROM (SELECT REPEAT('x', 60000000) x LIMIT 1) big"), "a row takes at most 256 MB"},
}

func refusesAll(dsn string, all []excess) error {
	db, err := connect(dsn)
	if err != nil {
		return err
	}
	check.Must(db.Exec(limitTables))
	for _, e := range all {
		text := e.text()
		if _, err := db.Exec(text); err == nil || !strings.Contains(err.Error(), e.refusal) {
			return fmt.Errorf("%.100s: got error %.300v, want one with %q", text, fmt.Sprint(err), e.refusal)
		}
	}
	if err := dbtest.Sound(db); err != nil {
		return err
	}
	return db.Close()
}

func TestStatementsPastALimitAreRefused(t *testing.T) {
	check.NoError(t, refusesAll(":memory:", excesses))
}

func TestStatementsJustWithinTheLimitsRun(t *testing.T) {
	db := dbtest.Open(t, ":memory:", limitTables)
	for _, text := range []func() string{
		repeated("SELECT ", "(", "1", ")", 990),
		repeated("SELECT ", "(SELECT ", "1", ")", 450),
		repeated("SELECT ", "", "1", " * 1", 1990),
		repeated("", "", "SELECT 1", " UNION SELECT 1", 1990),
		numbered("SELECT 1 FROM t WHERE a = 0", " OR a = %[1]d", "", share(1000, 20_000, 100_000)),
		numbered("SELECT 1 FROM t WHERE a IN (0", ", %[1]d", ")", share(1000, 20_000, 100_000)),
		numbered("SELECT 1 FROM t t0", " JOIN t t%d ON t%[1]d.a = t%d.a", "", 63),
	} {
		check.Slice(t, dbtest.Lines(t, db, text()), []string{"1"})
	}
}

// A matcher that tried every way to place the wildcards would not end.
func TestPatternsTakeNoExponentialTime(t *testing.T) {
	db := dbtest.Open(t, ":memory:", `BEGIN DATA BASE P; ITEMS: WORD, X2000; IITEMS: I-WORD = WORD;
		SETS: NAME: WORDS, DETAIL; ENTRY: WORD; INDEX: I-WORD; END.`, "INSERT INTO words VALUES (REPEAT('a', 2000))")
	for condition, pattern := range map[string]string{
		"word LIKE ?":            strings.Repeat("%a", 200) + "%b",
		"CONCAT(word) LIKE ?":    strings.Repeat("%a_", 200) + "%b",
		"word REGEXP ?":          strings.Repeat("(a*)*", 50) + "b",
		"DBFIND(i_word, ?)":      "<<a@" + strings.Repeat("a?", 400) + "@b>>",
		"DBFIND(i_word, ?, 1)  ": strings.Repeat("<>"+strings.Repeat("?", 50)+"b@", 30) + "<>a@",
	} {
		check.Slice(t, dbtest.Lines(t, db, "SELECT COUNT(*) FROM words WHERE "+condition, pattern), []string{"0"})
	}
}
