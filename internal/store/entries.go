package store

import "sync"

// Iterator walks a range of entries one way, merging the stored ones with
// those that the transaction added and removed. The transaction must not write
// while it is open; walk a Fork for that.
type Iterator struct {
	stored  leafWalk
	pending *pending
	ahead   change // the next pending one, if it has an entry
	held    []byte // the next stored one, if it has been read
	buffer  []byte
}

// Open places the iterator before the first entry of r in direction d. It reuses the iterator's memory.
func (it *Iterator) Open(v *View, space Space, r Range, d Direction) {
	it.stored.open(v.version, space, r, d)
	it.pending, it.ahead, it.held = v.pending[space], change{}, nil
	if it.pending != nil {
		it.ahead = it.pending.first(r, d)
	}
}

// Next returns the next entry, which is valid until the next call, or nil at
// the end or after an error. Err tells which.
func (it *Iterator) Next() []byte {
	for w := &it.stored; ; {
		stored := it.held
		if it.held = nil; stored == nil {
			stored = w.next()
		}
		c := it.ahead
		if c.entry == "" || w.err != nil {
			return stored
		}
		if stored != nil && string(stored) != c.entry {
			if (string(stored) < c.entry) == (w.direction == Forward) {
				return stored
			}
			it.held = stored
		}
		if it.ahead = it.pending.following(c.entry, w.bounds, w.direction); c.added {
			it.buffer = append(it.buffer[:0], c.entry...)
			return it.buffer
		}
	}
}

// Narrow goes on within a range that lies ahead, and ends where the old one did.
func (it *Iterator) Narrow(r Range) {
	it.stored.narrow(r, it.held != nil)
	if it.held = nil; it.pending != nil {
		it.ahead = it.pending.first(r, it.stored.direction)
	}
}

// Err returns the error that cut the walk short, if any.
func (it *Iterator) Err() error { return it.stored.err }

var probes = sync.Pool{New: func() any { return new(Iterator) }}

// First returns the first entry of r in direction d, or "".
func (v *View) First(space Space, r Range, d Direction) (string, error) {
	it := probes.Get().(*Iterator)
	defer probes.Put(it)
	it.Open(v, space, r, d)
	entry := it.Next()
	return string(entry), it.Err()
}

// Count returns the number of entries in r. It adds up the counts of the leaves, and reads only the two at the ends.
func (v *View) Count(space Space, r Range) (int64, error) {
	d, err := v.version.directory(space)
	if err != nil || r.High != "" && r.High <= r.Low {
		return 0, err
	}
	first, last := d.find(r.Low), d.last()
	if r.High != "" {
		last = d.find(r.High)
	}
	low, err := v.version.countBelow(space, d, first, r.Low)
	if err != nil {
		return 0, err
	}
	total := d.between(first, last) - low
	if p := v.pending[space]; p != nil {
		total += p.balance(r)
	}
	if r.High == "" {
		return total + int64(d.leaf(last).count), nil
	}
	high, err := v.version.countBelow(space, d, last, r.High)
	return total + high, err
}
