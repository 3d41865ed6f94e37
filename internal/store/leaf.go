package store

import (
	"sync"

	"github.com/dbfind/dbfind/internal/dberr"
)

// merger has the memory that merging a leaf needs.
type merger struct {
	blockDraft
	changes []change
}

var mergers = sync.Pool{New: func() any { return new(merger) }}

// merged makes the draft a block with a log of changes and some more.
func (m *merger) merged(base block, log []byte, more ...[]change) {
	m.changes = readChanges(m.changes[:0], log)
	for _, changes := range more {
		m.changes = append(m.changes, changes...)
	}
	m.merge(base, settle(m.changes))
	clear(m.changes)
}

// entries returns what a leaf holds, notes and all.
func (v *version) entries(space Space, d *directory, p position) (block, error) {
	l := d.leaf(p)
	b, applied, err := v.partialEntries(space, d.fence(p), l)
	switch {
	case err != nil || applied == len(l.notes) && b.cached:
		return b.block, err
	case applied < len(l.notes):
		m := mergers.Get().(*merger)
		m.merged(b.block, l.notes[applied:])
		b.block = m.encode(0, m.len())
		mergers.Put(m)
	}
	if b.len() != int(l.count) {
		return "", errMiscounted(space)
	}
	v.cache.offerLeaf(cacheKey{space, l.id}, b.block, len(l.notes))
	return b.block, nil
}

// entriesWithin returns a block that is right within a range. A few notes that lie outside it are not worth merging.
func (v *version) entriesWithin(space Space, d *directory, p position, r Range) (block, error) {
	const fewBytes = 512
	l := d.leaf(p)
	if c := v.cache.get(cacheKey{space, l.id}); c != nil && c.since <= uint64(len(l.notes)) {
		if unmerged := l.notes[c.since:]; len(unmerged) <= fewBytes && !concerns(unmerged, r) {
			return block(c.data), nil
		}
	}
	return v.entries(space, d, p)
}

type foundBlock struct {
	block
	cached bool
}

// partialEntries returns a block of a leaf, and how many bytes of its notes that includes.
func (v *version) partialEntries(space Space, fence string, l *leaf) (b foundBlock, applied int, err error) {
	if c := v.cache.get(cacheKey{space, l.id}); c != nil && c.since <= uint64(len(l.notes)) {
		return foundBlock{block(c.data), true}, int(c.since), nil
	}
	if l.stored == 0 {
		return b, 0, nil
	}
	stored, err := v.get(space.key(leafTag, fence))
	if b.block = block(stored); err == nil && b.len() != int(l.stored) {
		err = errMiscounted(space)
	}
	return b, 0, err
}

func errMiscounted(space Space) error {
	return dberr.New(dberr.Storage, "an index (space %d) does not hold the entries that it has counted; run dbfind check --repair", space)
}
