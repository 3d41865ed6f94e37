package engine

import (
	"context"
	"errors"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestConditionsWithAPathMatchTheirName(t *testing.T) {
	f := shop(t)
	_, err := f.DBPut(ctx, "SALES", "CUST#,DAY,AMOUNT;", []any{"C9", 7, 1})
	for c, want := range map[Condition]bool{NoMaster: true, NoMaster + 1: true, NoMaster + 2: false, AutomaticFull: false} {
		check.Equal(t, errors.Is(err, c), want)
	}
	is(t, &Error{Condition: AutomaticFull + 16}, AutomaticFull)
}

func TestACallWithAnEndedContextDoesNothing(t *testing.T) {
	f := shop(t)
	ended, cancel := context.WithCancel(ctx)
	cancel()
	refused := func(s Status, err error) {
		t.Helper()
		f.gives(OtherFailure)(s, err)
		check.Equal(t, errors.Is(err, context.Canceled), true)
	}
	f.ok(f.DBXBegin(ctx))
	f.ok(f.get("SALES", 4, 1))
	refused(f.DBGet(ended, "SALES", 2, "0;", nil, nil))
	refused(f.DBUpdate(ended, "SALES", "NOTE;", []any{"new"}))
	refused(f.DBDelete(ended, "SALES"))
	refused(f.DBPut(ended, "CUSTOMERS", "CUST#;", []any{"E1"}))
	refused(f.DBLock(ended, 2))
	check.Equal(t, f.ok(f.get("SALES", 1, nil)).Record, 1)
	refused(f.DBFind(ended, "SALES", 1, "CUST#", "C1"))
	check.Equal(t, f.ok(f.DBUnlock()).Length, 0)
	f.ok(f.DBXEnd())
	f.holds("sales", 3, "'a'", "'b'", "''", "'d'")
}
