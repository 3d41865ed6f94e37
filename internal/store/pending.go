package store

import (
	"sync"

	"github.com/tidwall/btree"
)

// pending is what a transaction has done to one space, and not yet written.
// Pebble's indexed batch would not do: it reads the live database, has no
// savepoints, and cannot be frozen for a streaming query.
type pending struct {
	records *btree.Map[uint64, string] // "" for a deleted record
	entries *btree.Map[string, bool]   // true if added, false if removed
	// unordered has the changes since the entries were last read. A load never
	// reads most of its indexes, and one sort costs less than keeping a tree.
	unordered []change
}

// spare has emptied pendings, whose lists have grown to the size that the work needs.
var spare = sync.Pool{New: func() any {
	return &pending{records: new(btree.Map[uint64, string]), entries: new(btree.Map[string, bool])}
}}

func recycle(all map[Space]*pending) {
	for _, p := range all {
		p.records.Clear()
		p.entries.Clear()
		clear(p.unordered)
		p.unordered = p.unordered[:0]
		spare.Put(p)
	}
	clear(all)
}

// ordered returns the changes of the entries as a tree.
func (p *pending) ordered() *btree.Map[string, bool] {
	for _, c := range p.unordered {
		if _, cancels := p.entries.Load(c.entry, c.added); cancels {
			p.entries.Delete(c.entry)
		}
	}
	p.unordered = p.unordered[:0]
	return p.entries
}

// settled returns the changes of the entries as a sorted list.
func (p *pending) settled() []change {
	if p.entries.Len() > 0 {
		p.entries.Scan(func(entry string, added bool) bool {
			p.unordered = append(p.unordered, change{entry: entry, added: added})
			return true
		})
		p.entries.Clear()
	}
	p.unordered = settle(p.unordered)
	return p.unordered
}

// balance returns the entries added to r less those removed.
func (p *pending) balance(r Range) (balance int64) {
	p.ordered().Ascend(r.Low, func(entry string, added bool) bool {
		inside := r.Contains(entry)
		if inside {
			balance += int64(weight(added))
		}
		return inside
	})
	return balance
}

// first returns the first change in r, going in direction d. Its entry is "" if there is none.
func (p *pending) first(r Range, d Direction) (c change) {
	take := func(entry string, added bool) bool {
		if r.Contains(entry) {
			c = change{entry: entry, added: added}
		}
		return d == Backward && entry == r.High
	}
	switch entries := p.ordered(); {
	case d == Forward:
		entries.Ascend(r.Low, take)
	case r.High == "":
		entries.Reverse(take)
	default:
		entries.Descend(r.High, take)
	}
	return c
}

// following returns the change in r that comes after an entry, going in direction d.
func (p *pending) following(entry string, r Range, d Direction) (c change) {
	if d == Backward {
		return p.first(Range{r.Low, entry}, d)
	}
	p.entries.Ascend(entry, func(next string, added bool) bool {
		if next != entry && r.Contains(next) {
			c = change{entry: next, added: added}
		}
		return next == entry
	})
	return c
}
