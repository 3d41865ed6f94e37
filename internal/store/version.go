package store

import (
	"cmp"
	"errors"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
)

// version is the database as one batch left it. It is safe for concurrent use.
type version struct {
	number   uint64
	contents uint64 // the number of the first version with these contents, which a rollback brings back
	sequence uint64 // Pebble's number for the last write in it
	snapshot *pebble.Snapshot
	shortcut *shortcut // may be nil
	changed  map[Space]*directory
	shelf    *shelf // has the other directories
	cache    *cache

	settled    chan struct{} // of a commit: closed when it is on disk, or has failed
	references atomic.Int64
}

// newVersion returns the present state of Pebble, with one reference. It needs the writer's turn.
func (s *Store) newVersion(changed map[Space]*directory, rest *shelf) *version {
	s.versions++
	v := &version{
		number: s.versions, contents: s.versions, sequence: s.sequence, snapshot: s.db.NewSnapshot(), shortcut: s.shortcut,
		changed: changed, shelf: rest, cache: s.cache, settled: make(chan struct{}),
	}
	return v.hold()
}

func (v *version) hold() *version {
	v.references.Add(1)
	return v
}

func (v *version) release() {
	if v.references.Add(-1) == 0 {
		_ = v.snapshot.Close() // which cannot fail
	}
}

// use calls visit with the stored value of a key, if there is one.
func use(from pebble.Reader, key []byte, visit func(value []byte)) error {
	value, closer, err := from.Get(key)
	if errors.Is(err, pebble.ErrNotFound) {
		return nil
	}
	if err != nil {
		return storageError(err)
	}
	visit(value)
	return storageError(closer.Close())
}

// read is use, by the shortcut where that serves.
func (v *version) read(key []byte, visit func(value []byte)) error {
	if v.shortcut != nil && isBulky(key) {
		buffer := blockBuffers.Get().(*blockBuffer)
		defer blockBuffers.Put(buffer)
		if value, sure := v.shortcut.value(key, v.sequence, buffer); sure {
			if len(value) > 0 {
				visit(value)
			}
			return nil
		}
	}
	return use(v.snapshot, key, visit)
}

// get returns the stored value of a key, or "".
func (v *version) get(key []byte) (value string, err error) {
	err = v.read(key, func(bytes []byte) { value = string(bytes) })
	return value, err
}

func (v *version) iterator(low, high []byte) (*pebble.Iterator, error) {
	it, err := v.snapshot.NewIter(&pebble.IterOptions{LowerBound: low, UpperBound: high})
	return it, storageError(err)
}

// each visits the stored keys in a range, and their values. Both are valid until it returns.
func (v *version) each(low, high []byte, visit func(key, value []byte) error) (err error) {
	it, err := v.iterator(low, high)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, storageError(it.Close())) }()
	for more := it.First(); more && err == nil; more = it.Next() {
		var value []byte
		if value, err = it.ValueAndErr(); err != nil {
			return storageError(err)
		}
		err = visit(it.Key(), value)
	}
	return err
}

func (v *version) cachedPage(key cacheKey) (page, bool) {
	if c := v.cache.get(key); c != nil && c.since <= v.number {
		return page(c.data), true
	}
	return "", false
}

func (v *version) page(key cacheKey) (page, error) {
	if p, ok := v.cachedPage(key); ok {
		return p, nil
	}
	return v.storedPage(key, v.cache.admits(key))
}

func (v *version) storedPage(key cacheKey, admitted bool) (page, error) {
	stored, err := v.get(key.space.numberKey(pageTag, key.number))
	if err == nil && admitted {
		v.cache.offerPage(key, page(stored), v.number)
	}
	return page(stored), err
}
