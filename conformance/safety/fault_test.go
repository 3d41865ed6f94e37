package safety

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/internal/check"
)

var errDisk = errors.New("the test's disk has failed")

// fault fails the Nth operation, and some more after it. One that lasts then fails all writes as a full disk
// does, or if the first was a read, everything.
type fault struct {
	mu    sync.Mutex
	left  int
	more  int
	lasts bool
	first *errorfs.Op
}

func (f *fault) before(_ *disk, op errorfs.Op) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.left--; f.left == -1 {
		f.first = &op
		return errDisk
	}
	if f.first != nil && (-f.left-1 <= f.more || f.lasts && (isWrite(op) || !isWrite(*f.first))) {
		return errDisk
	}
	return nil
}

// struck returns the operation that has failed first, or nil.
func (f *fault) struck() *errorfs.Op {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.first
}

// briefSteps are few, and still spill, roll back, build an index, flush, close and reopen.
func briefSteps() []step {
	a := newAuthor(0)
	return []step{
		{statements: opening},
		{statements: []string{a.sales(20), a.spillingNotes()}},
		{statements: []string{"CREATE INDEX by_topic ON note (topic)"}, rolledBack: "UPDATE note SET title = REVERSE(title)"},
		{statements: []string{"DELETE FROM note WHERE id > 20"}, reopens: true},
		{statements: []string{a.sales(2)}},
	}
}

func namesCause(err error) error {
	if err != nil && !errors.Is(err, errDisk) {
		return fmt.Errorf("an error does not name the cause: %w", err)
	}
	return nil
}

// endure runs the workload into a fault, reads, closes, and recovers on a sound disk, with or without a crash between.
func (w *workload) endure(dir string, f *fault, crashSeed uint64) error {
	d, done := mount(dir, vfs.NewCrashableMem(), f.before), 0
	defer d.eject()
	db, failure := run(dir, w.steps, 0, func(steps int) { done = steps })
	err := namesCause(failure)
	if db != nil {
		first := f.struck()
		_, unread := w.matches(db, done, done)
		if mayFail := first == nil || f.lasts && !isWrite(*first); mayFail {
			unread = namesCause(unread)
		}
		err = errors.Join(err, unread, namesCause(db.Close()))
	}
	memory := d.memory
	if crashSeed%2 == 0 {
		memory = d.crash(crashSeed)
	}
	mount(dir, memory, nil)
	_, unrecovered := w.recovers(dir, done, done+1)
	return cmp.Or(err, unrecovered)
}

func TestEveryFileOperationFails(t *testing.T) {
	w, dir := rehearse(t, briefSteps()), newFolder(t)
	for _, lasts := range []bool{false, true} {
		stride, runs := share(499, 53, 1), 0
		// The background work makes the number of operations vary, so it takes several runs in a row that end too soon.
		for n, misses := int(*baseSeed)%stride*min(1, stride-1), 0; misses < share(3, 3, 12); n += stride {
			f := &fault{left: n, lasts: lasts}
			err := w.endure(dir, f, uint64(n))
			if f.struck() == nil {
				check.NoError(t, err)
				misses++
			} else if runs, misses = runs+1, 0; err != nil {
				t.Errorf("operation %d failed (lasting: %t), %s: %v", n, lasts, place(*f.struck()), err)
			}
		}
		t.Logf("%d operations failed (lasting: %t)", runs, lasts)
	}
}

func TestCloseTellsOfUnsyncedCommitsThatWereLost(t *testing.T) {
	f := &fault{left: 1 << 30, lasts: true}
	d := mount(newFolder(t), vfs.NewCrashableMem(), f.before)
	defer d.eject()
	db := check.Must(connect(d.dir + smallCache + "&sync=off"))
	check.Must(db.Exec("CREATE TABLE t (filler TEXT)"))
	f.mu.Lock()
	f.first = &errorfs.Op{Kind: errorfs.OpFileWrite}
	f.mu.Unlock()
	for failure := error(nil); failure == nil; {
		_, failure = db.Exec("INSERT INTO t VALUES (REPEAT('x', 1000))")
	}
	check.ErrorContains(t, db.Close(), errDisk.Error())
}

func TestACommitThatRestsOnALostOneFails(t *testing.T) {
	var armed atomic.Bool
	syncing, fail := make(chan struct{}), make(chan struct{})
	d := mount(newFolder(t), vfs.NewCrashableMem(), func(_ *disk, op errorfs.Op) error {
		if op.Kind != errorfs.OpFileSyncData || !strings.HasSuffix(op.Path, ".log") || !armed.Swap(false) {
			return nil
		}
		close(syncing)
		<-fail
		return errDisk
	})
	defer d.eject()
	db := check.Must(connect(d.dir))
	check.Must(db.Exec("CREATE TABLE t (n INT PRIMARY KEY)"))
	armed.Store(true)
	lost := make(chan error)
	go func() { lost <- transact(db, (*sql.Tx).Commit, "INSERT INTO t VALUES (1)") }()
	<-syncing
	err := transact(db, func(tx *sql.Tx) error { close(fail); return tx.Commit() }, "INSERT IGNORE INTO t VALUES (1)")
	for _, err := range []error{err, <-lost, db.Close()} {
		check.ErrorContains(t, err, errDisk.Error())
	}
}
