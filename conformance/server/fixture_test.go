package server

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

const user, password = "ann", "open-sesame"

// served is a database, as its application and its server have it.
type served struct {
	*server.Server
	app *sql.DB
	log *journal
}

func testdata(name string) string {
	return string(check.Must(os.ReadFile(filepath.Join("testdata", name))))
}

func openShop(t *testing.T) *sql.DB {
	return dbtest.Open(t, ":memory:", "CREATE DATABASE shop", testdata("shop.sql"))
}

func openStaff(t *testing.T) *sql.DB {
	return dbtest.Open(t, ":memory:", testdata("staff.schema"),
		"INSERT INTO people VALUES (1, 'ANN', 900, 1e60, 1, 2), (2, 'BOB', -5, -2.5, 0, 0); INSERT INTO posts VALUES (1, 'A1'), (2, 'A1')")
}

func serve(t *testing.T, app *sql.DB, c server.Config) served {
	t.Helper()
	log := &journal{}
	c.Address, c.Logins = "127.0.0.1:0", append(c.Logins, server.Login{User: user, Password: password})
	c.Logger = slog.New(slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	s, err := server.Start(t.Context(), app, c)
	check.NoError(t, err)
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
		defer cancel()
		check.NoError(t, s.Shutdown(ctx))
		if text := log.String(); strings.Contains(text, `"level":"ERROR"`) || strings.Contains(text, password) {
			t.Errorf("the log has an error or a password:\n%s", text)
		}
	})
	return served{s, app, log}
}

func (s served) port() string {
	_, port, _ := net.SplitHostPort(s.Addr().String())
	return port
}

// dial opens a pool of go-sql-driver's connections. The path is a database and options.
func (s served) dial(t *testing.T, login, path string) *sql.DB {
	config := check.Must(mysql.ParseDSN(login + "@tcp(" + s.Addr().String() + ")/" + path))
	config.Logger = &mysql.NopLogger{}
	db := sql.OpenDB(check.Must(mysql.NewConnector(config)))
	t.Cleanup(func() { _ = db.Close() }) // the server may have hung up
	return db
}

// connect returns a single connection, so that no retry of a pool hides a fault.
func (s served) connect(t *testing.T, path string) *sql.Conn {
	t.Helper()
	conn, err := s.dial(t, user+":"+password, path).Conn(t.Context())
	check.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func failure(db dbtest.Querier, text string, args ...any) error {
	_, _, err := dbtest.Values(db, text, args...)
	return err
}

func wantNumber(t *testing.T, err error, number uint16) {
	t.Helper()
	if e, ok := errors.AsType[*mysql.MySQLError](err); !ok || e.Number != number {
		t.Fatalf("got %v, want error %d", err, number)
	}
}

// cells returns the rows of a query as lines. Unlike dbtest.Lines it reads bytes as text, which the client gives as bytes.
func cells(t *testing.T, db dbtest.Querier, text string, args ...any) string {
	t.Helper()
	_, rows, err := dbtest.Values(db, text, args...)
	if err != nil {
		t.Fatalf("%.300s: %v", text, err)
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		words := make([]string, len(row))
		for j, v := range row {
			if b, ok := v.([]byte); ok {
				v = string(b)
			}
			words[j] = dbtest.Cell(v)
		}
		lines[i] = strings.Join(words, " | ")
	}
	return strings.Join(lines, "\n")
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("still waiting for " + what)
		}
	}
}

// journal is a log that a test can read while the server writes it.
type journal struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (j *journal) Write(p []byte) (int, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.text.Write(p)
}

func (j *journal) String() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.text.String()
}

func (j *journal) await(t *testing.T, text string) {
	t.Helper()
	eventually(t, text+" in the log", func() bool { return strings.Contains(j.String(), text) })
}
