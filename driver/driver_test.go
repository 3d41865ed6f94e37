package driver_test

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/internal/check"
)

func open(t *testing.T, dsn string, scripts ...string) *sql.DB {
	t.Helper()
	db := check.Must(sql.Open("dbfind", dsn))
	t.Cleanup(func() { check.NoError(t, db.Close()) })
	for _, script := range scripts {
		_, err := db.Exec(script)
		check.NoError(t, err)
	}
	return db
}

type querier interface {
	Exec(text string, args ...any) (sql.Result, error)
	Query(text string, args ...any) (*sql.Rows, error)
}

func column[T any](t *testing.T, q querier, text string, args ...any) []T {
	t.Helper()
	rows, err := q.Query(text, args...)
	check.NoError(t, err)
	values := drain[T](t, rows)
	check.NoError(t, rows.Close())
	return values
}

func drain[T any](t *testing.T, rows *sql.Rows) (values []T) {
	t.Helper()
	for rows.Next() {
		var v T
		check.NoError(t, rows.Scan(&v))
		values = append(values, v)
	}
	check.NoError(t, rows.Err())
	return values
}

func failure(t *testing.T, q querier, want, text string, args ...any) {
	t.Helper()
	_, err := q.Exec(text, args...)
	check.ErrorContains(t, err, want)
}

func TestBadDataSourceNames(t *testing.T) {
	for dsn, want := range map[string]string{
		"d?cahce=1GB":         `did you mean "cache"`,
		"d?cache=512":         "KB, MB or GB",
		"d?cache=-1MB":        "KB, MB or GB",
		"d?sync=maybe":        "on or off",
		"d?sync=on&sync=off":  "twice",
		"d?lock_timeout=0s":   "above 0",
		"d?password=":         "empty",
		"d?password=%zz":      "as in a URL",
		"d?charset=ebcdic":    "roman8",
		"d?capacity=whatever": "enforce",
	} {
		_, err := sql.Open("dbfind", dsn)
		check.ErrorContains(t, err, want)
	}
	check.ErrorContains(t, open(t, "").Ping(), "path of the database is empty")
}

func TestOneFolderHoweverItIsSpelled(t *testing.T) {
	parent := t.TempDir()
	folder, link := filepath.Join(parent, "why?"), filepath.Join(parent, "link")
	first := open(t, folder+"?", numbers)
	check.NoError(t, os.Symlink(folder, link))
	second := open(t, link+"?readonly=true&cache=8MB")
	check.Must(first.Exec("DELETE FROM t WHERE v = 2"))
	check.NoError(t, first.Close())
	check.Slice(t, column[int](t, second, "SELECT v FROM t"), []int{1, 3})
	failure(t, second, "read-only", "DELETE FROM t")
	check.NoError(t, second.Close())
	check.Slice(t, column[int](t, open(t, link), "SELECT v FROM t"), []int{1, 3})
}

func TestReadOnlyCreatesNothing(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "absent")
	check.ErrorContains(t, open(t, folder+"?readonly=true").Ping(), "there is no database")
	_, err := os.Stat(folder)
	check.Equal(t, os.IsNotExist(err), true)
}

func TestAConnectionWithoutAConnector(t *testing.T) {
	conn, err := open(t, ":memory:").Driver().Open(t.TempDir())
	check.NoError(t, err)
	check.NoError(t, conn.Close())
}

func TestClosedRowsLeaveTheNextAlone(t *testing.T) {
	conn := check.Must(open(t, ":memory:").Driver().Open(":memory:"))
	query := func(text string) sqldriver.Rows {
		return check.Must(conn.(sqldriver.QueryerContext).QueryContext(t.Context(), text, nil))
	}
	old, row := query("SELECT 1"), make([]sqldriver.Value, 1)
	check.NoError(t, old.Close())
	first, second := query("SELECT 2"), query("SELECT 3")
	check.Equal(t, errors.Is(old.Next(row), io.EOF), true)
	check.Slice(t, old.Columns(), []string{"1"})
	check.Equal(t, old.(sqldriver.RowsColumnTypeDatabaseTypeName).ColumnTypeDatabaseTypeName(0), "BIGINT")
	check.Equal(t, errors.Is(old.(sqldriver.RowsNextResultSet).NextResultSet(), io.EOF), true)
	check.NoError(t, old.Close())
	for i, rows := range []sqldriver.Rows{first, second} {
		check.NoError(t, rows.Next(row))
		check.Equal(t, row[0].(int64), int64(2+i))
	}
	check.NoError(t, errors.Join(first.Close(), second.Close(), conn.Close()))
}

