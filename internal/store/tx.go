package store

import (
	"context"
	"slices"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Tx is the one transaction that may write. Its writes wait in memory until
// Commit, or until Spill finds them too many.
type Tx struct {
	*View
	start   *version // the commit that it began from
	stretch *stretch
	marked  []*stretch // earlier ones that it may yet return to
	dropped []Space
	spilled bool

	brief    bool
	convoy   *convoy // that it has joined
	joinedAt Mark
}

// stretch is the part of a transaction between two spills.
type stretch struct {
	version *version // that it began from; held only while it is among Tx.marked
	pending map[Space]*pending
	bytes   int
	marks   int
	undo    []undoStep // kept only while there are marks
}

// undoStep reverses one write: of a record if number is set, else of an entry.
type undoStep struct {
	space  Space
	flag   bool // the entry was added; a record was pending
	number uint64
	text   string // the entry, or the record that was pending
}

// Write waits for the writer's turn, in order of arrival, and starts a transaction.
func (s *Store) Write(ctx context.Context, timeout time.Duration) (*Tx, error) {
	if err := s.takeTurn(ctx, timeout); err != nil {
		return nil, err
	}
	s.sendConvoy()
	return s.begin()
}

// WriteBriefly is Write for a transaction that will wait for nothing and do little.
// Commits before it may wait for it, so as to go in one batch with it.
func (s *Store) WriteBriefly(ctx context.Context, timeout time.Duration) (*Tx, error) {
	if err := s.takeTurn(ctx, timeout); err != nil {
		return nil, err
	}
	tx, err := s.begin()
	if err != nil {
		return nil, err
	}
	if tx.brief = true; s.convoy != nil {
		tx.join(s.convoy)
	}
	return tx, nil
}

// begin needs the writer's turn, and ends it if it fails.
func (s *Store) begin() (*Tx, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.files.failure(); err != nil {
		s.endTurn()
		return nil, err
	}
	view, err := s.viewOf(s.newest, new(View))
	if err != nil {
		s.endTurn()
		return nil, err
	}
	return newTx(view), nil
}

func newTx(view *View) *Tx {
	view.pending = map[Space]*pending{}
	return &Tx{View: view, start: view.version.hold(), stretch: &stretch{pending: view.pending}}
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

func (s *Store) endTurn() { <-s.turn }

func (tx *Tx) pendingOf(space Space) *pending {
	p := tx.pending[space]
	if p == nil {
		p = spare.Get().(*pending)
		tx.pending[space] = p
	}
	return p
}

func (s *stretch) wrote(bytes int, undo undoStep) {
	const overhead = 64
	if s.bytes += bytes + overhead; s.marks > 0 {
		s.undo = push(s.undo, undo)
	}
}

// push is append, but doubles a long list too, which copies far less.
func push[T change | undoStep](list []T, item T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, max(len(list), 8))
	}
	return append(list, item)
}

// SetRecord stores a record under a number from 1, or deletes it if record is "".
func (tx *Tx) SetRecord(space Space, number uint64, record string) {
	old, wasPending := tx.pendingOf(space).records.Load(number, record)
	tx.stretch.wrote(len(record), undoStep{space, wasPending, number, old})
}

// AddEntry adds an entry, which must be absent and not empty.
func (tx *Tx) AddEntry(space Space, entry string) { tx.changeEntry(space, entry, true) }

// RemoveEntry removes an entry, which must be present.
func (tx *Tx) RemoveEntry(space Space, entry string) { tx.changeEntry(space, entry, false) }

func (tx *Tx) changeEntry(space Space, entry string, added bool) {
	p := tx.pendingOf(space)
	p.unordered = push(p.unordered, change{entry: entry, added: added})
	tx.stretch.wrote(len(entry), undoStep{space: space, text: entry, flag: added})
}

// Drop deletes all that a space holds. The space must not be used again.
func (tx *Tx) Drop(space Space) { tx.dropped = append(tx.dropped, space) }
