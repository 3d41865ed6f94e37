package store

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/dbfind/dbfind/internal/dberr"
)

// maxBatchBytes stays clear of 4 GB, where a Pebble batch panics.
const maxBatchBytes = 1<<31 - 1

// batch is a Pebble batch that keeps its first error.
type batch struct {
	*pebble.Batch
	pages map[pageID]page
	err   error
}

func (b *batch) hasRoom(bytes int) bool {
	if b.err == nil && bytes > maxBatchBytes-b.Len() {
		b.err = dberr.New(dberr.TooLarge, "the transaction writes more than 2 GB; commit it in parts")
	}
	return b.err == nil
}

func (b *batch) set(key, value []byte) {
	if b.hasRoom(len(key) + len(value)) {
		b.err = storageError(b.Set(key, value, nil))
	}
}

func (b *batch) delete(key []byte) {
	if b.hasRoom(len(key)) {
		b.err = storageError(b.Delete(key, nil))
	}
}

// Commit applies the writes as one, and ends the transaction. With sync it
// returns when they are on disk; the next writer does not wait for that.
func (tx *Tx) Commit(sync bool) error {
	s := tx.store
	sync = sync && !s.inMemory
	b := &batch{Batch: s.db.NewBatch(), pages: map[pageID]page{}}
	if err := tx.fill(b); err != nil || b.Empty() {
		return cmp.Or(err, storageError(b.Close()), tx.Rollback(), s.failed(nil))
	}
	if err := s.apply(b, sync); err != nil {
		return cmp.Or(s.failed(err), tx.Rollback())
	}
	next := &version{number: tx.version.number + 1, snapshot: s.db.NewSnapshot(), settled: make(chan struct{}), references: 1}
	for id, p := range b.pages {
		s.pages.write(id, p, next.number)
	}
	err := s.advance(&s.newest, next)
	<-s.turn

	if sync {
		err = errors.Join(err, b.SyncWait())
	}
	<-tx.version.settled
	if err = s.failed(err); err == nil {
		err = s.advance(&s.durable, next)
	}
	close(next.settled)
	return cmp.Or(err, storageError(b.Close()), s.release(next), tx.Close())
}

// failed stops all further writes if err is set, and returns why they have stopped.
func (s *Store) failed(err error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failure == nil {
		s.failure = storageError(err)
	}
	return s.failure
}

func (s *Store) apply(b *batch, sync bool) (err error) {
	defer func() {
		if fatal := recover(); fatal != nil {
			err = fmt.Errorf("%v", fatal)
		}
	}()
	if sync {
		return s.db.ApplyNoSyncWait(b.Batch, pebble.Sync)
	}
	return s.db.Apply(b.Batch, pebble.NoSync)
}

// fill writes the spaces in key order, which Pebble inserts fastest.
func (tx *Tx) fill(b *batch) error {
	for _, space := range slices.Sorted(maps.Keys(tx.pending)) {
		var err error
		if c := tx.pending[space]; c.dropped {
			err = storageError(b.DeleteRange(space.key(0, ""), space.key(0xFF, ""), nil))
		} else {
			err = cmp.Or(tx.writeEntries(b, space, c), tx.writeRecords(b, space, c))
		}
		if err != nil {
			return err
		}
	}
	return b.err
}

func (tx *Tx) writeRecords(b *batch, space Space, c *changes) error {
	pending := c.records.Iter()
	for more := pending.First(); more; {
		id := pageID{space, pending.Key() / pageSlots}
		old, err := tx.page(id)
		if err != nil {
			return err
		}
		draft := old.draft()
		for ; more && pending.Key()/pageSlots == id.number; more = pending.Next() {
			slot, record := &draft[pending.Key()%pageSlots], pending.Value()
			overflows := len(record) > maxInlineRecord
			if overflows {
				b.set(space.numberKey(overflowTag, pending.Key()), []byte(record))
				record = ""
			} else if slot.overflows {
				b.delete(space.numberKey(overflowTag, pending.Key()))
			}
			slot.record, slot.overflows = record, overflows
		}
		encoded := draft.encode()
		if key := space.numberKey(pageTag, id.number); encoded == nil {
			b.delete(key)
		} else {
			b.set(key, encoded)
		}
		b.pages[id] = page(encoded)
	}
	return nil
}
