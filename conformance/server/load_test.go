package server

import (
	"database/sql"
	"flag"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

var long = flag.Bool("long", false, "run the reports for a minute, and stream a million rows")

// fill gives a table rows with the ids from 0, a thousand at a time.
func fill(t *testing.T, db *sql.DB, thousands int) {
	dbtest.Exec(t, db, "CREATE TABLE account (id INT PRIMARY KEY, branch INT, balance DECIMAL(10,2), note VARCHAR(200), KEY (branch))")
	for i := range thousands {
		dbtest.Exec(t, db, `INSERT INTO account WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 999)
			SELECT i + ?, i % 10, 100, REPEAT('x', 200) FROM n`, 1000*i)
	}
}

// The writer moves money within a branch, so a report that saw half a transaction would have a wrong sum.
func TestManyReportsBesideAWriter(t *testing.T) {
	const connections = 100
	app := dbtest.Open(t, t.TempDir())
	fill(t, app, 1)
	s := serve(t, app, server.Config{})
	var clients []*sql.Conn
	for range connections {
		clients = append(clients, s.connect(t, ""))
	}
	end := time.Now().Add(time.Second)
	if *long {
		end = time.Now().Add(time.Minute)
	}
	var all sync.WaitGroup
	repeat := func(count *atomic.Int64, step func(i int) error) {
		all.Go(func() {
			for i := 0; i < 2 || time.Now().Before(end); i++ {
				if err := step(i); err != nil {
					t.Error(err)
					return
				}
				count.Add(1)
			}
		})
	}
	var reports, transfers atomic.Int64
	for _, c := range clients {
		repeat(&reports, func(i int) error {
			text, args, want := "SELECT SUM(balance) FROM account", []any{}, "100000.00"
			if i%2 == 1 {
				text, args, want = text+" WHERE branch = ?", []any{i % 10}, "10000.00"
			}
			var sum string
			if err := c.QueryRowContext(t.Context(), text, args...).Scan(&sum); err != nil || sum == want {
				return err
			}
			return fmt.Errorf("%s gave %s", text, sum)
		})
	}
	repeat(&transfers, func(i int) error {
		_, err := app.Exec(`BEGIN; UPDATE account SET balance = balance - 1 WHERE id = ?;
			UPDATE account SET balance = balance + 1 WHERE id = ?; COMMIT`, i%1000, (i+10)%1000)
		return err
	})
	all.Wait()
	t.Logf("%d reports beside %d transactions", reports.Load(), transfers.Load())
}

func liveHeap() int {
	runtime.GC()
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return int(m.HeapAlloc)
}

func TestAResultStreamsInConstantMemory(t *testing.T) {
	const allowed = 8 << 20 // the result is 20 MB, or 210 MB at full length
	thousands, text := 10, "SELECT id, branch, balance, REPEAT(note, 10) FROM account"
	if *long {
		thousands, text = 1000, "SELECT * FROM account"
	}
	app := dbtest.Open(t, t.TempDir()+"?sync=off&cache=1MB")
	fill(t, app, thousands)
	c := serve(t, app, server.Config{}).connect(t, "")
	for _, args := range [][]any{nil, {-1}} {
		if args != nil {
			text += " WHERE balance > ?"
		}
		before, grown, count, sum := liveHeap(), 0, 0, 0
		rows := check.Must(c.QueryContext(t.Context(), text, args...))
		for ; rows.Next(); count++ {
			var id int
			var rest sql.RawBytes
			check.NoError(t, rows.Scan(&id, &rest, &rest, &rest))
			if sum += id; count%(100*thousands) == 0 {
				grown = max(grown, liveHeap()-before)
			}
		}
		check.NoError(t, rows.Err())
		check.Equal(t, count, 1000*thousands)
		check.Equal(t, sum, count*(count-1)/2)
		if t.Logf("%s: the heap grew by at most %d KB over %d rows", text, grown>>10, count); grown > allowed {
			t.Fail()
		}
	}
}
