package store

import (
	"cmp"
	"sync/atomic"
)

// Fetch sets records[i] to the record with numbers[i], as Record would.
//
// A record that an index points to is rarely in the processor's cache, and three
// loads lead to it. Taking each load for all the records at once lets them overlap.
func (v *View) Fetch(space Space, numbers []uint64, records []string) error {
	const worthSharing = 32 // reads of the disk, beside which waking a second core costs little
	records = records[:len(numbers)]
	if clear(records); v.pending[space] != nil {
		return v.fetchRest(space, numbers, records)
	}
	if v.fetchCached(space, numbers, records); pagesMissing(numbers, records) < worthSharing {
		return v.fetchRest(space, numbers, records)
	}
	return v.fetchShared(space, numbers, records)
}

func pagesMissing(numbers []uint64, records []string) (pages int) {
	for i, record := range records {
		if record == "" && (i == 0 || numbers[i-1]/pageSlots != numbers[i]/pageSlots) {
			pages++
		}
	}
	return pages
}

// fetchShared is fetchRest on two cores, for a space without pending records.
func (v *View) fetchShared(space Space, numbers []uint64, records []string) error {
	const share = 8
	var taken atomic.Int64
	drain := func() error {
		own := View{version: v.version}
		return contained(func() (err error) {
			for from := int(taken.Add(share)) - share; from < len(numbers) && err == nil; from = int(taken.Add(share)) - share {
				to := min(from+share, len(numbers))
				err = own.fetchRest(space, numbers[from:to], records[from:to])
			}
			return err
		})
	}
	helped := make(chan error, 1)
	go func() { helped <- drain() }()
	return cmp.Or(drain(), <-helped)
}

// fetchRest reads the records that are still "".
func (v *View) fetchRest(space Space, numbers []uint64, records []string) (err error) {
	for i := 0; i < len(numbers) && err == nil; i++ {
		if records[i] != "" {
			continue
		}
		if page := numbers[i] / pageSlots; i+1 < len(numbers) && numbers[i+1]/pageSlots == page {
			v.expect(cacheKey{space, page})
		}
		records[i], err = v.Record(space, numbers[i])
	}
	return err
}

// fetchCached leaves "" for each record that no cached page holds.
func (v *View) fetchCached(space Space, numbers []uint64, records []string) {
	for i, number := range numbers {
		p, _ := v.version.cachedPage(cacheKey{space, number / pageSlots})
		records[i] = string(p)
	}
	for i, p := range records {
		v.touched += page(p).touch(int(numbers[i] % pageSlots))
	}
	for i, p := range records {
		records[i], _ = page(p).slot(int(numbers[i] % pageSlots))
	}
}