func TestErrorsCarryTheirFacts(t *testing.T) {
	db := open(t, ":memory:", "CREATE TABLE t (code INT PRIMARY KEY)")
	_, err := db.Exec("INSERT INTO t VALUES (1),\n (1)")
	e, ok := errors.AsType[*driver.Error](err)
	check.Equal(t, ok, true)
	check.Equal(t, *e, driver.Error{Number: 1062, SQLState: "23000", Condition: 43, Set: "t", Item: "code", Line: 2, Column: 3, Message: e.Message})
}

func TestArguments(t *testing.T) {
	db := open(t, ":memory:")
	joined := func(text string, args ...any) string { return column[string](t, db, text, args...)[0] }
	check.Equal(t, joined("SELECT CONCAT(?, '?', :v1, ?, :v1)", "a", sql.Named("v1", "b"), "c"), "a?bcb")
	check.Equal(t, joined("SELECT CONCAT(:x, :y, :x)", 1, 2), "121")
	check.Equal(t, joined("SELECT CONCAT(@x, :x)", sql.Named("x", "n")), "nn")
	check.Slice(t, column[int](t, db, "SELECT 1 UNION SELECT 2 UNION SELECT ? ORDER BY 1 DESC, ? LIMIT ?", 3, 0, 2), []int{3, 2})
	failure(t, db, "takes 1 arguments, and was given 2", "SELECT ?", 1, 2)
	failure(t, db, "takes 2 arguments, and was given 1", "SELECT ?; SELECT ?", 1)
	failure(t, db, "no argument for :y", "SELECT :x, :y", sql.Named("x", 1))
	failure(t, db, `"z" is given twice, or is not in the statement`, "SELECT :x", sql.Named("x", 1), sql.Named("z", 1))
	failure(t, db, "@y has no value", "SELECT @x, @y", sql.Named("x", 1))
	failure(t, db, "Incorrect arguments to LIMIT", "SELECT 1 LIMIT ?", -1)
}

func TestSeveralStatements(t *testing.T) {
	db := open(t, ":memory:", "CREATE TABLE t (v INT PRIMARY KEY)")
	result := check.Must(db.Exec("INSERT INTO t VALUES (?); SELECT 1; INSERT INTO t VALUES (?), (?); -- done", 1, 2, 3))
	check.Equal(t, check.Must(result.RowsAffected()), 3)

	rows := check.Must(db.Query("DELETE FROM t WHERE v = ?; SELECT v FROM t; DELETE FROM t WHERE v = ?; SELECT v FROM t; DELETE FROM t", 1, 2))
	check.Slice(t, drain[int](t, rows), []int{2, 3})
	check.Equal(t, rows.NextResultSet(), true)
	check.Slice(t, drain[int](t, rows), []int{3})
	check.Equal(t, rows.NextResultSet(), false)

	// Nothing runs unless all parses, and a transaction does not outlive the script that failed in it.
	failure(t, db, "line 1, column 27", "INSERT INTO t VALUES (1); SELEC")
	failure(t, db, "Duplicate", "BEGIN; INSERT INTO t VALUES (1); INSERT INTO t VALUES (1); COMMIT")
	check.Slice(t, column[int](t, db, "SELECT v FROM t"), nil)

	rows = check.Must(db.Query("SELECT 1 FROM t; SELECT * FROM nowhere"))
	check.ErrorContains(t, rows.Close(), "nowhere")
}

