package engine

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// gives returns a check of a call's condition, in its status and in its error.
func (f fixture) gives(want Condition) func(Status, error) Status {
	return func(s Status, err error) Status {
		f.t.Helper()
		if s.Condition != want || want == 0 && err != nil || want != 0 && !errors.Is(err, want) {
			f.t.Fatalf("got condition %d and error %v, want condition %d", int(s.Condition), err, int(want))
		}
		return s
	}
}

func (f fixture) ok(s Status, err error) Status {
	f.t.Helper()
	return f.gives(0)(s, err)
}

func (f fixture) get(set string, mode int, argument any) (Status, error) {
	return f.DBGet(ctx, set, mode, "0;", nil, argument)
}

func (f fixture) chain(set string) (records []uint64) {
	f.t.Helper()
	for {
		s, err := f.get(set, 5, nil)
		if err != nil {
			f.gives(EndOfChain)(s, err)
			return records
		}
		records = append(records, s.Record)
	}
}

func (f fixture) halfwords(s Status, want ...int16) {
	f.t.Helper()
	check.Slice(f.t, check.Must(s.Halfwords()), want)
}

func TestStatusArray(t *testing.T) {
	f := shop(t)
	f.halfwords(f.ok(f.DBFind(ctx, "SALES;", 1, "CUST#;", "C1")), 0, 0, 0, 0, 0, 3, 0, 4, 0, 3)
	f.ok(f.get("SALES", 5, nil))
	f.halfwords(f.ok(f.DBGet(ctx, "SALES", 5, "@;", new([]byte), nil)), 0, 11, 0, 1, 0, 0, 0, 3, 0, 4)
	f.halfwords(f.ok(f.DBUpdate(ctx, "SALES", "NOTE;", []any{"z"})), 0, 3, 0, 1, 0, 0, 0, 3, 0, 4)
	f.halfwords(f.ok(f.DBPut(ctx, "SALES", "CUST#,DAY,AMOUNT;", []any{"C1", 7, 20})), 0, 6, 0, 5, 0, 4, 0, 3, 0, 1)
	f.halfwords(f.ok(f.DBFind(ctx, "SALES", 21, "CUST#", "C@")), 0, 0, 0, 0, 0x7FFF, -1, 0x7FFF, -1, 0x7FFF, -1)
	_, err := Status{Record: math.MaxInt32 + 1}.Halfwords()
	check.ErrorContains(t, err, "2147483648 does not fit")
}

func TestAFailedDBGetKeepsTheRecordNumber(t *testing.T) {
	f := shop(t)
	f.ok(f.get("SALES", 4, []byte{0, 0, 0, 4}))
	f.halfwords(f.gives(EndOfFile)(f.get("SALES", 2, nil)), 11, 0, 0, 4, 0, 405, 0, 0, 2, 0)
	check.Equal(t, f.gives(BadItem)(f.DBGet(ctx, "SALES", 1, "NOPE;", nil, nil)).Record, 4)
	check.Equal(t, f.gives(BadMode)(f.get("SALES", 9, nil)).Record, 4)
	f.gives(BadIndexArgument)(f.get("SALES", 4, "4"))
}

func TestAFailedDBFindLeavesNoOldChain(t *testing.T) {
	f := shop(t)
	for argument, want := range map[string]Condition{"C9": NoEntry, "C1 AND MORE": ArgumentTooLong} {
		f.ok(f.DBFind(ctx, "SALES", 1, "CUST#", "C1"))
		f.ok(f.get("SALES", 5, nil))
		f.gives(want)(f.DBFind(ctx, "SALES", 1, "CUST#", argument))
		f.gives(EndOfChain)(f.get("SALES", 5, nil))
	}
}

func TestAMasterEntryMayHaveAnEmptyChain(t *testing.T) {
	f := shop(t)
	check.Equal(t, f.ok(f.DBFind(ctx, "SALES", 1, "CUST#", "D1")).Count, 0)
	check.Slice(t, f.chain("SALES"), nil)
}

func TestDeletingEveryEntryWhileWalking(t *testing.T) {
	f := shop(t)
	for _, set := range []string{"SALES", "CUSTOMERS"} {
		for _, err := range Entries[[]byte](ctx, f.Base, set, 21, "CUST#", "@") {
			check.NoError(t, err)
			f.ok(f.DBDelete(ctx, set))
		}
		f.gives(EndOfFile)(f.get(set, 2, nil))
	}
	f.holds("days", 0)
}

func TestAnEntryThatMovesAheadIsNotReadTwice(t *testing.T) {
	f := shop(t)
	f.ok(f.DBControl("", 5))
	type sale struct{ Amount int }
	for s, err := range Entries[sale](ctx, f.Base, "SALES", 1, "CUST#", "C1") {
		check.NoError(t, err)
		f.ok(f.DBUpdate(ctx, "SALES", "", sale{s.Amount + 100}))
		f.ok(f.DBFind(ctx, "SALES", 1, "DAY", 7))
	}
	f.holds("sales", 2, "130", "20", "110", "130")
}

