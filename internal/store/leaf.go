package store

import (
	"strings"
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
	m.merge(base, 0, base.len(), settle(m.changes))
	clear(m.changes)
}

// mergedWithin is merged for the entries in a range. It reports whether each change there did change an entry.
func (m *merger) mergedWithin(base block, log []byte, r, own Range) bool {
	balance := 0
	for m.changes = m.changes[:0]; len(log) > 0; {
		var c change
		if c, log = cutChange(log); r.Contains(c.entry) {
			m.changes, balance = append(m.changes, c), balance+weight(c.added)
		}
	}
	from, to := base.searchWithin(r.Low, own), base.len()
	if r.High != "" {
		to = base.searchNear(r.High, from, from)
	}
	m.merge(base, from, to, settle(m.changes))
	clear(m.changes)
	return m.len() == to-from+balance
}

// entries returns what a leaf holds, notes and all, and caches that.
func (v *version) entries(space Space, d *directory, p position) (block, error) {
	l := d.leaf(p)
	whole, applied, cached := v.cachedEntries(space, l)
	if cached && applied == len(l.notes) {
		return whole, nil
	}
	_, err := v.withEntries(space, d.fence(p), l, func(b block, notes []byte) {
		if len(notes) == 0 {
			whole = block(strings.Clone(string(b)))
			return
		}
		m := mergers.Get().(*merger)
		m.merged(b, notes)
		whole = m.encode(0, m.len())
		mergers.Put(m)
	})
	if err != nil {
		return "", err
	}
	if whole.len() != int(l.count) {
		return "", errMiscounted(space)
	}
	v.cache.offerLeaf(cacheKey{space, l.id}, whole, len(l.notes))
	return whole, nil
}

// countBelow returns how many entries of a leaf lie below one. Adding up its notes costs a fifth of merging them.
func (v *version) countBelow(space Space, d *directory, p position, entry string) (int64, error) {
	l := d.leaf(p)
	b, applied, cached := v.cachedEntries(space, l)
	if !cached {
		var err error
		if b, err = v.entries(space, d, p); err != nil {
			return 0, err
		}
		applied = len(l.notes)
	}
	return int64(b.searchWithin(entry, d.bounds(p)) + balanceBelow(l.notes[applied:], entry)), nil
}

// fewNoteBytes are not worth merging if they lie outside the range that is read.
const fewNoteBytes = 512

// entriesWithin returns a block that is right within a range, and may lie in a buffer.
func (v *version) entriesWithin(space Space, d *directory, p position, r Range, buffer *[]byte) (block, error) {
	l := d.leaf(p)
	if b, applied, cached := v.cachedEntries(space, l); cached && len(l.notes)-applied <= fewNoteBytes && !concerns(l.notes[applied:], r) {
		return b, nil
	}
	if v.cache.admits(cacheKey{space, l.id}) {
		return v.entries(space, d, p)
	}
	// A leaf that will not be kept takes no new memory, and is merged only within the range.
	addsUp := true
	_, err := v.withEntries(space, d.fence(p), l, func(b block, notes []byte) {
		if len(notes) == 0 {
			*buffer = append((*buffer)[:0], b...)
			return
		}
		m := mergers.Get().(*merger)
		addsUp = m.mergedWithin(b, notes, r, d.bounds(p))
		*buffer = m.encodeIn(*buffer, 0, m.len())
		mergers.Put(m)
	})
	if !addsUp {
		return "", errMiscounted(space)
	}
	return block(frozen(*buffer)), err
}

// cachedEntries returns a block of a leaf, and how many bytes of its notes that includes.
func (v *version) cachedEntries(space Space, l *leaf) (b block, applied int, cached bool) {
	if c := v.cache.get(cacheKey{space, l.id}); c != nil && c.since <= uint64(len(l.notes)) {
		return block(c.data), int(c.since), true
	}
	return "", 0, false
}

// withEntries calls visit with a block of a leaf, which is valid until that returns, and the notes that it lacks.
func (v *version) withEntries(space Space, fence string, l *leaf, visit func(b block, notes []byte)) (cached bool, err error) {
	b, applied, cached := v.cachedEntries(space, l)
	if cached || l.stored == 0 {
		visit(b, l.notes[applied:])
		return cached, nil
	}
	agrees := false
	err = v.read(space.key(leafTag, fence), func(stored []byte) {
		b := block(frozen(stored))
		if agrees = b.len() == int(l.stored); agrees {
			visit(b, l.notes)
		}
	})
	if err == nil && !agrees {
		err = errMiscounted(space)
	}
	return false, err
}

func errMiscounted(space Space) error {
	return dberr.New(dberr.Storage, "an index (space %d) does not hold the entries that it has counted; run dbfind check --repair", space)
}
