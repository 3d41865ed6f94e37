package store

import (
	"maps"
	"slices"
)

// Spill writes what is pending into Pebble if it has outgrown its budget, so
// that a transaction can be of any size. No iterator of the Tx may be open.
//
// Readers do not see it, since their snapshots are older. What a key held before
// is saved in the same batch, and put back by Rollback or, after a crash, by Open.
func (tx *Tx) Spill() error {
	s := tx.stretch
	if s.bytes < tx.store.pendingBudget || tx.convoy != nil {
		return nil
	}
	if err := tx.store.files.failure(); err != nil {
		return err
	}
	before := tx.version.hold()
	if err := tx.step(slices.Collect(maps.Keys(tx.pending)), tx.editPending, undoable); err != nil {
		before.release()
		return err
	}
	if s.version = before; s.marks > 0 {
		tx.marked = append(tx.marked, s)
	} else {
		before.release()
		recycle(tx.pending)
	}
	tx.pending = map[Space]*pending{}
	tx.stretch = &stretch{pending: tx.pending}
	return tx.sweepAsDue(undoable)
}

// A saved value follows one byte, so that even that of an absent key is not empty.
const savedMark = "="

func undoKey(key []byte) []byte { return undoSpace.key(undoTag, frozen(key)) }

func undoRange() write {
	return write{key: undoSpace.key(undoTag, ""), until: undoSpace.key(undoTag+1, "")}
}

// saveOverwritten adds the writes that save what the edit's keys held at the start of the transaction.
func (e *edit) saveOverwritten(start *version) error {
	for _, w := range e.writes {
		old, err := start.get(w.key)
		saved := false
		if old != "" { // to save an absence again costs less than to ask
			err = use(e.base.snapshot, undoKey(w.key), func([]byte) { saved = true })
		}
		if err != nil {
			return err
		}
		if !saved {
			e.set(undoKey(w.key), savedMark+old)
		}
	}
	return nil
}

// restore takes the transaction back to an earlier version of its own. If that
// fails, so does every later write, and the next Open undoes the whole transaction.
func (tx *Tx) restore(target *version) {
	s := tx.store
	err := s.files.failure()
	if err == nil {
		err = s.putBack(tx.version, func(key, _ []byte) (string, error) { return target.get(key) }, target == tx.start)
	}
	if err != nil {
		_ = s.files.fail(err)
		tx.moveTo(target.hold())
		return
	}
	// The directories are read anew, since the notes of the old ones go on in memory that forks may be reading.
	tx.moveTo(s.newVersion(nil, &shelf{}))
	tx.version.contents = target.contents
	s.cache.clear(tx.version.number)
	s.cache.pinned.Store(0)
}

// putBack gives each key that is saved in a version an earlier value. It may be cut short and run again.
func (s *Store) putBack(v *version, earlier func(key, saved []byte) (string, error), forget bool) error {
	b, all, found := batcher{store: s}, undoRange(), false
	err := v.each(all.key, all.until, func(key, saved []byte) error {
		value, err := earlier(key[prefixSize:], saved[len(savedMark):])
		if found = true; err != nil {
			return err
		}
		return b.add(key[prefixSize:], value)
	})
	if err != nil || !found {
		return err
	}
	if forget {
		b.writes = append(b.writes, all)
	}
	return b.flush()
}

// undoUnfinished undoes the spills of a transaction that a crash has cut short.
func (s *Store) undoUnfinished() error {
	v := s.newVersion(nil, nil)
	defer v.release()
	return s.putBack(v, func(_, saved []byte) (string, error) { return string(saved), nil }, true)
}