func TestAPreparedStatementFollowsTheSchema(t *testing.T) {
	db := open(t, ":memory:", numbers)
	stmt := check.Must(db.Prepare("SELECT v FROM t WHERE v >= ?"))
	check.Slice(t, drain[string](t, check.Must(stmt.Query(2))), []string{"2", "3"})
	check.Must(db.Exec("DROP TABLE t; CREATE TABLE t (other INT, v TEXT); INSERT INTO t VALUES (0, 'x')"))
	check.Slice(t, drain[string](t, check.Must(stmt.Query("a"))), []string{"x"})
	check.NoError(t, stmt.Close())
}

func TestTransactions(t *testing.T) {
	db := open(t, t.TempDir()+"?lock_timeout=10ms", numbers)
	reader := check.Must(db.BeginTx(t.Context(), &sql.TxOptions{ReadOnly: true}))
	writer := check.Must(db.BeginTx(t.Context(), &sql.TxOptions{Isolation: sql.LevelReadCommitted}))
	check.Must(writer.Exec("DELETE FROM t WHERE v > 1"))
	check.Slice(t, column[int](t, writer, "SELECT v FROM t"), []int{1})
	check.Slice(t, column[int](t, db, "SELECT v FROM t"), []int{1, 2, 3})
	failure(t, db, "Error 1205", "DELETE FROM t")
	check.NoError(t, writer.Commit())
	check.Slice(t, column[int](t, db, "SELECT v FROM t"), []int{1})
	check.Slice(t, column[int](t, reader, "SELECT v FROM t"), []int{1, 2, 3})
	failure(t, reader, "READ ONLY", "DELETE FROM t")
	check.NoError(t, reader.Rollback())
}

func TestWithoutAutocommitAStaleReadCannotBeWrittenBack(t *testing.T) {
	db, ctx := open(t, t.TempDir(), numbers), t.Context()
	conn := check.Must(db.Conn(ctx))
	check.Must(conn.ExecContext(ctx, "SET autocommit = 0; SELECT SUM(v) FROM t"))
	check.Must(db.Exec("INSERT INTO t VALUES (4)"))
	_, err := conn.ExecContext(ctx, "INSERT INTO t VALUES (6)")
	check.ErrorContains(t, err, "Error 1213")
	check.Must(conn.ExecContext(ctx, "SELECT SUM(v) FROM t; SAVEPOINT s; INSERT INTO t VALUES (9); ROLLBACK TO s; INSERT INTO t VALUES (10); COMMIT"))
	check.Slice(t, column[int](t, db, "SELECT v FROM t"), []int{1, 2, 3, 4, 10})
	check.NoError(t, conn.Close())
}

func TestEveryLoopHonoursItsContext(t *testing.T) {
	db := open(t, ":memory:", `CREATE TABLE t (v INT, KEY (v));
		INSERT INTO t WITH RECURSIVE n AS (SELECT 1 AS v UNION ALL SELECT v + 1 FROM n WHERE v < 1000) SELECT v FROM n`)
	const endless = " FROM t a, t b, t c, t d"
	for _, text := range []string{
		"SELECT COUNT(*)" + endless,
		"SELECT a.v" + endless + " ORDER BY a.v + b.v LIMIT 1",
		"SELECT DISTINCT a.v > 0" + endless,
		"SELECT 1" + endless + " WHERE a.v + b.v + c.v + d.v < 0",
		"SELECT 1 FROM t WHERE v > ALL (SELECT 0" + endless + " WHERE a.v <= t.v)",
		"SELECT 1" + endless + " LIMIT 1 OFFSET 999999999999",
		"SELECT SUM(a.v) OVER (ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM t a, t b WHERE b.v < 100",
		"UPDATE t a, t b, t c, t d SET a.v = 0",
		"SET cte_max_recursion_depth = 999999999999; WITH RECURSIVE n AS (SELECT 1 UNION ALL SELECT * FROM n) SELECT COUNT(*) FROM n",
		"DO SLEEP(1000)",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		if _, err := db.ExecContext(ctx, text); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v", text, err)
		}
		cancel()
	}
	check.Slice(t, column[int](t, db, "SELECT MIN(v) FROM t"), []int{1})
}
