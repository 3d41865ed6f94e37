package store

import (
	"encoding/binary"
	"sync"
)

// shelf holds the directories of the spaces that no commit has changed since the
// store was opened. Each is read when it is first needed, so that opening is quick.
type shelf struct {
	directories sync.Map // of Space to *directory
	loading     sync.Mutex
}

func (s *shelf) get(space Space) *directory {
	if d, ok := s.directories.Load(space); ok {
		return d.(*directory)
	}
	return nil
}

func (s *shelf) memory() (bytes int64) {
	for _, d := range s.directories.Range {
		bytes += d.(*directory).memory()
	}
	return bytes
}

func (v *version) directory(space Space) (*directory, error) {
	if d := v.changed[space]; d != nil {
		return d, nil
	}
	if d := v.shelf.get(space); d != nil {
		return d, nil
	}
	v.shelf.loading.Lock()
	defer v.shelf.loading.Unlock()
	if d := v.shelf.get(space); d != nil {
		return d, nil
	}
	d, err := v.loadDirectory(space)
	if err == nil {
		v.shelf.directories.Store(space, d)
		v.cache.pinned.Add(d.memory())
	}
	return d, err
}

// summary is the stored value that describes a leaf: its entries, and the step that wrote it, as varints.
func summary(l *leaf, step uint64) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(nil, uint64(l.stored)), step)
}

// loadDirectory reads the fences, and notes beside each leaf what the journal has for it from later steps.
func (v *version) loadDirectory(space Space) (*directory, error) {
	written, latest := map[uint64]uint64{}, uint64(0)
	var f fences
	var leaves []leaf
	err := v.each(space.key(summaryTag, ""), space.key(summaryTag+1, ""), func(key, value []byte) error {
		count, size := binary.Uvarint(value)
		step, _ := binary.Uvarint(value[size:])
		l := leaf{id: v.cache.newLeafID(), stored: int32(count), count: int32(count)}
		f, leaves, written[l.id], latest = append(f, string(key[prefixSize:])), append(leaves, l), step, max(latest, step)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if leaves == nil {
		f, leaves = fences{""}, []leaf{{id: v.cache.newLeafID()}}
	}
	d := newDirectory(f, leaves, latest)

	var changes []change
	var log []byte
	err = v.each(space.key(journalTag, ""), space.key(journalTag+1, ""), func(key, value []byte) error {
		step := binary.BigEndian.Uint64(key[prefixSize:])
		changes, latest = readChanges(changes[:0], value), max(latest, step)
		for _, c := range changes {
			if p := d.find(c.entry); step > written[d.leaf(p).id] {
				log = appendChange(log[:0], c)
				d.note(p, log, weight(c.added))
			}
		}
		d.lap.journaled(len(value), d.leaves)
		return nil
	})
	d.step = latest
	return d, err
}
