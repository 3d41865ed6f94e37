package store

import (
	"encoding/binary"
	"math"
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
func (v *View) Record(space Space, number uint64) (string, error) {
	if c := v.pending[space]; c != nil {
		if record, changed := c.records.Get(number); changed {
			return record, nil
		}
	}
	p, err := v.page(pageID{space, number / pageSlots})
	if err != nil {
		return "", err
	}
	record, overflows := p.slot(int(number % pageSlots))
	if overflows {
		return v.get(space.numberKey(overflowTag, number))
	}
	return record, nil
}

func (v *View) page(id pageID) (page, error) {
	if v.lastPage != "" && v.lastPageID == id {
		return v.lastPage, nil
	}
	p, cached := v.store.pages.get(id, v.version.number)
	if !cached {
		stored, err := v.get(id.space.numberKey(pageTag, id.number))
		if err != nil {
			return "", err
		}
		p = page(stored)
		v.store.pages.offer(id, p, v.version.number)
	}
	v.lastPageID, v.lastPage = id, p
	return p, nil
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
		record, err := v.Record(space, number)
		if record != "" || err != nil {
			return number, record, err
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
	it, err := v.iterator(space.key(pageTag, ""), space.key(pageTag+1, ""))
	if err != nil {
		return 0, err
	}
	var pages []uint64
	if d == Forward && it.SeekGE(space.numberKey(pageTag, edge/pageSlots+1)) ||
		d == Backward && it.SeekLT(space.numberKey(pageTag, edge/pageSlots)) {
		pages = append(pages, binary.BigEndian.Uint64(it.Key()[prefixSize:]))
	}
	if c := v.pending[space]; c != nil {
		note := func(number uint64, _ string) bool {
			pages = append(pages, number/pageSlots)
			return false
		}
		if d == Forward {
			c.records.Ascend(edge+1, note)
		} else {
			c.records.Descend(edge-1, note)
		}
	}
	if err := v.recycle(it); err != nil || len(pages) == 0 {
		return 0, err
	}
	if d == Forward {
		return min(pages[0], pages[len(pages)-1])*pageSlots - 1, nil
	}
	return (max(pages[0], pages[len(pages)-1]) + 1) * pageSlots, nil
}
