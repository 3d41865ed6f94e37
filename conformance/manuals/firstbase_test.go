package manuals

import (
	"errors"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

// staff has five records, and two indexes that were made after them.
func staff(t *testing.T) *engine.Base {
	_, base := open(t)
	check.NoError(t, base.DBSchema(ctx, `BEGIN DATA BASE FIRM; ITEMS: CITY, X8; BADGE, I1;
		SETS: NAME: STAFF, DETAIL; ENTRY: CITY, BADGE; END.`))
	for _, row := range [][]any{{"TUCSON", 30}, {"MESA", 50}, {"TUCSON", 10}, {"", 40}, {"MESA", 20}} {
		ok(base.DBPut(ctx, "STAFF", "@;", row))
	}
	check.NoError(t, base.CreateIndex(ctx, "STAFF", schema.Index{Name: "BY-CITY", SkipEmpty: true, Segments: []schema.Segment{{Item: "city"}}}))
	check.NoError(t, base.CreateIndex(ctx, "STAFF", schema.Index{Name: "BOTH", Unique: true, Segments: []schema.Segment{{Item: "CITY"}, {Item: "BADGE"}}}))
	return base
}

func records(c *engine.Cursor, start, step func() bool) (numbers []uint64) {
	for more := start(); more; more = step() {
		numbers = append(numbers, c.Record())
	}
	return numbers
}

func TestCursorOrdersDuplicatesByRecordNumber(t *testing.T) {
	c := check.Must(staff(t).Cursor(ctx, "STAFF", "BY-CITY"))
	check.Equal(t, c.Record(), 0)
	check.Slice(t, records(c, c.First, c.Next), []uint64{2, 5, 1, 3})
	check.Slice(t, records(c, c.Previous, c.Previous), []uint64{1, 5, 2})
	check.Slice(t, records(c, c.Last, c.Previous), []uint64{3, 1, 5, 2})
	check.NoError(t, c.Err())
	check.Equal(t, check.Must(c.Count()), 4)
	check.NoError(t, c.Close())
	check.Equal(t, c.First(), false)
	check.ErrorContains(t, c.Err(), "closed")
}

func TestCursorSeeks(t *testing.T) {
	c := check.Must(staff(t).Cursor(ctx, "STAFF", "BOTH"))
	for _, want := range []struct {
		key    []any
		record uint64
		exact  bool
	}{
		{[]any{"MESA", 50}, 2, true}, {[]any{"MESA", 21}, 2, false}, {[]any{"MESA", 51}, 3, false}, {[]any{"TUCSON"}, 3, true}, {[]any{"ME"}, 5, false},
	} {
		check.Equal(t, c.Seek(want.key...), true)
		check.Equal(t, c.Record(), want.record)
		check.Equal(t, c.Exact(), want.exact)
	}
	check.Equal(t, c.Seek("YUMA"), false)
	check.NoError(t, c.Err())
	check.Slice(t, records(c, c.Next, c.Next), []uint64{2, 3, 1})
	for _, key := range [][]any{{}, {"MESA", 1, 2}, {"MESA", "x"}, {"FAR TOO LONG"}} {
		check.Equal(t, c.Seek(key...), false)
		check.ErrorContains(t, c.Err(), "IMAGE condition")
	}
}

func TestCursorSwitchesIndexOnItsRecord(t *testing.T) {
	c := check.Must(staff(t).Cursor(ctx, "STAFF", "BY-CITY"))
	check.Equal(t, c.Seek("MESA"), true)
	check.NoError(t, c.Use("BOTH"))
	var row struct{ Badge int }
	check.NoError(t, c.Get("", &row))
	check.Equal(t, row.Badge, 50)
	check.Equal(t, check.Must(c.Count()), 5)
	check.Slice(t, records(c, c.Previous, c.Previous), []uint64{5, 4})
	check.Equal(t, errors.Is(c.Use("BY-CITY"), engine.NoEntry), true)
	check.Slice(t, records(c, c.Next, c.Next), []uint64{5, 2, 3, 1})
}

func TestIndexesAreKeptUntilDropped(t *testing.T) {
	base := staff(t)
	check.Equal(t, condition(base.DBPut(ctx, "STAFF", "@;", []any{"MESA", 20})), engine.Duplicate)
	ok(base.DBPut(ctx, "STAFF", "@;", []any{"MESA", 21}))
	c := check.Must(base.Cursor(ctx, "STAFF", "BOTH"))
	check.NoError(t, base.DropIndex(ctx, "STAFF", "both"))
	check.Slice(t, records(c, c.First, c.Next), []uint64{4, 5, 6, 2, 3, 1})
	ok(base.DBPut(ctx, "STAFF", "@;", []any{"MESA", 20}))
	_, err := base.Cursor(ctx, "STAFF", "BOTH")
	check.Equal(t, errors.Is(err, engine.BadItem), true)
	err = base.CreateIndex(ctx, "STAFF", schema.Index{Name: "CITY", Unique: true, Segments: []schema.Segment{{Item: "CITY"}}})
	check.Equal(t, errors.Is(err, engine.Duplicate), true)
}
