// Package script runs files of SQL with the answers that it must give. Each
// file has a database of its own. A case is a directive, some statements, a
// line of four dashes and the answer; `go test -rewrite` writes the answers in.
//
//	sql [header]   prints each row between bars, "(no rows)" for an empty result, and each error
//	exec           prints the rows affected and the insert id of each statement
//	calls          prints what EXPLAIN ANALYZE says of each statement, a line for each call
//	schema         gives the whole text, such as an IMAGE schema, to one Exec
//	connect        goes on with a new connection; the text is the options of its data source name
package script

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/syntax"
)

// Run runs every file under a folder. The database is named "test".
func Run(t *testing.T, folder string) {
	datadriven.Walk(t, folder, func(t *testing.T, path string) {
		r := runner{folder: filepath.Join(t.TempDir(), "test")}
		r.connect(t, "")
		datadriven.RunTest(t, path, r.run)
	})
}

type runner struct {
	folder string
	conn   *sql.Conn
	out    strings.Builder
}

func (r *runner) connect(t *testing.T, options string) {
	conn, err := dbtest.Open(t, r.folder+"?sync=off&"+options).Conn(context.Background())
	if r.report(err) {
		r.conn = conn
		t.Cleanup(func() { check.NoError(t, conn.Close()) })
	}
}

func (r *runner) report(err error) (ok bool) {
	if err != nil {
		fmt.Fprintln(&r.out, err)
	}
	return err == nil
}

func (r *runner) run(t *testing.T, d *datadriven.TestData) string {
	r.out.Reset()
	switch d.Cmd {
	case "connect":
		r.connect(t, d.Input)
	case "schema":
		_, err := r.conn.ExecContext(context.Background(), d.Input)
		r.report(err)
	case "sql":
		r.each(d.Input, func(text string) { r.query(text, d.HasArg("header")) })
	case "exec":
		r.each(d.Input, r.exec)
	case "calls":
		r.each(d.Input, r.calls)
	default:
		d.Fatalf(t, "unknown directive %q", d.Cmd)
	}
	return r.out.String()
}

func (r *runner) each(input string, run func(text string)) {
	for statements := syntax.NewSplitter(strings.NewReader(input)); ; {
		text, _, err := statements.Next()
		if errors.Is(err, io.EOF) || !r.report(err) {
			return
		}
		run(text)
	}
}

func (r *runner) query(text string, header bool) {
	names, rows, err := dbtest.Query(r.conn, text)
	if header && len(names) > 0 {
		fmt.Fprintln(&r.out, strings.Join(names, " | "))
	}
	for _, row := range rows {
		fmt.Fprintln(&r.out, strings.Join(row, " | "))
	}
	if r.report(err) && len(names) > 0 && len(rows) == 0 {
		fmt.Fprintln(&r.out, "(no rows)")
	}
}

func (r *runner) exec(text string) {
	if result, err := r.conn.ExecContext(context.Background(), text); r.report(err) {
		fmt.Fprintf(&r.out, "affected %d, id %d\n", check.Must(result.RowsAffected()), check.Must(result.LastInsertId()))
	}
}

func (r *runner) calls(text string) {
	_, rows, err := dbtest.Values(r.conn, "EXPLAIN ANALYZE "+text)
	r.report(err)
	formats := []string{"%v:", " %v", " %v", " mode %v", " %v", ", filter %v", ", %v", " (%v)", " → calls %v", ", keys %v", ", records %v", ", rows %v\n"}
	for _, row := range rows {
		for i, v := range row {
			if v != nil {
				fmt.Fprintf(&r.out, formats[i], v)
			}
		}
	}
}
