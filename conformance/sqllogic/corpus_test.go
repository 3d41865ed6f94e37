// Package sqllogic_test runs SQLite's sqllogictest corpus as its engine "mysql".
//
// It runs every .test file under sqllogictest/ in DBFIND_TESTDATA. A record may
// fail only if failures.txt lists it with its cause.
package sqllogic_test

import (
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

//go:embed failures.txt
var knownFailures string

func TestCorpus(t *testing.T) {
	root := check.SharedFile(t, "sqllogictest")
	var passed, total atomic.Int64
	t.Cleanup(func() { t.Logf("%d of %d records pass", passed.Load(), total.Load()) })
	check.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(name) != ".test" {
			return err
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			records := readRecords(string(check.Must(os.ReadFile(filepath.Join(root, name)))))
			if testing.Short() {
				records = records[:min(len(records), 300)]
			}
			total.Add(int64(len(records)))
			passed.Add(runFile(t, name, records))
		})
		return nil
	}))
}

func runFile(t *testing.T, name string, records []record) (passed int64) {
	f := file{db: dbtest.Open(t, ":memory:"), labels: map[string]string{}}
	f.db.SetMaxOpenConns(1)
	listed := strings.Fields(knownFailures)
	for _, r := range records {
		place := fmt.Sprintf("%s:%d", name, r.line)
		switch err, isListed := f.run(&r), slices.Contains(listed, place); {
		case err == nil && isListed:
			t.Errorf("%s passes; take it out of failures.txt", place)
		case err == nil:
			passed++
		case !isListed:
			t.Errorf("%s: %.400s\n\t%v", place, r.sql, err)
		}
	}
	return passed
}

type file struct {
	db     *sql.DB
	labels map[string]string // queries with one label have one answer
}

func (f *file) run(r *record) error {
	if r.head[0] == "statement" {
		_, err := f.db.Exec(r.sql)
		if r.head[1] == "ok" {
			return err
		} else if err == nil {
			return errors.New("it should have failed")
		}
		return nil
	}
	_, rows, err := dbtest.Values(f.db, r.sql)
	if err != nil {
		return err
	}
	got := r.answer(rows)
	if r.answered && !slices.Equal(got, r.expected) && !slices.Equal([]string{digest(got)}, r.expected) {
		return fmt.Errorf("got %.200s, want %.200s", fmt.Sprint(got), fmt.Sprint(r.expected))
	}
	if len(r.head) > 3 && !r.answered {
		if earlier, ok := f.labels[r.head[3]]; ok && earlier != digest(got) {
			return fmt.Errorf("got %s, and %s before", digest(got), earlier)
		}
	} else if len(r.head) > 3 {
		f.labels[r.head[3]] = digest(got)
	}
	return nil
}