func TestEntriesRefusesATypeWhetherOrNotAnEntryQualifies(t *testing.T) {
	f := shop(t)
	for _, customer := range []string{"C1", "D1"} {
		var errs []error
		for _, err := range Entries[*struct{ Note string }](ctx, f.Base, "SALES", 1, "CUST#", customer) {
			errs = append(errs, err)
		}
		check.Equal(t, len(errs), 1)
		is(t, errs[0], OtherFailure)
		check.Equal(t, strings.Contains(errs[0].Error(), "give it a struct type"), true)
	}
}

func TestEntriesEndsWithItsError(t *testing.T) {
	f := shop(t)
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	for want, entries := range map[error]func(func([]any, error) bool){
		BadItem:          Entries[[]any](ctx, f.Base, "SALES", 1, "NOPE", ""),
		context.Canceled: Entries[[]any](cancelled, f.Base, "SALES", 1, "CUST#", "C1"),
	} {
		var errs []error
		for _, err := range entries {
			errs = append(errs, err)
		}
		check.Equal(t, len(errs), 1)
		check.Equal(t, errors.Is(errs[0], want), true)
	}
}

func TestAWorkingSetIsASnapshotUntilTheCallerLocks(t *testing.T) {
	f := shop(t)
	other := f.connect("")
	f.ok(f.DBFind(ctx, "SALES", 1, "CUST#", "C1"))
	check.NoError(t, other.update("sales", 3, "C1", 8, 10, "new", 0, 0))
	check.NoError(t, other.update("sales", 1, "C2", 7, 30, "moved", 0, 0))
	check.NoError(t, other.update("sales", 4, "C1", 8, 30, "new", 0, 0))
	var note string
	f.ok(f.DBGet(ctx, "SALES", 5, "NOTE;", []any{&note}, nil))
	check.Equal(t, note, "")
	f.ok(f.DBLock(ctx, 1))
	check.Equal(t, f.ok(f.DBGet(ctx, "SALES", 5, "*;", []any{&note}, nil)).Record, 4)
	check.Equal(t, note, "new")
}

func TestAWorkingSetEndsWithItsIndex(t *testing.T) {
	f := shop(t)
	f.ok(f.DBFind(ctx, "CUSTOMERS", 1, "I-NAME", "SM@"))
	check.NoError(t, f.connect("").DropIndex(ctx, "CUSTOMERS", "I-CREDIT"))
	f.ok(f.get("CUSTOMERS", 5, nil))
	check.NoError(t, f.connect("").DropIndex(ctx, "CUSTOMERS", "I-NAME"))
	f.gives(NoWorkingSet)(f.get("CUSTOMERS", 5, nil))
}

func TestAddingAndDroppingABTree(t *testing.T) {
	f := shop(t)
	for _, indexed := range []bool{false, true, false} {
		check.NoError(t, f.SetBTree(ctx, "DAYS", indexed))
		f.gives(map[bool]Condition{false: NoBTree}[indexed])(f.DBFind(ctx, "SALES", 4, "DAY", Compare("<", 8)))
		check.Slice(t, f.chain("SALES"), map[bool][]uint64{true: {1, 2}}[indexed])
	}
	is(t, f.SetBTree(ctx, "SALES", true), BadSet)
}

func TestAnIndexItemOnAKeyChangesNoBTreeSearch(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.CreateIndex(ctx, "CUSTOMERS", schema.Index{Name: "CUST#", Segments: []schema.Segment{{Item: "CUST#", Size: 1}}}))
	f.ok(f.DBFind(ctx, "CUSTOMERS", 4, "CUST#", Compare("<", "C2")))
	check.Slice(t, f.chain("CUSTOMERS"), []uint64{1})
}

func TestBadIndexesAreRefused(t *testing.T) {
	f := shop(t)
	for _, x := range []schema.Index{
		{Name: "A"}, {Segments: []schema.Segment{{Item: "NOTE"}}}, {Name: "i_note", Segments: []schema.Segment{{Item: "NOTE"}}},
		{Name: "A", Segments: []schema.Segment{{Item: "NOPE"}}}, {Name: "A", Segments: []schema.Segment{{Item: "DAY", Size: 2}}},
		{Name: "A", Segments: []schema.Segment{{Item: "NOTE", Start: 6, Size: 2}}}, {Name: "A", Segments: []schema.Segment{{Item: "NOTE", Start: 2}}},
	} {
		check.ErrorContains(t, f.CreateIndex(ctx, "SALES", x), "Error 10")
	}
	has(t, f.DropIndex(ctx, "SALES", "DAY"), dberr.NothingToDrop)
}

