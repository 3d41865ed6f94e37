package store

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/internal/check"
)

// busyDisk is a store whose first commit stays in its sync until free is called.
type busyDisk struct {
	*Store
	files   *vfs.MemFS
	free    func()
	full    atomic.Bool
	commits sync.WaitGroup
	errs    [20]error // by record
}

func newBusyDisk(t *testing.T) *busyDisk {
	d, freed := &busyDisk{files: vfs.NewCrashableMem()}, make(chan struct{})
	var busy atomic.Bool
	syncing := make(chan struct{})
	d.free = sync.OnceFunc(func() { close(freed) })
	d.Store = check.Must(open(errorfs.Wrap(d.files, errorfs.InjectorFunc(func(op errorfs.Op) error {
		switch {
		case !isLog(d.files.PathBase(op.Path)) || op.Kind != errorfs.OpFileSyncData && op.Kind != errorfs.OpFileSync:
		case busy.CompareAndSwap(true, false):
			close(syncing)
			<-freed
		case d.full.Load():
			return syscall.ENOSPC
		}
		return nil
	})), "", Options{CacheBytes: 1 << 20}, false))
	t.Cleanup(func() { check.Equal(t, d.Close() != nil, d.full.Load()) })
	busy.Store(true)
	d.end(1, d.put(1).Commit)
	<-syncing
	return d
}

// put returns once the commits before it have given up the turn.
func (d *busyDisk) put(number uint64) *Tx {
	tx := check.Must(d.WriteBriefly(context.Background(), time.Minute))
	tx.SetRecord(recordSpace, number, "record")
	tx.AddEntry(entrySpace, fmt.Sprintf("%02d", number))
	return tx
}

func (d *busyDisk) end(number uint64, end func(sync bool) error) {
	d.commits.Go(func() { d.errs[number] = end(true) })
}

func holdsOnly(t *testing.T, v *View, numbers ...uint64) {
	t.Helper()
	var records []uint64
	for number := range uint64(20) {
		if check.Must(v.Record(recordSpace, number+1)) != "" {
			records = append(records, number+1)
		}
	}
	check.Slice(t, records, numbers)
	check.Equal(t, check.Must(v.Count(entrySpace, Range{})), int64(len(numbers)))
}

func durablyHoldsOnly(t *testing.T, s *Store, numbers ...uint64) {
	t.Helper()
	v := check.Must(s.Read())
	holdsOnly(t, v, numbers...)
	check.NoError(t, v.Close())
}

func TestAConvoyIsOneBatchWithoutWhatRolledBack(t *testing.T) {
	d := newBusyDisk(t)
	d.end(2, d.put(2).Commit)
	undone := d.put(3)
	undone.SetRecord(recordSpace, 2, "")
	undone.RemoveEntry(entrySpace, "02")
	d.end(3, func(bool) error { return undone.Rollback() })
	last := d.put(4)
	holdsOnly(t, last.View, 1, 2, 4)
	d.end(4, last.Commit)
	durablyHoldsOnly(t, d.Store)

	d.free()
	d.commits.Wait()
	check.NoError(t, errors.Join(d.errs[:]...))
	durablyHoldsOnly(t, d.Store, 1, 2, 4)
	check.Equal(t, d.newest.number, d.opened+2)
	crashed := check.Must(open(d.files.CrashClone(vfs.CrashCloneCfg{}), "", Options{}, false))
	durablyHoldsOnly(t, crashed, 1, 2, 4)
	check.NoError(t, crashed.Close())
}

func TestAConvoyWaitsForNoLongTransaction(t *testing.T) {
	d := newBusyDisk(t)
	d.end(2, d.put(2).Commit)
	d.end(3, d.put(3).Commit)
	long := begin(d.Store)
	holdsOnly(t, long.View, 1, 2, 3)
	d.free()
	d.commits.Wait()
	check.NoError(t, errors.Join(d.errs[:]...))
	durablyHoldsOnly(t, d.Store, 1, 2, 3)
	check.NoError(t, long.Rollback())
}

func TestAFullConvoyLeaves(t *testing.T) {
	d, numbers := newBusyDisk(t), []uint64{1}
	for number := uint64(2); number <= mostFollowers+3; number++ {
		d.end(number, d.put(number).Commit)
		numbers = append(numbers, number)
	}
	d.free()
	d.commits.Wait()
	check.NoError(t, errors.Join(d.errs[:]...))
	durablyHoldsOnly(t, d.Store, numbers...)
	check.Equal(t, d.newest.number, d.opened+3)
}

func TestAFailedSyncFailsAllOfAConvoy(t *testing.T) {
	d := newBusyDisk(t)
	d.end(2, d.put(2).Commit)
	d.end(3, d.put(3).Commit)
	d.full.Store(true)
	d.free()
	d.commits.Wait()
	check.NoError(t, d.errs[1])
	check.Equal(t, errors.Is(d.errs[2], syscall.ENOSPC) && errors.Is(d.errs[3], syscall.ENOSPC), true)
	durablyHoldsOnly(t, d.Store, 1)
}

func TestAConvoyOutlastsClose(t *testing.T) {
	d := newBusyDisk(t)
	d.end(2, d.put(2).Commit)
	d.end(3, d.put(3).Commit)
	check.NoError(t, d.Close())
	d.free()
	d.commits.Wait()
	check.NoError(t, errors.Join(d.errs[:]...))
	check.Equal(t, d.IsClosed(), true)
	reopened := check.Must(open(d.files, "", Options{}, false))
	durablyHoldsOnly(t, reopened, 1, 2, 3)
	check.NoError(t, reopened.Close())
}
