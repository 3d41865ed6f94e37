package main

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/store"
)

func TestCheckReportsAndRepairs(t *testing.T) {
	dir := t.TempDir()
	run := func(args ...string) (string, error) {
		var out strings.Builder
		root := newRootCommand()
		root.SetArgs(args)
		root.SetOut(&out)
		root.SetErr(&out)
		err := root.ExecuteContext(t.Context())
		return strings.ReplaceAll(out.String(), dir, "DB"), err
	}
	check.Must(run("sql", dir, "CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1)"))
	const keysOfFirstSet = 4
	s := check.Must(store.Open(dir, store.Options{CacheBytes: 1 << 20}))
	tx := check.Must(s.Write(t.Context(), time.Minute))
	tx.RemoveEntry(keysOfFirstSet, check.Must(tx.First(keysOfFirstSet, store.Range{}, store.Forward)))
	check.NoError(t, errors.Join(tx.Commit(true), s.Close()))

	const problem = "t, index id: an entry is missing: record 1\n"
	out, err := run("check", dir)
	check.Equal(t, out, problem)
	check.ErrorContains(t, err, "has 1 problem; run dbfind check --repair")
	check.Equal(t, check.Must(run("check", dir, "--repair")), "repaired: "+problem+"DB is sound\n")
}
