package store

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
)

// A leaf is rewritten once its notes would pass this size, which bounds the cost of merging them for a reader.
const maxNoteBytes = blockWeight / 2

// edit is one step in the life of a space: its writes to Pebble, and what they make of its directory and the cache.
type edit struct {
	base      *version
	space     Space
	directory *directory // nil until the entries change
	writes    []write
	cached    []cacheItem
	outdated  []cacheKey
	bulk      bool // it is part of a large transaction, whose pages are not worth caching
	drops     bool
}

// write sets a key, or deletes it if the value is "", or deletes all from it up to until.
type write struct {
	key, until []byte
	value      string
}

func (e *edit) set(key []byte, value string) {
	e.writes = append(e.writes, write{key: key, value: value})
}

func (e *edit) deleteRange(from, until []byte) {
	e.writes = append(e.writes, write{key: from, until: until})
}

func (e *edit) openDirectory() error {
	d, err := e.base.directory(e.space)
	if err == nil {
		e.directory = d.successor()
	}
	return err
}

// changeEntries takes settled changes to their leaves.
func (e *edit) changeEntries(changes []change) error {
	if len(changes) == 0 {
		return nil
	}
	if err := e.openDirectory(); err != nil {
		return err
	}
	var journal []byte
	for d := e.directory; len(changes) > 0; {
		p := d.find(changes[0].entry)
		own, start, balance := leading(changes, d.bounds(p)), len(journal), 0
		for _, c := range own {
			if len(c.entry) > maxEntryBytes {
				return dberr.New(dberr.KeyTooLong, "a key has %d bytes, and at most %d fit", len(c.entry), maxEntryBytes)
			}
			if balance += weight(c.added); len(journal)-start <= maxNoteBytes {
				journal = appendChange(journal, c)
			}
		}
		if l := d.leaf(p); len(l.notes)+len(journal)-start <= maxNoteBytes && 2*(int(l.count)+balance) >= int(l.stored) {
			d.note(p, journal[start:], balance)
			changes = changes[len(own):]
			continue
		}
		var err error
		if changes, err = e.rewrite(p, changes); err != nil {
			return err
		}
		journal = journal[:start]
	}
	if len(journal) > 0 {
		e.set(e.space.numberKey(journalTag, e.directory.step), frozen(journal))
		e.directory.lap.journaled(len(journal), e.directory.leaves)
	}
	return nil
}

// leading returns the first of some sorted changes, as far as they lie below the end of a range.
func leading(changes []change, r Range) []change {
	if end := slices.IndexFunc(changes, func(c change) bool { return r.High != "" && !less(c.entry, r.High) }); end >= 0 {
		return changes[:end]
	}
	return changes
}

// rewrite stores a leaf with its notes and its share of the changes, and returns
// the rest. What is too much for a block is cut, and what is too little takes in the next leaf.
func (e *edit) rewrite(p position, changes []change) (rest []change, err error) {
	m := mergers.Get().(*merger)
	defer mergers.Put(m)
	d := e.directory
	var taken []change
	wasCached := false
	for at, more := p, true; more; {
		l, fence, own := d.leaf(at), d.fence(at), leading(changes, d.bounds(at))
		cached, err := e.base.withEntries(e.space, fence, l, func(b block, notes []byte) { m.merged(b, notes, taken, own) })
		if err != nil {
			return nil, err
		}
		changes, wasCached, e.outdated = changes[len(own):], wasCached || cached, append(e.outdated, cacheKey{e.space, l.id})
		if at != p {
			e.set(e.space.key(summaryTag, fence), "")
			e.set(e.space.key(leafTag, fence), "")
			d.replace(at, nil, nil)
		}
		if at, more = d.next(p); m.weight(m.len()) >= blockWeight/4 {
			break
		}
		taken = taken[:0]
		for i := 0; more && i < m.len(); i++ {
			taken = append(taken, change{entry: frozen(append([]byte(m.prefix), m.suffix(i)...)), added: true})
		}
	}
	f, leaves := e.store(&m.blockDraft, d.fence(p), wasCached)
	d.replace(p, f, leaves)
	return changes, nil
}

// store writes a draft as leaves, the first of which has a given fence.
func (e *edit) store(draft *blockDraft, fence string, wasCached bool) (f fences, leaves []leaf) {
	from := 0
	for _, to := range draft.cuts() {
		if from > 0 {
			fence = draft.fence(from)
		}
		l, b := leaf{id: e.base.cache.newLeafID(), stored: int32(to - from), count: int32(to - from)}, draft.encode(from, to)
		e.set(e.space.key(summaryTag, fence), frozen(summary(&l, e.directory.step)))
		e.set(e.space.key(leafTag, fence), string(b))
		if wasCached || e.base.cache.hasRoom() {
			e.cached = append(e.cached, cacheItem{cacheKey{e.space, l.id}, string(b)})
		}
		f, leaves, from = append(f, fence), append(leaves, l), to
	}
	return f, leaves
}

// changeRecords rewrites the pages of the pending records.
func (e *edit) changeRecords(p *pending) error {
	records := p.records.Iter()
	for more := records.First(); more; {
		key := cacheKey{e.space, records.Key() / pageSlots}
		old, err := e.base.page(key)
		if err != nil {
			return err
		}
		var draft pageDraft
		draft.read(old)
		for ; more && records.Key()/pageSlots == key.number; more = records.Next() {
			slot, record := &draft[records.Key()%pageSlots], records.Value()
			overflows := len(record) > maxInlineRecord
			if overflows {
				e.set(e.space.numberKey(overflowTag, records.Key()), record)
				record = ""
			} else if slot.overflows {
				e.set(e.space.numberKey(overflowTag, records.Key()), "")
			}
			slot.record, slot.overflows = record, overflows
		}
		encoded := frozen(draft.encode())
		e.set(e.space.numberKey(pageTag, key.number), encoded)
		e.cached = append(e.cached, cacheItem{key, encoded})
	}
	return nil
}
