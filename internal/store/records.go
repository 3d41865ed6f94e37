package store

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"
)

// Direction is the way that a read moves.
type Direction bool

// The directions.
const (
	Forward  Direction = false
	Backward Direction = true
)

// Record returns the record with a number, or "" if there is none. Numbers
// start at 1. The string shares memory with its page.
func (v *View) Record(space Space, number uint64) (record string, err error) {
	if v.pending != nil {
		if p := v.pending[space]; p != nil {
			if record, changed := p.records.Get(number); changed {
				return record, nil
			}
		}
	}
	if key := (cacheKey{space, number / pageSlots}); v.lastPage == "" || v.lastPageKey != key {
		p, cached := v.version.cachedPage(key)
		if !cached {
			admitted := v.version.cache.admits(key)
			if !admitted && v.lastPageKey != key {
				v.expect(key)
				return v.version.loneRecord(space, number)
			}
			if p, err = v.version.storedPage(key, admitted); err != nil {
				return "", err
			}
		}
		v.lastPageKey, v.lastPage = key, p
		v.touched += p.touch(int(number % pageSlots))
	}
	return v.version.recordIn(v.lastPage, space, number)
}

// expect tells Record that more records of a page will be read, so that it is worth a copy.
func (v *View) expect(key cacheKey) {
	if v.lastPageKey != key {
		v.lastPageKey, v.lastPage = key, ""
	}
}

func (v *version) recordIn(p page, space Space, number uint64) (string, error) {
	record, overflows := p.slot(int(number % pageSlots))
	if overflows {
		return v.get(space.numberKey(overflowTag, number))
	}
	return record, nil
}

// loneRecord reads a record without copying its page.
func (v *version) loneRecord(space Space, number uint64) (record string, err error) {
	read := v.read(space.numberKey(pageTag, number/pageSlots), func(bytes []byte) {
		record, err = v.recordIn(page(frozen(bytes)), space, number)
		record = strings.Clone(record)
	})
	return record, cmp.Or(read, err)
}

// Adjacent returns the nearest record after or before a number, or number 0
// if there is none.
func (v *View) Adjacent(space Space, number uint64, d Direction) (uint64, string, error) {
	for {
		if d == Backward {
			number--
		} else {
			number++
		}
		if number == 0 || number == math.MaxUint64 {
			return 0, "", nil
		}
		v.expect(cacheKey{space, number / pageSlots})
		record, err := v.Record(space, number)
		if err != nil {
			return 0, "", err
		}
		if record != "" {
			return number, record, nil
		}
		// At the edge of a page, jump over the pages that hold nothing.
		if slot := number % pageSlots; d == Forward && slot == pageSlots-1 || d == Backward && slot == 0 {
			if number, err = v.edgeOfNextPage(space, number, d); number == 0 || err != nil {
				return 0, "", err
			}
		}
	}
}

// edgeOfNextPage returns the number from which one step in direction d enters
// the next page that has stored or pending records, or 0.
func (v *View) edgeOfNextPage(space Space, edge uint64, d Direction) (uint64, error) {
	it, err := v.version.iterator(space.key(pageTag, ""), space.key(pageTag+1, ""))
	if err != nil {
		return 0, err
	}
	var pages []uint64
	if d == Forward && it.SeekGE(space.numberKey(pageTag, edge/pageSlots+1)) ||
		d == Backward && it.SeekLT(space.numberKey(pageTag, edge/pageSlots)) {
		pages = append(pages, binary.BigEndian.Uint64(it.Key()[prefixSize:]))
	}
	if p := v.pending[space]; p != nil {
		note := func(number uint64, _ string) bool {
			pages = append(pages, number/pageSlots)
			return false
		}
		if d == Forward {
			p.records.Ascend(edge+1, note)
		} else {
			p.records.Descend(edge-1, note)
		}
	}
	if err := storageError(it.Close()); err != nil || len(pages) == 0 {
		return 0, err
	}
	if d == Forward {
		return min(pages[0], pages[len(pages)-1])*pageSlots - 1, nil
	}
	return (max(pages[0], pages[len(pages)-1]) + 1) * pageSlots, nil
}
