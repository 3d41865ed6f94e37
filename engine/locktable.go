package engine

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// lockTable is who has a folder open in which mode, who holds its locks, and who waits.
//
// The writer's turn counts as one more lock, so that a wait for it can close a
// cycle too. Only a caller that starts to wait can close one, and it gets
// condition 26. Callers that hold nothing are served in order; the others may
// pass them, since making those queue could close a cycle needlessly.
type lockTable struct {
	mu      sync.Mutex // also guards the writing of each Base's locks
	opens   []*Base
	holders []*Base
	waiters []*waiter
}

type waiter struct {
	base    *Base
	wanted  []lock // none for a wait for the writer's turn
	hasTurn bool
	wake    chan struct{}
}

func refusal(held, wanted []lock) Condition {
	for i := range held {
		for j := range wanted {
			if c := held[i].refuses(&wanted[j]); c != 0 {
				return c
			}
		}
	}
	return 0
}

// obstacle returns what keeps a request from being granted now, or 0.
func (t *lockTable) obstacle(w *waiter) Condition {
	for _, holder := range t.holders {
		if c := refusal(holder.locks, w.wanted); c != 0 && holder != w.base {
			return c
		}
	}
	for _, earlier := range t.waiters {
		if earlier == w || w.hasTurn || len(w.base.locks) > 0 {
			break
		}
		if c := refusal(earlier.wanted, w.wanted); c != 0 {
			return c
		}
	}
	return 0
}

func (w *waiter) waitsFor(other *waiter) bool {
	return w != other && (w.wanted == nil && other.hasTurn || refusal(other.base.locks, w.wanted) != 0)
}

// join adds a waiter, unless it would then wait for itself.
func (t *lockTable) join(w *waiter) error {
	reached := []*waiter{w}
	for i := 0; i < len(reached); i++ {
		if reached[i].waitsFor(w) {
			return dberr.Image(LockDeadlock, dberr.Deadlock,
				"Deadlock found when trying to get lock: the caller that is in the way waits for this one; end the transaction, unlock, and try again")
		}
		for _, other := range t.waiters {
			if reached[i].waitsFor(other) && !slices.Contains(reached, other) {
				reached = append(reached, other)
			}
		}
	}
	t.waiters = append(t.waiters, w)
	return nil
}

func (t *lockTable) quit(w *waiter) {
	t.waiters = slices.DeleteFunc(t.waiters, func(other *waiter) bool { return other == w })
	t.wakeAll()
}

func (t *lockTable) wakeAll() {
	for _, w := range t.waiters {
		select {
		case w.wake <- struct{}{}:
		default:
		}
	}
}

func (t *lockTable) acquire(ctx context.Context, b *Base, wanted []lock, waits bool) error {
	w := &waiter{b, wanted, b.caller.Tx != nil && b.caller.Tx.Writer != nil, make(chan struct{}, 1)}
	t.mu.Lock()
	defer t.mu.Unlock()
	if c := t.obstacle(w); c != 0 && !waits {
		return dberr.Image(c, dberr.LockTimeout, "%s by another caller; try again, or wait in an odd mode", c.Text())
	} else if c != 0 {
		if err := t.wait(ctx, w); err != nil {
			return err
		}
	}
	if len(b.locks) == 0 {
		t.holders = append(t.holders, b)
	}
	b.locks = append(b.locks, wanted...)
	return nil
}

// wait needs t.mu, and lets go of it while it sleeps.
func (t *lockTable) wait(ctx context.Context, w *waiter) (err error) {
	if err := t.join(w); err != nil {
		return err
	}
	defer t.quit(w)
	timeout := w.base.caller.DB.LockTimeout
	timer := time.NewTimer(timeout)
	defer timer.Stop()
	for c := t.obstacle(w); c != 0 && err == nil; c = t.obstacle(w) {
		t.mu.Unlock()
		select {
		case <-w.wake:
		case <-ctx.Done():
			err = ctx.Err()
		case <-timer.C:
			err = dberr.Image(c, dberr.LockTimeout, "another caller kept its lock for %v; unlock sooner, or raise lock_timeout", timeout)
		}
		t.mu.Lock()
	}
	return err
}

func (t *lockTable) release(b *Base) {
	t.mu.Lock()
	defer t.mu.Unlock()
	b.locks = nil
	t.holders = slices.DeleteFunc(t.holders, func(other *Base) bool { return other == b })
	t.wakeAll()
}

// takeTurn waits for the writer's turn, unless the writer waits for a lock of b's.
func (b *Base) takeTurn(ctx context.Context, span core.Span) (*core.Tx, error) {
	if len(b.locks) == 0 {
		return b.caller.DB.Write(ctx, b.caller.Class, span)
	}
	t, w := &b.db.folder.locks, &waiter{base: b}
	t.mu.Lock()
	err := t.join(w)
	t.mu.Unlock()
	if err != nil {
		return nil, err
	}
	defer func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.quit(w)
	}()
	return b.caller.DB.Write(ctx, b.caller.Class, span)
}
