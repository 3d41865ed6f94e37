package store

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Fetch sets records[i] to the record with numbers[i], as Record would.
//
// A record that an index points to is rarely in the processor's cache, and three
// loads lead to it. Taking each load for all the records at once lets them overlap.
func (v *View) Fetch(space Space, numbers []uint64, records []string) error {
	records = records[:len(numbers)]
	if v.pending[space] != nil {
		return v.fetchEach(space, numbers, records)
	}
	for i, number := range numbers {
		p, _ := v.version.cachedPage(cacheKey{space, number / pageSlots})
		records[i] = string(p)
	}
	for i, p := range records {
		v.touched += page(p).touch(int(numbers[i] % pageSlots))
	}
	missing := 0
	for i, p := range records {
		if records[i], _ = page(p).slot(int(numbers[i] % pageSlots)); records[i] == "" {
			missing++
		}
	}
	if missing == 0 {
		return nil
	}
	return v.fetchMissing(space, numbers, records, missing)
}

func (v *View) fetchEach(space Space, numbers []uint64, records []string) (err error) {
	for i := 0; i < len(numbers) && err == nil; i++ {
		records[i], err = v.Record(space, numbers[i])
	}
	return err
}

// fetchMissing reads from the disk. If the records are several and far apart, another core takes some.
func (v *View) fetchMissing(space Space, numbers []uint64, records []string, missing int) error {
	const worthSharing = 4
	first, last := numbers[0], numbers[len(numbers)-1]
	shares := missing >= worthSharing && max(first, last)-min(first, last) >= uint64(len(numbers))*pageSlots && runtime.GOMAXPROCS(0) > 1
	job := &sharedFetch{space: space, numbers: numbers, records: records}
	if shares {
		go job.work(&View{version: v.version})
	}
	job.work(v)
	// At most one record is still being read, which is over sooner than a sleeping thread would wake.
	for spins := 0; job.done.Load() < int64(len(numbers)); spins++ {
		if runtime.Gosched(); spins > 1000 {
			time.Sleep(50 * time.Microsecond)
		}
	}
	if err := job.failure.Load(); err != nil {
		return *err
	}
	return nil
}

// sharedFetch hands out records one at a time. A worker that comes too late finds none, and touches nothing.
type sharedFetch struct {
	space       Space
	numbers     []uint64
	records     []string
	taken, done atomic.Int64
	failure     atomic.Pointer[error]
}

func (f *sharedFetch) work(v *View) {
	for i := f.taken.Add(1) - 1; i < int64(len(f.numbers)); i = f.taken.Add(1) - 1 {
		if f.records[i] == "" && f.failure.Load() == nil {
			if err := contained(func() (err error) {
				f.records[i], err = v.Record(f.space, f.numbers[i])
				return err
			}); err != nil {
				f.failure.Store(new(err))
			}
		}
		f.done.Add(1)
	}
}
