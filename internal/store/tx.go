package store

import (
	"context"
	"time"

	"github.com/tidwall/btree"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Tx is the one transaction that may write. Its writes wait in ordered trees
// until Commit. Pebble's indexed batch would not do: it reads the live
// database, has no savepoints, and cannot be frozen for a streaming query.
type Tx struct {
	*View
	undo []undoStep
}

// changes is what a transaction has done to one space.
type changes struct {
	records *btree.Map[uint64, string] // "" for a deleted record
	entries *btree.Map[string, bool]   // true if added, false if removed
	dropped bool
}

// undoStep reverses one write: of a record if number is set, of an entry if
// text is, else a drop.
type undoStep struct {
	space  Space
	number uint64
	text   string // the entry, or the record that was pending
	flag   bool   // the entry was added; a record was pending; the space was dropped
}

// Write waits for the writer's turn, in order of arrival, and starts a transaction.
func (s *Store) Write(ctx context.Context, timeout time.Duration) (*Tx, error) {
	if err := s.takeTurn(ctx, timeout); err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.failure != nil {
		<-s.turn
		return nil, dberr.Prefix(s.failure, "the database takes no writes until it is reopened")
	}
	view, err := s.viewOf(s.newest)
	if err != nil {
		<-s.turn
		return nil, err
	}
	view.pending = map[Space]*changes{}
	return &Tx{View: view}, nil
}

func (s *Store) takeTurn(ctx context.Context, timeout time.Duration) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case s.turn <- struct{}{}:
		return nil
	default:
	}
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	select {
	case s.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	case <-timer.C:
		return dberr.New(dberr.LockTimeout,
			"another transaction kept the writer's turn for %v; end it sooner, or raise lock_timeout", timeout)
	}
}

func (tx *Tx) changesOf(space Space) *changes {
	c := tx.pending[space]
	if c == nil {
		c = &changes{records: new(btree.Map[uint64, string]), entries: new(btree.Map[string, bool])}
		tx.pending[space] = c
	}
	return c
}

// SetRecord stores a record under a number from 1, or deletes it if record is "".
func (tx *Tx) SetRecord(space Space, number uint64, record string) {
	old, wasPending := tx.changesOf(space).records.Set(number, record)
	tx.undo = append(tx.undo, undoStep{space, number, old, wasPending})
}

// AddEntry adds an entry, which must be absent and not empty.
func (tx *Tx) AddEntry(space Space, entry string) { tx.changeEntry(space, entry, true) }

// RemoveEntry removes an entry, which must be present.
func (tx *Tx) RemoveEntry(space Space, entry string) { tx.changeEntry(space, entry, false) }

func (tx *Tx) changeEntry(space Space, entry string, added bool) {
	tx.changesOf(space).toggle(entry, added)
	tx.undo = append(tx.undo, undoStep{space: space, text: entry, flag: added})
}

// toggle notes a change, which cancels a pending one the other way.
func (c *changes) toggle(entry string, added bool) {
	if _, wasPending := c.entries.Set(entry, added); wasPending {
		c.entries.Delete(entry)
	}
}

// Drop deletes all that a space holds. The space must not be used again.
func (tx *Tx) Drop(space Space) {
	c := tx.changesOf(space)
	tx.undo = append(tx.undo, undoStep{space: space, flag: c.dropped})
	c.dropped = true
}

// Mark is a point in a transaction that it can return to.
type Mark int

// Mark returns the present point.
func (tx *Tx) Mark() Mark { return Mark(len(tx.undo)) }

// ForgetMarks frees the memory that earlier marks need, and so ends them.
func (tx *Tx) ForgetMarks() {
	clear(tx.undo)
	tx.undo = tx.undo[:0]
}

// RollbackTo undoes the writes since m.
func (tx *Tx) RollbackTo(m Mark) {
	for i := len(tx.undo) - 1; i >= int(m); i-- {
		switch step, c := tx.undo[i], tx.pending[tx.undo[i].space]; {
		case step.number != 0 && step.flag:
			c.records.Set(step.number, step.text)
		case step.number != 0:
			c.records.Delete(step.number)
		case step.text != "":
			c.toggle(step.text, !step.flag)
		default:
			c.dropped = step.flag
		}
	}
	tx.undo = tx.undo[:m]
}

// Rollback ends the transaction without its writes. It returns once what the
// transaction read is durable, so that the caller's next read sees no less.
func (tx *Tx) Rollback() error {
	<-tx.store.turn
	<-tx.version.settled
	return tx.Close()
}
