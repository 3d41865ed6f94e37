package engine

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

func customer(operator string, key any) Lock { return Lock{"CUSTOMERS", "CUST#", operator, key} }

func TestLocksRefuseWhatOverlaps(t *testing.T) {
	f := shop(t)
	other, all, set := f.connect(""), Lock{Set: "@"}, Lock{Set: "CUSTOMERS", Item: "@"}
	for _, c := range []struct {
		held, wanted Lock
		want         Condition
	}{
		{all, customer("=", "A"), BaseLocked}, {customer("=", "A"), all, BaseLocked},
		{set, customer("=", "A"), SetLocked}, {customer("=", "A"), set, SetHasLocks}, {set, Lock{Set: "SALES", Item: "@"}, 0},
		{customer("=", "A"), Lock{"CUSTOMERS", "NAME", "=", "B"}, OtherItemLocked},
		{customer("=", "A"), customer("= ", []byte("A   ")), EntriesLocked}, {customer("=", "A"), customer("=", "B"), 0},
		{customer(">=", "B"), customer("<=", "B"), EntriesLocked}, {customer(">=", "B"), customer("<=", "A"), 0},
		{customer("=", "C"), customer(">=", "B"), EntriesLocked}, {customer("<=", "A"), customer("<=", "Z"), EntriesLocked},
	} {
		f.ok(f.DBLock(ctx, 5, c.held))
		other.gives(c.want)(other.DBLock(ctx, 6, c.wanted))
		f.ok(f.DBUnlock())
		other.ok(other.DBLock(ctx, 6, c.wanted))
		check.NoError(t, other.Reset())
	}
	f.ok(f.DBLock(ctx, 3, Lock{Set: "CUSTOMERS"}))
	other.gives(SetLocked)(other.DBLock(ctx, 4, Lock{Set: "SALES"}, Lock{Set: "CUSTOMERS"}))
	check.Equal(t, other.ok(other.DBUnlock()).Length, 0)
	other.put("customers", "E1", "", 0)
}

func TestBadLockDescriptors(t *testing.T) {
	f := shop(t)
	for want, d := range map[Condition]Lock{
		BadLockSet: {Set: "NOPE"}, BadLockItem: {"SALES", "NOPE", "=", 1}, CompoundLockItem: {"SALES", "RATES", "=", 1},
		BadLockOperator: customer("<", "A"), BadLockValue: customer("=", []byte("A")),
	} {
		f.gives(want)(f.DBLock(ctx, 5, d))
	}
	f.gives(BadLockCount)(f.DBLock(ctx, 5))
	f.gives(BadMode)(f.DBLock(ctx, 7))
}

func TestMode1WritesUnderACoveringLock(t *testing.T) {
	f := shop(t)
	f = f.adopt(f.db.DBOpen("", 1))
	f.ok(f.DBLock(ctx, 5, customer(">=", "D"), Lock{"SALES", "CUST#", "=", "C1"}))
	f.ok(f.DBPut(ctx, "SALES", "CUST#,DAY,AMOUNT;", []any{"C1", 1, 1}))
	f.gives(NoCoveringLock)(f.DBPut(ctx, "SALES", "*;", []any{"C2", 1, 1}))
	f.ok(f.DBControl("", 5))
	f.gives(NoCoveringLock)(f.DBUpdate(ctx, "SALES", "*;", []any{"C2", 1, 1}))
	f.ok(f.get("CUSTOMERS", 7, "D1"))
	f.ok(f.DBUpdate(ctx, "CUSTOMERS", "CREDIT;", []any{1}))
	f.gives(NoCoveringLock)(f.DBDelete(ctx, "CUSTOMERS"))
	f.ok(f.DBLock(ctx, 3, Lock{Set: "CUSTOMERS"}))
	f.ok(f.DBXBegin(ctx))
	f.ok(f.DBDelete(ctx, "CUSTOMERS"))
	f.gives(UnlockTooEarly)(f.DBUnlock())
	f.gives(CloseTooEarly)(f.DBClose("", 1))
	f.ok(f.DBXEnd())
	check.Equal(t, f.ok(f.DBUnlock()).Length, 3)
}

func TestFindLockGetUpdateLosesNoUpdate(t *testing.T) {
	f := shop(t)
	var callers sync.WaitGroup
	for range 4 {
		b := f.adopt(f.db.DBOpen("", 1))
		callers.Go(func() {
			for range 50 {
				var credit int
				b.ok(b.DBFind(ctx, "CUSTOMERS", 1, "I-NAME", "SMITH"))
				runtime.Gosched()
				b.ok(b.DBLock(ctx, 5, customer("=", "C1")))
				b.ok(b.DBGet(ctx, "CUSTOMERS", 5, "CREDIT;", []any{&credit}, nil))
				b.ok(b.DBUpdate(ctx, "CUSTOMERS", "*;", []any{credit + 1}))
				b.ok(b.DBUnlock())
			}
		})
	}
	callers.Wait()
	f.holds("customers", 2, "300", "200", "300")
}

// waiting starts a call, and returns once that waits.
func (f fixture) waiting(call func() (Status, error)) (finished func()) {
	table := &f.db.folder.locks
	count := func() int {
		table.mu.Lock()
		defer table.mu.Unlock()
		return len(table.waiters)
	}
	before, done := count(), make(chan error)
	go func() {
		_, err := call()
		done <- err
	}()
	for count() == before {
		runtime.Gosched()
	}
	return func() { check.NoError(f.t, <-done) }
}

func TestDeadlocksAre26(t *testing.T) {
	a := shop(t)
	b := a.connect("")
	a.ok(a.DBLock(ctx, 5, customer("=", "A")))
	b.ok(b.DBLock(ctx, 5, customer("=", "B")))
	finished := a.waiting(func() (Status, error) { return a.DBLock(ctx, 5, customer("=", "B")) })
	b.gives(LockDeadlock)(b.DBLock(ctx, 5, customer("=", "A")))
	b.ok(b.DBUnlock())
	finished()

	// The writer asks for the lock of one who waits to write.
	b.ok(b.DBXBegin(ctx))
	finished = a.waiting(func() (Status, error) { return a.DBPut(ctx, "CUSTOMERS", "CUST#;", []any{"A"}) })
	b.gives(LockDeadlock)(b.DBLock(ctx, 1))
	b.ok(b.DBXUndo())
	finished()

	// The holder of a lock asks to write while the writer waits for it.
	b.ok(b.DBXBegin(ctx))
	finished = b.waiting(func() (Status, error) { return b.DBLock(ctx, 1) })
	a.gives(LockDeadlock)(a.DBDelete(ctx, "CUSTOMERS"))
	a.ok(a.DBUnlock())
	finished()
}

func TestWaitersAreServedInOrder(t *testing.T) {
	a := shop(t)
	b, c := a.connect(""), a.connect("")
	a.ok(a.DBLock(ctx, 5, customer("=", "A")))
	finished := b.waiting(func() (Status, error) { return b.DBLock(ctx, 1) })
	c.gives(BaseLocked)(c.DBLock(ctx, 6, customer("=", "C")))
	check.NoError(t, a.Close())
	finished()
}

func TestAWaitForALockEnds(t *testing.T) {
	a := open(t, Memory, Options{LockTimeout: 50 * time.Millisecond}, shopSchema)
	b := a.connect("")
	a.ok(a.DBLock(ctx, 1))
	b.gives(BaseLocked)(b.DBLock(ctx, 1))
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err := b.DBLock(cancelled, 1)
	check.Equal(t, errors.Is(err, context.Canceled), true)
	a.ok(a.DBUnlock())
	b.ok(b.DBLock(ctx, 2))
}
