package engine

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

func openAndClose(path string) error {
	db, err := Open(path, Options{CacheBytes: 1 << 20})
	if err != nil {
		return err
	}
	return db.Close()
}

func hasGate(identity fs.FileInfo) bool {
	gates.mu.Lock()
	defer gates.mu.Unlock()
	return slices.ContainsFunc(gates.all, func(g *gate) bool { return os.SameFile(g.identity, identity) })
}

func TestASlowOpenHoldsUpOnlyItsOwnFolder(t *testing.T) {
	slow, other := t.TempDir(), t.TempDir()
	recovering := enterGate(check.Must(os.Stat(slow)))
	sameDone, otherDone := make(chan error, 1), make(chan error, 1)
	go func() { sameDone <- openAndClose(slow) }()
	go func() { otherDone <- openAndClose(other) }()
	select {
	case err := <-otherDone:
		check.NoError(t, err)
	case <-time.After(time.Minute):
		t.Error("another folder had to wait")
	}
	check.Equal(t, len(check.Must(os.ReadDir(slow))), 0)
	recovering.leave()
	check.NoError(t, <-sameDone)
}

func TestManyOpenAndCloseOneFolder(t *testing.T) {
	dir, failures := t.TempDir(), make([]error, 8)
	var group sync.WaitGroup
	for i := range failures {
		group.Go(func() {
			for n := 0; n < 5 && failures[i] == nil; n++ {
				failures[i] = openAndClose(dir)
			}
		})
	}
	group.Wait()
	check.Slice(t, failures, make([]error, len(failures)))
	check.Equal(t, hasGate(check.Must(os.Stat(dir))), false)
}

func TestAFolderThatOutlivesItsDBIsSharedAndThenForgotten(t *testing.T) {
	dir := t.TempDir()
	db := check.Must(Open(dir, Options{CacheBytes: 1 << 20}))
	tx := check.Must(db.database.Read())
	check.NoError(t, db.Close())
	check.NoError(t, openAndClose(dir))
	check.NoError(t, tx.Close())

	identity, other := check.Must(os.Stat(dir)), t.TempDir()
	for deadline := time.Now().Add(time.Minute); hasGate(identity); {
		if check.NoError(t, openAndClose(other)); time.Now().After(deadline) {
			t.Fatal("the closed folder is still kept")
		}
	}
}
