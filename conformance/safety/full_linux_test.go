package safety

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// smallFileSystem mounts one on a temporary folder until the test ends.
func smallFileSystem(t *testing.T) (dir string, resize func(kilobytes int)) {
	dir = t.TempDir()
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=64k"); err != nil {
		t.Skipf("skipped: cannot mount a tmpfs here: %v", err)
	}
	t.Cleanup(func() { check.NoError(t, syscall.Unmount(dir, 0)) })
	return dir, func(kilobytes int) {
		check.NoError(t, syscall.Mount("tmpfs", dir, "tmpfs", syscall.MS_REMOUNT, fmt.Sprintf("size=%dk", kilobytes)))
	}
}

func mustBeFull(t *testing.T, err error) {
	t.Helper()
	if !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("got error %v, want that there is no space left", err)
	}
}

func TestARealFileSystemFills(t *testing.T) {
	root, resize := smallFileSystem(t)
	w, r, rounds := rehearse(t, randomSteps(0)[:25]), random(0), share(1, 3, 40)
	for range rounds {
		resize(100 + r.IntN(1200))
		dir, done := filepath.Join(root, "db"), 0
		db, err := run(dir, w.steps, 0, func(steps int) { done = steps })
		if mustBeFull(t, err); db != nil {
			check.Must(w.matches(db, done, done))
			check.NoError(t, dbtest.Sound(db))
			mustBeFull(t, w.steps[done].commit(db))
			mustBeFull(t, errors.Join(db.Close(), err))
		}

		// It opens for reading without one free byte.
		ballast := filepath.Join(root, "ballast")
		mustBeFull(t, os.WriteFile(ballast, make([]byte, 2<<20), 0o600))
		db = check.Must(connect(dir + smallCache))
		check.Must(w.matches(db, done, done+1))
		if err := db.Close(); err != nil {
			mustBeFull(t, err)
		}

		resize(64 << 10)
		check.Must(w.recovers(dir, done, done+1))
		check.NoError(t, errors.Join(os.RemoveAll(dir), os.Remove(ballast)))
	}
	t.Logf("%d file systems filled", rounds)
}

func TestABackupThatFillsItsDiskIsRemoved(t *testing.T) {
	root, _ := smallFileSystem(t)
	db := dbtest.Open(t, ":memory:", "CREATE TABLE t (filler LONGTEXT); INSERT INTO t VALUES (REPEAT('x', 500000))")
	_, err := db.Exec("BACKUP TO ?", filepath.Join(root, "copy"))
	mustBeFull(t, err)
	check.Equal(t, len(check.Must(os.ReadDir(root))), 0)
	dbtest.Exec(t, db, "DELETE FROM t")
}
