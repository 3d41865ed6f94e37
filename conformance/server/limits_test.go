package server

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

const (
	brief = 500 * time.Millisecond
	sleep = "SELECT SLEEP(600)"
	// flood gives far more than the buffers of a socket hold.
	flood = "SELECT REPEAT('x', 50000) FROM information_schema.columns a, information_schema.columns b"
)

// running starts a statement, and returns once the server is running it.
func (s served) running(t *testing.T, ctx context.Context, c *sql.Conn, text string) <-chan error {
	watcher, done := s.connect(t, ""), make(chan error, 1)
	go func() {
		_, err := c.ExecContext(ctx, text)
		done <- err
	}()
	eventually(t, text, func() bool {
		return cells(t, watcher, "SELECT id FROM information_schema.processlist WHERE info = ?", text) != ""
	})
	return done
}

func TestKill(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{Write: true, Logins: []server.Login{{User: "bob", Password: "pw"}}})
	victim, killer, stranger := s.connect(t, ""), s.connect(t, ""), s.dial(t, "bob:pw", "")
	id := cells(t, victim, "SELECT CONNECTION_ID()")
	dbtest.Exec(t, killer, "KILL QUERY "+id) // an idle connection keeps its next statement
	for _, text := range []string{sleep, flood} {
		done := s.running(t, t.Context(), victim, text)
		wantNumber(t, failure(stranger, "KILL QUERY "+id), 1094)
		check.Equal(t, cells(t, stranger, "SELECT DISTINCT user FROM information_schema.processlist"), "bob")
		dbtest.Exec(t, killer, "KILL QUERY ?", id)
		wantNumber(t, <-done, 1317)
	}

	dbtest.Exec(t, victim, "BEGIN")
	dbtest.Exec(t, victim, "DELETE FROM sale")
	dbtest.Exec(t, killer, "KILL "+id)
	check.Equal(t, cells(t, s.app, "DELETE FROM sale RETURNING 1"), "1\n1\n1")
	check.Equal(t, failure(victim, "SELECT 1") != nil, true)
	wantNumber(t, failure(killer, "KILL 0"), 1094)
	wantNumber(t, failure(killer, "KILL 'all'"), 1210)
	check.ErrorContains(t, failure(s.app, "KILL "+id), "only through a server")
}

func TestAClientThatLeavesIsCancelledAndRolledBack(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{Write: true, WriterTimeout: time.Hour})
	c := s.connect(t, "")
	dbtest.Exec(t, c, "BEGIN")
	dbtest.Exec(t, c, "DELETE FROM sale")
	ctx, hangUp := context.WithCancel(t.Context())
	done := s.running(t, ctx, c, sleep)
	hangUp()
	check.Equal(t, errors.Is(<-done, context.Canceled), true)
	check.Equal(t, cells(t, s.app, "DELETE FROM sale RETURNING 1"), "1\n1\n1")
}

func TestNoClientHoldsUpTheApplicationsWriters(t *testing.T) {
	t.Parallel()
	for name, stall := range map[string]func(*testing.T, *sql.Conn){
		"idle": func(*testing.T, *sql.Conn) {},
		"slow": func(t *testing.T, c *sql.Conn) { wantNumber(t, failure(c, sleep), 3024) },
		"chatty": func(_ *testing.T, c *sql.Conn) {
			for failure(c, "SELECT 1") == nil {
			}
		},
		"not reading": func(t *testing.T, c *sql.Conn) {
			if rows, err := c.QueryContext(t.Context(), flood); err == nil {
				t.Cleanup(func() { _ = rows.Close() })
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := serve(t, openShop(t), server.Config{Write: true, WriterTimeout: brief})
			c := s.connect(t, "?multiStatements=true")
			dbtest.Exec(t, c, "SET autocommit = 0; SELECT 1; DELETE FROM sale")
			stall(t, c)
			check.Equal(t, cells(t, s.app, "DELETE FROM sale RETURNING 1"), "1\n1\n1")
			if name == "idle" {
				check.ErrorContains(t, failure(c, "COMMIT"), "a higher --writer-timeout")
			}
		})
	}
}

func TestTheWriterTimeoutCountsOnlyTheTurn(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{Write: true, WriterTimeout: 2 * brief})
	c := s.connect(t, "")
	tx := check.Must(s.app.Begin())
	done := s.running(t, t.Context(), c, "DELETE FROM sample")
	time.Sleep(3 * brief)
	check.NoError(t, tx.Commit())
	check.NoError(t, <-done)
	time.Sleep(3 * brief)
	wantNumber(t, failure(c, "UPDATE sale SET amount = SLEEP(600)"), 3024)
	check.Equal(t, cells(t, s.app, "SELECT SUM(amount) FROM sale"), "21.75")
}

