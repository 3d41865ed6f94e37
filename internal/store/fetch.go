package store

// Fetch sets records[i] to the record with numbers[i], as Record would.
//
// A record that an index points to is rarely in the processor's cache, and three
// loads lead to it. Taking each load for all the records at once lets them overlap.
func (v *View) Fetch(space Space, numbers []uint64, records []string) (err error) {
	records = records[:len(numbers)]
	if clear(records); v.pending[space] == nil {
		v.fetchCached(space, numbers, records)
	}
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
