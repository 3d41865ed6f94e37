package transfer

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
)

// BenchmarkConvert is the reader's side of an import: from a row of CSV to a record.
func BenchmarkConvert(b *testing.B) {
	var text strings.Builder
	text.WriteString("id,name,city,amount,day,account\n")
	for i := range b.N {
		fmt.Fprintf(&text, "%d,NAME%d,\"Boise, ID\",%d.%02d,2021-03-%02d,%d\n", i, i*7919, i%5000, i%100, 1+i%28, i%1000)
	}
	in := check.Must(Open("-", strings.NewReader(text.String())))
	defer in.Close()
	check.NoError(b, dbfolder.Use(engine.Memory, engine.Options{}, func(s *session.Session) error {
		const table = "CREATE TABLE t (id INT, name VARCHAR(30), city CHAR(20), amount DECIMAL(9,2), day DATE, account INT)"
		check.NoError(b, (&shell.Shell{Session: s}).Script(b.Context(), strings.NewReader(table)))
		j := &job{ctx: b.Context(), session: s, in: in, table: "t", format: CSV}
		check.NoError(b, j.findSet())
		return dbfolder.Snapshot(s, func(tx *core.Tx) (err error) {
			c, from, rows := j.newConverter(check.Must(newRules(j.ctx, s, tx, j.set))), check.Must(j.open()), &batch{}
			b.ReportAllocs()
			for b.ResetTimer(); !errors.Is(err, io.EOF); rows.entries = rows.entries[:0] {
				if err = c.fillBatch(rows, from); len(rows.entries) > 0 && rows.entries[0].fault != nil {
					b.Fatal(rows.entries[0].fault.reason)
				}
			}
			return nil
		})
	}))
}

// FuzzImport holds every reader to a clear end: rows or an error, and never a panic.
func FuzzImport(f *testing.F) {
	for _, seed := range []string{"a,b\n1,\"x\"\n", "a;b\r1.234,5;3/4/2021\r", `{"a":1}`, `[{"a":[1]},{"b":"2"}]`, `1,"\101"`, "\xFF\xFEa\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		in := check.Must(Open("-", strings.NewReader(text)))
		defer in.Close()
		check.NoError(t, dbfolder.Use(engine.Memory, engine.Options{}, func(s *session.Session) error {
			const schema = "BEGIN DATA BASE D; ITEMS: A, P4; B, X4; SETS: NAME: T, DETAIL; ENTRY: A, B; END."
			for set, formats := range map[string][]Format{"t": {CSV, JSON, Eloquence, Fixed}, "fresh": {""}} {
				check.NoError(t, (&shell.Shell{Session: s}).Script(t.Context(), strings.NewReader(schema)))
				for _, format := range formats {
					if err := Import(t.Context(), s, set, in, Options{Format: format, Note: func(string) {}}); err != nil && strings.Contains(err.Error(), "runtime error") {
						return err
					}
				}
			}
			return nil
		}))
	})
}
