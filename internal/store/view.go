package store

import (
	"errors"

	"github.com/cockroachdb/pebble/v2"
)

// View reads one version of the database, with any writes of its transaction
// laid over it. It serves one goroutine at a time.
type View struct {
	store   *Store
	version *version
	pending map[Space]*changes
	idle    []*pebble.Iterator // moving an iterator is cheaper than making one

	lastPageID pageID
	lastPage   page
}

// Fork returns a second view of the same state, which later writes leave alone.
func (v *View) Fork() *View {
	v.store.mu.Lock()
	v.version.references++
	v.store.views++
	v.store.mu.Unlock()
	fork := &View{store: v.store, version: v.version}
	if len(v.pending) > 0 {
		fork.pending = make(map[Space]*changes, len(v.pending))
		for space, c := range v.pending {
			fork.pending[space] = &changes{records: c.records.Copy(), entries: c.entries.Copy()}
		}
	}
	return fork
}

// Close ends the view. Its iterators must be closed first.
func (v *View) Close() error {
	err, s := v.closeIdle(), v.store
	s.mu.Lock()
	defer s.mu.Unlock()
	s.views--
	return errors.Join(err, s.releaseLocked(v.version), s.closeIfIdle())
}

func (v *View) closeIdle() error {
	var err error
	for _, it := range v.idle {
		err = errors.Join(err, it.Close())
	}
	v.idle = nil
	return storageError(err)
}

// iterator returns a Pebble iterator, to be handed back to recycle.
func (v *View) iterator(low, high []byte) (*pebble.Iterator, error) {
	if n := len(v.idle); n > 0 {
		it := v.idle[n-1]
		v.idle = v.idle[:n-1]
		it.SetBounds(low, high)
		return it, nil
	}
	it, err := v.version.snapshot.NewIter(&pebble.IterOptions{LowerBound: low, UpperBound: high})
	return it, storageError(err)
}

// recycle takes an iterator back, and returns the error that it met, if any.
func (v *View) recycle(it *pebble.Iterator) error {
	if it.Error() != nil {
		return storageError(it.Close())
	}
	v.idle = append(v.idle, it)
	return nil
}

// get returns the stored value of key, or "".
func (v *View) get(key []byte) (string, error) {
	bytes, closer, err := v.version.snapshot.Get(key)
	if errors.Is(err, pebble.ErrNotFound) {
		return "", nil
	}
	if err != nil {
		return "", storageError(err)
	}
	copied := string(bytes)
	return copied, storageError(closer.Close())
}

// Version tells apart the commits that views start from.
func (v *View) Version() uint64 { return v.version.number }
