// Package dbtest opens databases for tests, and prints what they answer.
package dbtest

import (
	"context"
	"database/sql"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

// Open opens a database until the test ends, and runs some scripts on it. It must then pass the checker.
func Open(t testing.TB, dsn string, scripts ...string) *sql.DB {
	t.Helper()
	db, err := sql.Open("dbfind", dsn)
	check.NoError(t, err)
	t.Cleanup(func() {
		checkIfOpen(t, db)
		check.NoError(t, db.Close())
	})
	for _, script := range scripts {
		Exec(t, db, script)
	}
	return db
}

// Querier is a sql.DB, sql.Conn or sql.Tx.
type Querier interface {
	ExecContext(ctx context.Context, text string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, text string, args ...any) (*sql.Rows, error)
}

// Exec ends the test if a script fails.
func Exec(t testing.TB, db Querier, text string, args ...any) sql.Result {
	t.Helper()
	result, err := db.ExecContext(context.Background(), text, args...)
	if err != nil {
		t.Fatalf("%.300s: %v", text, err)
	}
	return result
}

// Lines returns each row of a query as its cells between bars, and ends the test if that fails.
func Lines(t testing.TB, db Querier, text string, args ...any) (lines []string) {
	t.Helper()
	_, rows, err := Query(db, text, args...)
	if err != nil {
		t.Fatalf("%.300s %q: %v", text, args, err)
	}
	for _, row := range rows {
		lines = append(lines, strings.Join(row, " | "))
	}
	return lines
}

// Query returns the names of a result's columns, and its rows as Cell spells them.
func Query(db Querier, text string, args ...any) (names []string, rows [][]string, err error) {
	names, values, err := Values(db, text, args...)
	for _, row := range values {
		cells := make([]string, len(row))
		for i, v := range row {
			cells[i] = Cell(v)
		}
		rows = append(rows, cells)
	}
	return names, rows, err
}

// Values returns the names of a result's columns, and its rows as the driver gives them.
func Values(db Querier, text string, args ...any) (names []string, rows [][]any, err error) {
	result, err := db.QueryContext(context.Background(), text, args...)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = result.Close() }() // Err has said all
	if names, err = result.Columns(); err != nil {
		return nil, nil, err
	}
	for result.Next() {
		row, places := make([]any, len(names)), make([]any, len(names))
		for i := range row {
			places[i] = &row[i]
		}
		if err := result.Scan(places...); err != nil {
			return nil, nil, err
		}
		rows = append(rows, row)
	}
	return names, rows, result.Err()
}

// Cell spells a value. Text is quoted only where it could be misread.
func Cell(v any) string {
	switch v := v.(type) {
	case nil:
		return "NULL"
	case []byte:
		return fmt.Sprintf("X'%X'", v)
	case float64:
		return value.FormatFloat(v, 64)
	case time.Time:
		return strings.TrimPrefix(strings.TrimSuffix(v.Format("2006-01-02 15:04:05.999999999"), " 00:00:00"), "0000-01-01 ")
	case string:
		if v == "" || v == "NULL" || v != strings.TrimSpace(v) || !value.IsPrintable(strings.ReplaceAll(v, "\n", "")) {
			return fmt.Sprintf("%q", v)
		}
		return v
	default:
		return fmt.Sprint(v)
	}
}
