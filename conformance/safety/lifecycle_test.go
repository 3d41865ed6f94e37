package safety

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

const thousandRows = `CREATE TABLE t (n INT PRIMARY KEY, word VARCHAR(20));
	INSERT INTO t WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 1000) SELECT n, CONCAT('word ', n) FROM c`

// None of these would end by itself, so the test needs no clock.
func TestCancellationEndsWhatWouldNotEnd(t *testing.T) {
	db := dbtest.Open(t, newFolder(t)+smallCache+"&work_memory=1MB&lock_timeout=100h", thousandRows)
	cancelled := func(text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		defer cancel()
		if _, err := db.ExecContext(ctx, text); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got error %v", text, err)
		}
	}
	const endless = " FROM t a, t b, t c, t d, t e"
	cancelled("SELECT COUNT(*)" + endless + " WHERE a.n + b.n + c.n + d.n + e.n < 0")
	cancelled("SELECT a.word" + endless + " ORDER BY b.word, e.n")
	cancelled("SELECT COUNT(DISTINCT a.n, c.n, d.n, e.n)" + endless)
	cancelled("INSERT INTO t SELECT 1000 + ROW_NUMBER() OVER (), e.word" + endless)
	cancelled("CREATE TABLE u AS SELECT e.word" + endless)
	cancelled("DO SLEEP(1000000)")
	writer := check.Must(db.Begin())
	cancelled("DELETE FROM t")
	check.NoError(t, writer.Commit())
	check.Slice(t, dbtest.Lines(t, db, "SELECT COUNT(*) FROM t"), []string{"1000"})
	check.Slice(t, dbtest.Lines(t, db, "SHOW TABLES"), []string{"t"})
}

// filesUnder returns those that the process has open. It knows of none where there is no /proc.
func filesUnder(dir string) (paths []string) {
	links, _ := filepath.Glob("/proc/self/fd/*")
	for _, link := range links {
		if path, err := os.Readlink(link); err == nil && strings.HasPrefix(path, dir) {
			paths = append(paths, path)
		}
	}
	return paths
}

func TestClosingWithOpenRowsAndTransactionsLeaksNothing(t *testing.T) {
	dir, goroutines := newFolder(t), runtime.NumGoroutine()
	t.Setenv("TMPDIR", filepath.Dir(dir)) // for the files of a sort
	db := check.Must(connect(dir + smallCache + "&work_memory=1KB"))
	dbtest.Exec(t, db, thousandRows)
	rows := check.Must(db.Query("SELECT n FROM t ORDER BY REVERSE(word)"))
	check.Equal(t, rows.Next(), true)
	reader := check.Must(db.BeginTx(t.Context(), &sql.TxOptions{ReadOnly: true}))
	writer := check.Must(db.Begin())
	dbtest.Exec(t, writer, "UPDATE t SET word = NULL; CREATE TABLE u AS SELECT REPEAT('x', 500) AS filler FROM t")
	check.NoError(t, db.Close())

	read := 1
	for ; rows.Next(); read++ {
	}
	check.Equal(t, read, 1000)
	check.Slice(t, dbtest.Lines(t, reader, "SELECT COUNT(word) FROM t"), []string{"1000"})
	check.NoError(t, errors.Join(rows.Err(), reader.Rollback(), writer.Commit()))
	check.Slice(t, filesUnder(filepath.Dir(dir)), nil)
	for deadline := time.Now().Add(time.Minute); runtime.NumGoroutine() > goroutines; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			stacks := make([]byte, 1<<16)
			t.Fatalf("goroutines are left:\n%s", stacks[:runtime.Stack(stacks, true)])
		}
	}
	check.Slice(t, dbtest.Lines(t, dbtest.Open(t, dir), "SELECT COUNT(*) FROM u"), []string{"1000"})
}

func init() {
	roles["visitor"] = func(args []string) error {
		db, err := connect(args[0])
		if err != nil {
			return err
		}
		return db.Close()
	}
}

func TestASecondProcessIsToldThatTheFolderIsInUse(t *testing.T) {
	dir := newFolder(t)
	db := dbtest.Open(t, dir, thousandRows)
	_, err := db.Exec("BACKUP TO ?", dir) // which must not give up the lock
	check.ErrorContains(t, err, "holds files already")
	for _, options := range []string{"", "?readonly=true"} {
		said, _ := process("visitor", dir+options).CombinedOutput()
		check.Equal(t, string(said), "Error 1015 (HY000): "+dir+
			" is in use by another process; close it there first, or reach it through that process with dbfind's server\n")
	}
	check.NoError(t, db.Close())
	check.NoError(t, process("visitor", dir).Run())
}

// A record that is too short for its columns makes the code that reads it panic.
func TestAPanicIsTheErrorOfOneStatement(t *testing.T) {
	dir := newFolder(t)
	check.NoError(t, dbtest.Open(t, dir, thousandRows).Close())
	const recordsOfFirstSet = 3
	s := check.Must(store.Open(dir, store.Options{CacheBytes: 1 << 20}))
	planter := check.Must(s.Write(t.Context(), time.Minute))
	planter.SetRecord(recordsOfFirstSet, 900, "\x00")
	check.NoError(t, errors.Join(planter.Commit(true), s.Close()))

	db := check.Must(connect(dir + smallCache))
	panics := func(on dbtest.Querier) {
		for _, text := range []string{"SELECT word FROM t", "UPDATE t SET word = 'changed'", "DELETE FROM t", "CREATE INDEX w ON t (word)"} {
			if _, err := on.ExecContext(t.Context(), text); !dberr.Has(err, dberr.Internal) {
				t.Errorf("%s: got error %v", text, err)
			}
		}
	}
	panics(db)
	tx := check.Must(db.Begin())
	dbtest.Exec(t, tx, "UPDATE t SET word = 'kept' WHERE n = 1")
	panics(tx)
	check.NoError(t, tx.Commit())
	check.Slice(t, dbtest.Lines(t, db, "SELECT word FROM t WHERE n < 3"), []string{"kept", "word 2"})
	check.ErrorContains(t, dbtest.Sound(db), "the bytes do not fit the items: record 900")
	check.NoError(t, db.Close())
}
