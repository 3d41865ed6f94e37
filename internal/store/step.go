package store

import (
	"cmp"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/batchrepr"

	"github.com/dbfind/dbfind/internal/dberr"
)

// maxBatchBytes stays clear of 4 GB, where a Pebble batch panics.
const maxBatchBytes = 1<<31 - 1

// manner is the way that a step is written.
type manner int

const (
	plain    manner = iota
	undoable        // its transaction may still be undone
)

// step edits some spaces, writes that as one batch, and moves the transaction to the result.
func (tx *Tx) step(spaces []Space, work func(*edit) error, how manner) error {
	edits, err := tx.version.editAll(spaces, true, func(e *edit) error {
		e.bulk = how == undoable
		err := work(e)
		if err == nil && how == undoable {
			err = e.saveOverwritten(tx.start)
		}
		return err
	})
	if err != nil {
		return err
	}
	b, err := tx.take(edits, pebble.NoSync)
	if err != nil {
		return err
	}
	tx.spilled = tx.spilled || how == undoable
	return storageError(b.Close())
}

// editAll works on each space once, and on several at once if there is much to do.
func (v *version) editAll(spaces []Space, much bool, work func(*edit) error) ([]edit, error) {
	slices.Sort(spaces) // Pebble takes keys fastest in their order
	spaces = slices.Compact(spaces)
	edits, errs := make([]edit, len(spaces), len(spaces)+1), make([]error, len(spaces))
	var taken atomic.Int32
	drain := func() {
		for i := int(taken.Add(1)) - 1; i < len(edits); i = int(taken.Add(1)) - 1 {
			edits[i] = edit{base: v, space: spaces[i]}
			errs[i] = contained(func() error { return work(&edits[i]) })
		}
	}
	var helpers sync.WaitGroup
	for i := 1; much && i < min(len(spaces), runtime.GOMAXPROCS(0)); i++ {
		helpers.Go(drain)
	}
	drain()
	helpers.Wait()
	return edits, cmp.Or(errs...)
}

// contained turns a panic into an error, since nobody above could recover it, or would know what it had held.
func contained(work func() error) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = dberr.Panic(caught)
		}
	}()
	return work()
}

// take applies edits, and moves the transaction to the version that they make. The caller closes the batch.
func (tx *Tx) take(edits []edit, o *pebble.WriteOptions) (*pebble.Batch, error) {
	s, old := tx.store, tx.version
	if err := s.files.failure(); err != nil {
		return nil, err
	}
	b, err := s.apply(edits, o)
	if err != nil {
		return nil, err
	}
	next := s.newVersion(make(map[Space]*directory, len(old.changed)), old.shelf)
	maps.Copy(next.changed, old.changed)
	for i := range edits {
		e := &edits[i]
		if e.directory != nil {
			next.changed[e.space] = e.directory
		} else if e.drops {
			delete(next.changed, e.space)
		}
		if e.drops || e.directory != nil && old.changed[e.space] == nil {
			old.shelf.directories.Delete(e.space)
		}
	}
	pinned := next.shelf.memory()
	for _, d := range next.changed {
		pinned += d.memory()
	}
	s.cache.pinned.Store(pinned)
	for i := range edits {
		s.cache.follow(&edits[i], next.number)
	}
	tx.moveTo(next)
	return b, nil
}

// apply writes one batch. With pebble.Sync the caller must wait for that before it closes the batch.
func (s *Store) apply(edits []edit, o *pebble.WriteOptions) (*pebble.Batch, error) {
	const perWrite = 16
	size := perWrite
	for i := range edits {
		for _, w := range edits[i].writes {
			size += len(w.key) + len(w.until) + len(w.value) + perWrite
		}
	}
	if size > maxBatchBytes {
		return nil, dberr.New(dberr.TooLarge, "one step of the transaction writes more than 2 GB; use a smaller cache, or smaller values")
	}
	s.keepPace(size)
	b := s.db.NewBatchWithSize(size)
	s.shortcut.mark(edits, underWay)
	err := contained(func() (err error) {
		for i := range edits {
			for _, w := range edits[i].writes {
				err = cmp.Or(err, w.addTo(b))
			}
		}
		if err != nil || b.Empty() {
			return err
		}
		return s.submit(b, o)
	})
	if err != nil {
		return nil, s.files.fail(err)
	}
	s.shortcut.mark(edits, s.sequence)
	return b, nil
}

func (s *Store) submit(b *pebble.Batch, o *pebble.WriteOptions) (err error) {
	bytes, count := b.Repr(), b.Count() // a large batch forgets them
	if o.Sync {
		err = s.db.ApplyNoSyncWait(b, o)
	} else {
		err = s.db.Apply(b, o)
	}
	s.sequence = uint64(batchrepr.ReadSeqNum(bytes)) + uint64(count) - 1
	return err
}

func (w write) addTo(b *pebble.Batch) error {
	switch {
	case w.until != nil:
		return b.DeleteRange(w.key, w.until, nil)
	case w.value == "":
		return b.Delete(w.key, nil)
	}
	op := b.SetDeferred(len(w.key), len(w.value))
	copy(op.Key, w.key)
	copy(op.Value, w.value)
	return op.Finish()
}

// keepPace lets compactions catch up with a load. Pebble's own stall would never end if they failed.
func (s *Store) keepPace(bytes int) {
	const bytesBetweenLooks, mostSublevels = 4 << 20, 24
	if s.unpaced += bytes; s.unpaced > bytesBetweenLooks {
		for s.unpaced = 0; s.files.failure() == nil && s.db.Metrics().Levels[0].Sublevels > mostSublevels; {
			time.Sleep(5 * time.Millisecond)
		}
	}
}
