package sql_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

const numbers = `
	CREATE TABLE n (id INT PRIMARY KEY, next INT, tens INT, label VARCHAR(20), KEY (tens));
	INSERT INTO n WITH RECURSIVE i AS (SELECT 0 AS i UNION ALL SELECT i + 1 FROM i WHERE i < 499)
		SELECT i, i + 1, i DIV 10, CONCAT('label ', i * 7 % 100) FROM i`

// chain joins each table to the next one's key, and pins down the first.
func chain(tables int) string {
	from, where := []string{"n t1"}, "t1.id = 5"
	for i := 2; i <= tables; i++ {
		from = slices.Insert(from, len(from)/2, fmt.Sprintf("n t%d", i))
		where += fmt.Sprintf(" AND t%d.id = t%d.next", i, i-1)
	}
	return fmt.Sprintf("SELECT t%d.id FROM %s WHERE %s", tables, strings.Join(from, ", "), where)
}

func TestAJoinOf64TablesReadsOneRecordOfEach(t *testing.T) {
	db := dbtest.Open(t, ":memory:", numbers)
	check.Slice(t, dbtest.Lines(t, db, chain(64)), []string{"68"})
	names, calls, err := dbtest.Query(db, "EXPLAIN ANALYZE "+chain(64))
	check.NoError(t, err)
	check.Equal(t, len(calls), 64)
	for _, call := range calls {
		check.Equal(t, call[slices.Index(names, "records_read")], "1")
	}
}

func TestLimitsAreErrors(t *testing.T) {
	db := dbtest.Open(t, ":memory:", numbers, "CREATE VIEW v0 AS SELECT 1 AS a")
	_, err := db.Exec(chain(65))
	check.ErrorContains(t, err, "a join takes 64")

	doubling := "WITH c0 AS (SELECT 1)"
	for i := 1; i <= 15; i++ {
		doubling += fmt.Sprintf(", c%d AS (SELECT * FROM c%d UNION SELECT * FROM c%[2]d)", i, i-1)
	}
	_, err = db.Exec(doubling + " SELECT * FROM c15")
	check.ErrorContains(t, err, "more than 20000 SELECTs")

	for i := 1; i < 64; i++ {
		dbtest.Exec(t, db, fmt.Sprintf("CREATE VIEW v%d AS SELECT * FROM v%d", i, i-1))
	}
	check.Slice(t, dbtest.Lines(t, db, "SELECT * FROM v63"), []string{"1"})
	_, err = db.Exec("CREATE VIEW v64 AS SELECT * FROM v63; SELECT * FROM v64")
	check.ErrorContains(t, err, "views are nested 64 deep")
}

var hungryQueries = []string{
	"SELECT id FROM n ORDER BY label, id DESC",
	"SELECT DISTINCT label FROM n ORDER BY 1",
	"SELECT a.label, SUM(b.id), GROUP_CONCAT(DISTINCT b.label ORDER BY b.label) FROM n a JOIN n b ON b.id = a.next GROUP BY 1 ORDER BY 1",
	"SELECT tens, label, SUM(id) FROM n GROUP BY tens, label WITH ROLLUP",
	"SELECT SUM(a.id * b.id) FROM n a JOIN n b ON a.label = b.label",
	"SELECT COUNT(*) FROM n WHERE id + 1 NOT IN (SELECT next * 2 FROM n)",
	"SELECT MAX(total) FROM (SELECT SUM(id) OVER (ORDER BY label, id ROWS 2 PRECEDING) AS total FROM n) w",
	"SELECT COUNT(*) FROM (SELECT next FROM n EXCEPT SELECT tens FROM n) e",
}

// withoutTempFolder makes every attempt to spill fail.
func withoutTempFolder(t *testing.T) {
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, filepath.Join(os.DevNull, "absent"))
	}
}

func TestPastItsBudgetAQuerySpillsAndGivesTheSameRows(t *testing.T) {
	roomy, tight := dbtest.Open(t, ":memory:", numbers), dbtest.Open(t, ":memory:?work_memory=1KB", numbers)
	for _, query := range hungryQueries {
		check.Slice(t, dbtest.Lines(t, tight, query), dbtest.Lines(t, roomy, query))
	}
	withoutTempFolder(t)
	for _, query := range hungryQueries {
		dbtest.Exec(t, roomy, query)
		_, err := tight.Exec(query)
		check.ErrorContains(t, err, "absent")
	}
}

func TestOrderByWithLimitKeepsOnlyTheTopRows(t *testing.T) {
	db := dbtest.Open(t, ":memory:?work_memory=16KB", numbers)
	withoutTempFolder(t)
	const query = "SELECT a.id, b.id FROM n a, n b WHERE b.id < 10 ORDER BY a.label DESC, a.id, b.id DESC"
	check.Slice(t, dbtest.Lines(t, db, query+" LIMIT 2 OFFSET 1"), []string{"57 | 8", "57 | 7"})
	_, err := db.Exec(query)
	check.ErrorContains(t, err, "absent")
}
