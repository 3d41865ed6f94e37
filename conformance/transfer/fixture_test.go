package transfer_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/transfer"
)

type database struct {
	*testing.T
	session *session.Session
	notes   string
}

func open(t *testing.T, script string) *database {
	t.Helper()
	db := check.Must(engine.Open(engine.Memory, engine.Options{}))
	d := &database{T: t, session: check.Must(session.New(db, session.Options{}))}
	t.Cleanup(func() {
		check.NoError(t, d.session.Close())
		check.NoError(t, db.Close())
	})
	d.sql(script)
	return d
}

// sql returns the rows of a script as CSV, without the first header.
func (d *database) sql(script string) string {
	d.Helper()
	var out strings.Builder
	sh := shell.Shell{Session: d.session, Out: &out, Render: render.Options{Format: render.CSV, Raw: true}}
	check.NoError(d, sh.Script(d.Context(), strings.NewReader(script)))
	_, rows, _ := strings.Cut(out.String(), "\n")
	return rows
}

func (d *database) note(text string) { d.notes += text + "\n" }

func (d *database) read(read func(*core.Tx) error) {
	d.Helper()
	check.NoError(d, dbfolder.Snapshot(d.session, read))
}

func (d *database) importFile(set, path string, o transfer.Options) error {
	in := check.Must(transfer.Open(path, nil))
	defer in.Close()
	if o.Note = d.note; set == "" {
		return transfer.ImportScript(d.Context(), d.session, in, o)
	}
	return transfer.Import(d.Context(), d.session, set, in, o)
}

func (d *database) importText(name, text string, o transfer.Options) error {
	return d.importFile("t", write(d.T, name, text), o)
}

func (d *database) export(set, path string, o transfer.Options) error {
	o.Note = d.note
	return dbfolder.Snapshot(d.session, func(tx *core.Tx) error {
		return transfer.Export{Options: o, Session: d.session, Tx: tx}.Set(d.Context(), set, path)
	})
}

// records returns the bytes of every record, set by set.
func (d *database) records() (all []string) {
	d.read(func(tx *core.Tx) (err error) {
		for i := 0; i < len(tx.Catalog().Sets) && err == nil; i++ {
			set := tx.Catalog().Sets[i]
			_, err = dbfolder.Each(d.Context(), tx, set, nil, func(record string) error {
				all = append(all, fmt.Sprintf("%s %q", set.Table, record))
				return nil
			})
		}
		return err
	})
	return all
}

func write(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	check.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func contents(path string) string { return string(check.Must(os.ReadFile(path))) }

func contains(t *testing.T, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Fatalf("%q is not in:\n%s", part, text)
	}
}

// same shows only the first difference of two long lists.
func same(t *testing.T, got, want []string) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("at %d, got %s\nwant %s", i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
		}
	}
	check.Equal(t, len(got), len(want))
}
