package safety

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// dice choose the operations that the power fails before.
type dice struct {
	mu   sync.Mutex
	r    *rand.Rand
	odds int
}

// roll rarely picks the write of a table, since those are many and alike.
func (d *dice) roll(op errorfs.Op) (seed uint64, crashes bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	odds := d.odds
	if op.Kind == errorfs.OpFileWrite && strings.HasSuffix(op.Path, ".sst") {
		odds *= 30
	}
	return d.r.Uint64(), isWrite(op) && d.r.IntN(odds) == 0
}

// wreck is what a crash left, and the steps that it may hold.
type wreck struct {
	memory      *vfs.MemFS
	least, most int
	where       string
}

func place(op errorfs.Op) string {
	return fmt.Sprintf("before operation %d on %s", op.Kind, filepath.Base(op.Path))
}

// wrecksOf runs a workload, and returns what crashes on the way would leave.
func wrecksOf(w *workload, dir string, power *dice) (wrecks []wreck, err error) {
	var mu sync.Mutex
	var done atomic.Int64
	defer mount(dir, vfs.NewCrashableMem(), func(d *disk, op errorfs.Op) error {
		if seed, crashes := power.roll(op); crashes {
			least := int(done.Load())
			memory := d.crash(seed)
			mu.Lock()
			defer mu.Unlock()
			wrecks = append(wrecks, wreck{memory, least, int(done.Load()) + 1, place(op)})
		}
		return nil
	}).eject()
	db, err := run(dir, w.steps, 0, func(steps int) { done.Store(int64(steps)) })
	if db != nil {
		err = cmp.Or(err, db.Close())
	}
	return wrecks, err
}

// salvage recovers a wreck. If the power may fail, it also recovers what that leaves of the recovery.
func (w *workload) salvage(k wreck, dir string, power *dice) (again int, err error) {
	var next atomic.Pointer[wreck]
	d := mount(dir, k.memory, func(d *disk, op errorfs.Op) error {
		if power != nil && next.Load() == nil {
			if seed, crashes := power.roll(op); crashes {
				next.Store(&wreck{d.crash(seed), k.least, k.most + 1, k.where + ", and in recovery " + place(op)})
			}
		}
		return nil
	})
	_, err = w.recovers(dir, k.least, k.most)
	if d.eject(); err != nil {
		return 0, fmt.Errorf("crashed %s: %w", k.where, err)
	}
	if next.Load() == nil {
		return 0, nil
	}
	_, err = w.salvage(*next.Load(), dir, nil)
	return 1, err
}

func TestPowerFailures(t *testing.T) {
	crashes, inRecovery, seed := 0, 0, uint64(0)
	for wanted := share(3, 15, 1000); crashes < wanted && !t.Failed(); seed++ {
		w, dir := rehearse(t, randomSteps(seed)[:share(6, 25, 40)]), newFolder(t)
		power := &dice{r: random(seed), odds: 150}
		for _, k := range check.Must(wrecksOf(w, dir, &dice{r: random(seed), odds: share(40, 40, 12)})) {
			again, err := w.salvage(k, dir, power)
			if crashes, inRecovery = crashes+1, inRecovery+again; err != nil {
				t.Errorf("workload %d: %v", seed, err)
			}
		}
	}
	t.Logf("%d crashes in %d workloads, and %d more during recovery", crashes, seed, inRecovery)
}

// Commits that share a sync are each durable by the time that they return.
func TestPowerFailuresAmongManyWriters(t *testing.T) {
	const writers = 8
	dir := newFolder(t)
	d := mount(dir, vfs.NewCrashableMem(), slowSyncs)
	defer d.eject()
	db := check.Must(connect(dir + smallCache))
	dbtest.Exec(t, db, "CREATE TABLE t (writer INT, n INT, filler TEXT, PRIMARY KEY (writer, n))")
	crashes := share(2, 10, 100)
	for round := range crashes {
		var acknowledged [writers]atomic.Int64
		var group sync.WaitGroup
		var k wreck
		var owed [writers]int64
		dbtest.Exec(t, db, "DELETE FROM t")
		for writer := range writers {
			group.Go(func() {
				for n := range int64(20) {
					filler := "REPEAT('x', 100)"
					if writer > 1 {
						filler = "'" + strings.Repeat("x", 100) + "'" // inserts of plain values share batches too
					}
					if _, err := db.Exec("INSERT INTO t VALUES (?, ?, "+filler+")", writer, n); err != nil {
						t.Error(err)
					}
					if acknowledged[writer].Add(1); writer == round%writers && n == 10 {
						for i := range owed {
							owed[i] = acknowledged[i].Load()
						}
						k.memory = d.crash(uint64(round))
					}
				}
			})
		}
		group.Wait()
		after := mount(dir+"2", moved(k.memory, dir, dir+"2"), nil)
		recovered := check.Must(connect(after.dir + smallCache))
		for writer, least := range owed {
			var count, last int64
			check.NoError(t, recovered.QueryRow("SELECT COUNT(*), IFNULL(MAX(n), -1) FROM t WHERE writer = ?", writer).Scan(&count, &last))
			if count < least || count != last+1 {
				t.Errorf("writer %d had %d commits acknowledged, and has %d, up to number %d", writer, least, count, last)
			}
		}
		check.NoError(t, errors.Join(dbtest.Sound(recovered), recovered.Close()))
		after.eject()
	}
	check.NoError(t, db.Close())
	t.Logf("%d crashes among %d writers", crashes, writers)
}