func TestAStalledReportHoldsUpNobody(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{})
	rows := check.Must(s.connect(t, "").QueryContext(t.Context(), flood))
	dbtest.Exec(t, s.app, "DELETE FROM sale; ALTER TABLE sample ADD more INT")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	check.Equal(t, errors.Is(s.Shutdown(ended), context.Canceled), true)
	_ = rows.Close() // the server has hung up
}

func TestQueryTimeout(t *testing.T) {
	t.Parallel()
	c := serve(t, openShop(t), server.Config{QueryTimeout: brief}).connect(t, "")
	dbtest.Exec(t, c, "SET max_execution_time = 0")
	wantNumber(t, failure(c, sleep), 3024)
	wantNumber(t, failure(c, "DO SLEEP(?)", 600), 3024)
	check.NoError(t, c.PingContext(t.Context()))
}

func TestIdleTransactionTimeout(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{IdleTransactionTimeout: brief})
	inside, outside := s.connect(t, ""), s.connect(t, "")
	dbtest.Exec(t, inside, "BEGIN")
	s.log.await(t, "idle for 500ms")
	wantNumber(t, failure(inside, "SELECT 1"), 4031)
	check.Equal(t, cells(t, outside, "SELECT 1"), "1")
}

func TestPacketLimit(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{MaxPacket: 4096})
	c, large := s.connect(t, ""), strings.Repeat("x", 5000)
	wantNumber(t, failure(c, "SELECT '"+large+"'"), 1153)
	wantNumber(t, failure(c, "SELECT ?", large), 1153)
	check.Equal(t, cells(t, c, "SELECT @@max_allowed_packet"), "4096")

	// With this option the client sends a long argument ahead, in pieces.
	c = s.connect(t, "?maxAllowedPacket=1024")
	wantNumber(t, failure(c, "SELECT ?", large), 1153)
	for range 2 {
		check.Equal(t, cells(t, c, "SELECT LENGTH(?), ?", large[:4000], 1), "4000 | 1")
	}
}

func TestConnectionLimit(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{MaxConnections: 2})
	first := s.dial(t, user+":"+password, "")
	check.NoError(t, first.Ping())
	s.connect(t, "")
	third := s.dial(t, user+":"+password, "")
	wantNumber(t, third.Ping(), 1040)
	check.NoError(t, first.Close())
	eventually(t, "a free place", func() bool { return third.Ping() == nil })
}

func TestLoginTimeout(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{LoginTimeout: brief})
	silent := check.Must(net.Dial("tcp", s.Addr().String()))
	check.NoError(t, silent.SetDeadline(time.Now().Add(time.Minute)))
	check.Equal(t, strings.Contains(string(check.Must(io.ReadAll(silent))), "dbfind"), true)
	check.NoError(t, silent.Close())
}

func TestShutdownLetsStatementsAndTransactionsFinish(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{Write: true, WriterTimeout: time.Hour})
	idle, busy, writer := s.connect(t, ""), s.connect(t, ""), s.connect(t, "")
	dbtest.Exec(t, writer, "BEGIN")
	waiting := s.running(t, t.Context(), busy, "DELETE FROM sample")
	stopped := make(chan error)
	go func() { stopped <- s.Shutdown(t.Context()) }()
	eventually(t, "the idle connection to close", func() bool { return failure(idle, "SELECT 1") != nil })
	dbtest.Exec(t, writer, "DELETE FROM sale")
	dbtest.Exec(t, writer, "COMMIT")
	check.NoError(t, errors.Join(<-waiting, <-stopped))
	check.Equal(t, cells(t, s.app, "SELECT (SELECT COUNT(*) FROM sale), COUNT(*) FROM sample"), "0 | 0")
}

func TestShutdownCutsWhatIsLeft(t *testing.T) {
	t.Parallel()
	s := serve(t, openShop(t), server.Config{Write: true, WriterTimeout: time.Hour})
	c := s.connect(t, "?multiStatements=true")
	dbtest.Exec(t, c, "BEGIN; DELETE FROM sale")
	done := s.running(t, t.Context(), c, sleep)
	ctx, cancel := context.WithTimeout(t.Context(), brief)
	defer cancel()
	check.Equal(t, errors.Is(s.Shutdown(ctx), context.DeadlineExceeded), true)
	wantNumber(t, <-done, 1053)
	check.Equal(t, cells(t, s.app, "DELETE FROM sale RETURNING 1"), "1\n1\n1")
}
