package store

import (
	"cmp"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// Commit applies the writes as one, and ends the transaction. With sync it
// returns when they are on disk; the next writer does not wait for that.
func (tx *Tx) Commit(sync bool) error {
	s, o := tx.store, pebble.NoSync
	if sync && !s.inMemory {
		o = pebble.Sync
	}
	edits, err := tx.lastEdits()
	if err != nil || !slices.ContainsFunc(edits, func(e edit) bool { return e.writes != nil }) {
		// It may have had nothing to write because of a commit before it, which the disk has then lost.
		return cmp.Or(err, tx.Rollback(), s.files.failure())
	}
	b, err := tx.take(edits, o)
	if err != nil {
		return cmp.Or(err, tx.Rollback())
	}
	unswept := tx.sweepAsDue(plain)
	return cmp.Or(tx.publish(func() (err error) {
		if o.Sync {
			err = b.SyncWait()
		}
		return cmp.Or(err, b.Close(), unswept)
	}), tx.close())
}

func (tx *Tx) editPending(e *edit) error {
	p := tx.pending[e.space]
	return cmp.Or(e.changeEntries(p.settled()), e.changeRecords(p))
}

func (tx *Tx) lastEdits() ([]edit, error) {
	const worthSharing = 128 << 10
	spaces := append(make([]Space, 0, len(tx.pending)+len(tx.dropped)), tx.dropped...)
	for space := range tx.pending {
		spaces = append(spaces, space)
	}
	edits, err := tx.version.editAll(spaces, tx.stretch.bytes > worthSharing, func(e *edit) error {
		if e.drops = slices.Contains(tx.dropped, e.space); e.drops {
			e.deleteRange(e.space.key(0, ""), e.space.key(0xFF, ""))
			return nil
		}
		return tx.editPending(e)
	})
	if tx.spilled {
		edits = append(edits, edit{writes: []write{undoRange()}})
	}
	return edits, err
}

// publish hands the transaction's version to the next writer at once, and to readers when it and all before it are on disk.
func (tx *Tx) publish(reachDisk func() error) error {
	s, next := tx.store, tx.version
	s.advance(&s.newest, next)
	tx.endTurn()
	err := reachDisk()
	<-tx.start.settled
	if err != nil {
		_ = s.files.fail(err)
	}
	if err = s.files.failure(); err == nil {
		s.advance(&s.durable, next)
	}
	close(next.settled)
	return err
}

func (tx *Tx) endTurn() {
	for _, s := range tx.marked {
		s.version.release()
	}
	tx.marked = nil
	<-tx.store.turn
}

// Rollback ends the transaction without its writes. It returns once what the
// transaction read is durable, so that the caller's next read sees no less.
func (tx *Tx) Rollback() error {
	if tx.spilled {
		tx.restore(tx.start)
	}
	if tx.version != tx.start {
		_ = tx.publish(func() error { return nil }) // the writes are undone even if the disk has failed
	} else {
		tx.endTurn()
		<-tx.start.settled
	}
	return tx.close()
}

// close lets go of what the ended transaction held.
func (tx *Tx) close() error {
	tx.start.release()
	recycle(tx.pending)
	return tx.Close()
}
