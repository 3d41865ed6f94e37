package store

import (
	"cmp"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// Commit applies the writes as one, and ends the transaction. With sync it
// returns when they are on disk; the next writer does not wait for that.
func (tx *Tx) Commit(sync bool) error {
	switch {
	case tx.convoy != nil:
		return tx.follow(sync)
	case tx.mayLead():
		return tx.lead(sync)
	}
	finish := tx.write(sync)
	tx.store.endTurn()
	return finish()
}

// write is the part of a commit that needs the writer's turn. It returns the rest.
func (tx *Tx) write(sync bool) (finish func() error) {
	s, o := tx.store, pebble.NoSync
	if sync && !s.inMemory {
		o = pebble.Sync
	}
	var b *pebble.Batch
	edits, err := tx.lastEdits()
	if err == nil && slices.ContainsFunc(edits, func(e edit) bool { return e.writes != nil }) {
		b, err = tx.take(edits, o)
	}
	if b == nil {
		finish := tx.undo()
		// It may have had nothing to write because of a commit before it, which the disk has then lost.
		return func() error { return cmp.Or(err, finish(), s.files.failure()) }
	}
	unswept := tx.sweepAsDue(plain)
	tx.handOver()
	return func() (err error) {
		if o.Sync {
			err = b.SyncWait()
		}
		return cmp.Or(tx.publish(cmp.Or(err, b.Close(), unswept)), tx.close())
	}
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

// handOver gives the transaction's version to the next writer, who does not wait for the disk.
func (tx *Tx) handOver() {
	for _, s := range tx.marked {
		s.version.release()
	}
	tx.marked = nil
	tx.store.advance(&tx.store.newest, tx.version)
}

// publish gives the version to readers when all before it are on disk, unless writing it has failed.
func (tx *Tx) publish(err error) error {
	s, next := tx.store, tx.version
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

// Rollback ends the transaction without its writes. It returns once what the
// transaction read is durable, so that the caller's next read sees no less.
func (tx *Tx) Rollback() error {
	if tx.convoy != nil {
		tx.RollbackTo(tx.joinedAt)
		return tx.follow(false)
	}
	finish := tx.undo()
	tx.store.endTurn()
	return finish()
}

// undo is the part of a rollback that needs the writer's turn. It returns the rest.
func (tx *Tx) undo() (finish func() error) {
	if tx.spilled {
		tx.restore(tx.start)
	}
	tx.handOver()
	return func() error {
		if tx.version != tx.start {
			_ = tx.publish(nil) // the writes are undone even if the disk has failed
		}
		<-tx.start.settled
		return tx.close()
	}
}

// close lets go of what the ended transaction held.
func (tx *Tx) close() error {
	tx.start.release()
	recycle(tx.pending)
	return tx.Close()
}