func TestDBControlOverridesTheStoredFlagsForOneOpen(t *testing.T) {
	f := shop(t)
	other := f.connect("")
	finds := func(f fixture, argument string, want Condition) {
		t.Helper()
		f.gives(want)(f.DBFind(ctx, "CUSTOMERS", 1, "CUST#", argument))
	}
	f.ok(f.DBControl("%", 15))
	finds(f, "C%", 0)
	finds(other, "C@", NoEntry)
	f.gives(BadWildcard)(f.DBControl("\x07", 15))
	check.NoError(t, f.SetFlags(ctx, schema.Flags{BTreeMode1: true, Wildcard: '*'}))
	finds(other, "C*", 0)
	f.ok(f.DBControl("", 16))
	finds(f, "C%", NoEntry)
	check.NoError(t, f.Reset())
	finds(f, "C*", 0)
	is(t, f.SetFlags(ctx, schema.Flags{Wildcard: ' '}), BadWildcard)
}

func TestCriticalItemUpdate(t *testing.T) {
	f := shop(t)
	move := func(want Condition) {
		t.Helper()
		var day int
		f.ok(f.DBGet(ctx, "SALES", 4, "DAY;", []any{&day}, 1))
		f.ok(f.DBUpdate(ctx, "SALES", "*;", []any{day}))
		f.gives(want)(f.DBUpdate(ctx, "SALES", "*;", []any{day + 1}))
	}
	move(CriticalItem)
	f.ok(f.DBControl("", 5))
	move(0)
	check.NoError(t, f.SetFlags(ctx, schema.Flags{CriticalUpdate: schema.CriticalDisallowed}))
	move(CriticalItem)
	f.gives(CriticalForbidden)(f.DBControl("", 5))
	check.NoError(t, f.Reset())
	check.NoError(t, f.SetFlags(ctx, schema.Flags{CriticalUpdate: schema.CriticalOn}))
	move(0)
	f.ok(f.DBControl("", 6))
	move(CriticalItem)
}

func TestDynamicTransactionsNestInSQLs(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.Begin(ctx, false))
	f.gives(NoTransaction)(f.DBXEnd())
	f.ok(f.DBXBegin(ctx))
	f.put("customers", "E1", "", 0)
	f.ok(f.DBXUndo())
	f.put("customers", "E2", "", 0)
	check.NoError(t, f.Commit())
	f.ok(f.DBXBegin(ctx))
	f.put("customers", "E3", "", 0)
	check.NoError(t, f.Reset())
	f.holds("customers", 0, "'C1'", "'C2'", "'D1'", "'E2'")
}

func TestResetIsFreeWhenThereIsNothingToDrop(t *testing.T) {
	f := shop(t)
	check.Equal(t, testing.AllocsPerRun(10, func() { check.NoError(t, f.Reset()) }), 0)
}

func TestOpenModes(t *testing.T) {
	f := shop(t)
	together := map[[2]int]bool{{1, 1}: true, {1, 5}: true, {5, 5}: true, {2, 2}: true, {2, 6}: true, {4, 6}: true, {6, 6}: true, {6, 8}: true, {8, 8}: true}
	for first := 1; first <= 8; first++ {
		b := f.adopt(f.db.DBOpen(";", first))
		for second := 1; second <= 8; second++ {
			if other, err := f.db.DBOpen(";", second); together[[2]int{min(first, second), max(first, second)}] {
				check.NoError(t, f.adopt(other, err).Close())
			} else {
				is(t, err, ModeUnobtainable)
			}
		}
		b.ok(b.get("CUSTOMERS", 7, "C1"))
		refusal := map[int]Condition{1: NoCoveringLock, 5: WrongOpenMode, 6: WrongOpenMode, 7: WrongOpenMode, 8: WrongOpenMode}
		b.gives(refusal[first])(b.DBUpdate(ctx, "CUSTOMERS", "CREDIT;", []any{first}))
		refusal[2] = WrongOpenMode
		b.gives(refusal[first])(b.DBPut(ctx, "CUSTOMERS", "CUST#;", []any{first}))
		b.ok(b.DBClose("", 1))
		b.gives(BadBase)(b.get("CUSTOMERS", 1, nil))
	}
	_, err := f.db.DBOpen(";", 9)
	is(t, err, BadMode)
	_, err = f.db.DBOpen("wrong", 5)
	is(t, err, BadSet)
	f.gives(WrongOpenMode)(f.DBClose("", 1))
}

func TestDBError(t *testing.T) {
	for c, want := range map[Condition]string{15: "end of chain", 102: "no master entry for path 2", 301: "the automatic master of path 1 is full", 99: "unknown condition"} {
		check.Equal(t, DBError(Status{Condition: c}), want)
	}
}
