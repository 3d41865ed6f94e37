package manuals

import (
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

// letters holds A to E, as the records 1 to 5 of HEADS.
func letters(t *testing.T) *engine.Base {
	_, base := open(t)
	(&search{kind: "index", types: []string{"X2"}, yes: []string{"E", "D", "C", "B", "A"}}).fill(t, base)
	return base
}

func TestModes15And16LeaveTheWorkingSet(t *testing.T) {
	base := letters(t)
	for _, c := range []struct {
		find     int
		argument string
		get      int
		want     []string
	}{
		{1, "C", 15, []string{"C", "D", "E"}},
		{1, ">=B<=C", 16, []string{"C", "B", "A"}},
		{199, "C", 15, []string{"C", "D", "E"}},
		{199, "C", 16, []string{"B", "A"}},
		{299, "C", 16, []string{"C", "B", "A"}},
		{499, "C", 15, []string{"C", "D", "E"}},
		{499, "C", 16, []string{"B", "A"}},
		{599, "C", 15, []string{"D", "E"}},
		{100, "", 16, nil},
		{500, "", 15, nil},
	} {
		ok(base.DBFind(ctx, "HEADS", c.find, "K", c.argument))
		got, _ := readAll(t, base, "HEADS", c.get, map[int]engine.Condition{15: engine.EndOfFile, 16: engine.BeginningOfFile}[c.get])
		check.Slice(t, got, c.want)
	}
}

func TestTheOtherModesOfDBGetAfterAnIndexSearch(t *testing.T) {
	base := letters(t)
	ok(base.DBFind(ctx, "HEADS", 1, "K", ">=B<=D"))
	for _, c := range []struct {
		mode     int
		argument any
		want     string
	}{
		{5, nil, "B"}, {1, nil, "B"}, {2, nil, "C"}, {2, nil, "D"}, {3, nil, "C"}, {4, 5, "E"}, {7, "A", "A"}, {8, "D", "D"},
		{5, nil, "C"}, {5, nil, "D"}, {15, nil, "E"}, {6, nil, "D"}, {6, nil, "C"},
	} {
		var label string
		ok(base.DBGet(ctx, "HEADS", c.mode, "LABEL;", []any{&label}, c.argument))
		check.Equal(t, label, c.want)
	}
}

func TestAnIndexItemMayHaveTheNameOfASearchItem(t *testing.T) {
	_, base := open(t)
	check.NoError(t, base.DBSchema(ctx, `BEGIN DATA BASE SAME; ITEMS: LABEL, X2; IITEMS: LABEL = LABEL; SETS:
		NAME: HEADS, AUTOMATIC; ENTRY: LABEL(1); NAME: DETAILS, DETAIL; ENTRY: LABEL(HEADS); INDEX: LABEL; END.`))
	for _, label := range []string{"A?", "AB"} {
		ok(base.DBPut(ctx, "DETAILS", "@;", []any{label}))
	}
	check.Equal(t, ok(base.DBFind(ctx, "DETAILS", 1, "LABEL", "A?")).Count, 2)
	check.Equal(t, ok(base.DBFind(ctx, "DETAILS", 10, "LABEL", "A?")).Count, 1)
}

func TestDBTPIInfo(t *testing.T) {
	product, _, err := letters(t).DBInfo("", 801)
	check.NoError(t, err)
	blanks := int16(' '<<8 | ' ')
	for mode, want := range map[int]engine.Halfwords{
		1: append(engine.Halfwords{1}, product...),
		2: {0, 0, blanks, blanks, blanks, blanks, blanks, blanks, blanks, blanks},
	} {
		buffer, status, err := engine.DBTPIInfo(mode)
		check.NoError(t, err)
		check.Slice(t, buffer, want)
		check.Slice(t, check.Must(status.Halfwords()), engine.Halfwords{0, map[int]int16{1: 26, 2: 10}[mode], 0, 0, 0, 480, 0, 0, int16(mode), 0})
	}
	check.Equal(t, product.Text(1, 20)+" "+product.Text(21, 25), "DBFIND 1")
	_, status, _ := engine.DBTPIInfo(3)
	check.Equal(t, status.Condition, engine.BadMode)
}
