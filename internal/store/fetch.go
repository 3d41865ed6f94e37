package store

import (
	"cmp"
	"runtime"
	"sync"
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

// fetchMissing reads from the disk, and has another core read half if there is much, on many pages.
func (v *View) fetchMissing(space Space, numbers []uint64, records []string, missing int) error {
	const worthSharing = 16
	read := func(v *View, from, to int) (err error) {
		for i := from; i < to && err == nil; i++ {
			if records[i] == "" {
				records[i], err = v.Record(space, numbers[i])
			}
		}
		return err
	}
	first, last := numbers[0], numbers[len(numbers)-1]
	if missing < worthSharing || max(first, last)-min(first, last) < worthSharing*pageSlots || runtime.GOMAXPROCS(0) == 1 {
		return read(v, 0, len(numbers))
	}
	var helper sync.WaitGroup
	var theirs error
	helper.Go(func() {
		theirs = contained(func() error { return read(&View{version: v.version}, len(numbers)/2, len(numbers)) })
	})
	ours := contained(func() error { return read(v, 0, len(numbers)/2) })
	helper.Wait()
	return cmp.Or(ours, theirs)
}
