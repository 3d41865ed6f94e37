package driver_test

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

// These are kinds of fault that users of other embedded databases have met.

func TestNilAndPatternsAsParameters(t *testing.T) {
	for _, keys := range []string{"", ", KEY (v), KEY (s)"} {
		db := open(t, ":memory:", "CREATE TABLE t (v INT, s TEXT"+keys+"); INSERT INTO t VALUES (1, 'x Ack y')")
		check.Slice(t, column[int](t, db, "SELECT v FROM t WHERE v > ?", nil), nil)
		check.Slice(t, column[int](t, db, "SELECT v FROM t WHERE s LIKE ?", "%Ack%"), []int{1})
	}
}

func TestPooledConnectionsShareOneMemoryDatabase(t *testing.T) {
	db := open(t, ":memory:", "CREATE TABLE t (v INT)")
	held := check.Must(db.Conn(t.Context()))
	check.Slice(t, column[int](t, db, "SELECT COUNT(*) FROM t"), []int{0})
	check.Equal(t, db.Stats().OpenConnections, 2)
	check.NoError(t, held.Close())

	db.SetMaxIdleConns(0)
	check.Slice(t, column[int](t, db, "SELECT COUNT(*) FROM t"), []int{0})
	_, err := open(t, ":memory:").Exec("SELECT * FROM t")
	check.ErrorContains(t, err, "doesn't exist")
}

const numbers = "CREATE TABLE t (v INT, KEY (v)); INSERT INTO t VALUES (1), (2), (3)"

func TestUpdatingWhileIterating(t *testing.T) {
	addTen := func(t *testing.T, q querier) {
		rows := check.Must(q.Query("SELECT v FROM t WHERE v > 0"))
		for rows.Next() {
			var v int
			check.NoError(t, rows.Scan(&v))
			check.Must(q.Exec("UPDATE t SET v = v + 10 WHERE v = ?", v))
		}
		check.NoError(t, rows.Err())
		check.Slice(t, column[int](t, q, "SELECT v FROM t WHERE v > 0"), []int{11, 12, 13})
	}
	t.Run("pool", func(t *testing.T) { addTen(t, open(t, t.TempDir(), numbers)) })
	t.Run("transaction", func(t *testing.T) {
		tx := check.Must(open(t, t.TempDir(), numbers).Begin())
		addTen(t, tx)
		check.NoError(t, tx.Commit())
	})
}

func TestCancellingAnInnerQueryLeavesTheOuterRows(t *testing.T) {
	conn := check.Must(open(t, ":memory:", numbers).Conn(t.Context()))
	const query = "SELECT v FROM t"
	outer, seen := check.Must(conn.QueryContext(t.Context(), query)), 0
	for ; outer.Next(); seen++ {
		ctx, cancel := context.WithCancel(t.Context())
		inner := check.Must(conn.QueryContext(ctx, query))
		check.Equal(t, inner.Next(), true)
		cancel()
		check.NoError(t, inner.Close())
	}
	check.NoError(t, outer.Err())
	check.Equal(t, seen, 3)
	check.NoError(t, conn.Close())
}

func TestBeginCancelledWhileItWaits(t *testing.T) {
	db := open(t, t.TempDir(), numbers)
	holder := check.Must(db.Begin())
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := db.BeginTx(ctx, nil)
	check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
	check.NoError(t, holder.Commit())
	check.NoError(t, check.Must(db.Begin()).Commit())
}

func inParallel(t *testing.T, db *sql.DB, goroutines int, work func(*sql.Tx) error) {
	var group sync.WaitGroup
	for range goroutines {
		group.Go(func() {
			tx, err := db.Begin()
			if err == nil {
				err = errors.Join(work(tx), tx.Commit())
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestTwoTransactionsEachAddOne(t *testing.T) {
	db := open(t, t.TempDir(), "CREATE TABLE t (v INT); INSERT INTO t VALUES (0)")
	inParallel(t, db, 2, func(tx *sql.Tx) error {
		var v int
		err := tx.QueryRow("SELECT v FROM t").Scan(&v)
		time.Sleep(5 * time.Millisecond)
		_, updateErr := tx.Exec("UPDATE t SET v = ?", v+1)
		return errors.Join(err, updateErr)
	})
	check.Slice(t, column[int](t, db, "SELECT v FROM t"), []int{2})
}

func TestTwoGoroutinesInsert(t *testing.T) {
	db := open(t, t.TempDir(), "CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT)")
	inParallel(t, db, 2, func(tx *sql.Tx) (err error) {
		for i := 0; i < 10 && err == nil; i++ {
			_, err = tx.Exec("INSERT INTO t VALUES (NULL)")
		}
		return err
	})
	check.Slice(t, column[int](t, db, "SELECT COUNT(DISTINCT id) FROM t"), []int{20})
}
