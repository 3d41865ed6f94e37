package engine

import (
	"slices"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

func (f fixture) tells(qualifier string, mode int, parts ...any) {
	f.t.Helper()
	var want halfwordWriter
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			want.addText(part, nameHalfwords)
		case rune:
			want.addText(string(part), 1)
		case int:
			want.add(part)
		}
	}
	got, status, err := f.DBInfo(qualifier, mode)
	check.NoError(f.t, err)
	check.Slice(f.t, got, want.words)
	f.halfwords(status, 0, int16(len(got)), 0, 0, 0, 402, 0, 0, int16(mode), 0)
}

func zeros(n int) []any { return slices.Repeat([]any{0}, n) }

func TestDBInfo(t *testing.T) {
	f := shop(t)
	f.tells("NAME;", 101, -2)
	f.tells("7", 102, "RATES", 'I', 1, 2, 0, 0)
	f.tells("", 103, 7, -1, -2, -3, -4, -5, -6, -7)
	f.tells("SALES", 104, 5, -1, -4, -5, -6, -7)
	f.ok(f.DBControl("*", 15))
	f.tells("", 113, append([]any{0, 64, 1, 1, 1, 42}, zeros(10)...)...)
	f.tells("sales", 201, -3)
	f.tells("3", 202, "SALES", 'D', 11, 1, 0, 0, 0, 4, 0, 20)
	f.tells("", 203, 3, -1, -2, -3)
	f.tells("CUST#", 204, 2, -1, -3)
	f.tells("DAYS", 205, "DAYS", 'A', 2, 1, 0, 0, 0, 2, 0, 3, 0, 2, 0, 3, 0, 3, 0, 0, 0, 0)
	f.tells("CUSTOMERS", 209, append([]any{1}, zeros(31)...)...)
	f.tells("SALES", 301, 2, 1, 1, 5, 2, 4, 0)
	f.tells("CUSTOMERS", 301, 1, 3, 1, 5)
	f.tells("SALES", 302, 1, 1)
	f.tells("DAYS", 302, 4, 0)
	f.tells("", 502, 1, 0)
	f.tells("i_credit", 811, 10002)
	for mode, want := range map[int]Condition{999: BadMode, 101: BadSet, 202: BadSet, 833: BadSet} {
		_, status, err := f.DBInfo("NOPE", mode)
		f.gives(want)(status, err)
	}
}

func TestDBInfoOnIndexes(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.CreateIndex(ctx, "SALES", schema.Index{
		Name: "MIXED", Unique: true, Segments: []schema.Segment{{Item: "NOTE", Start: 1, Size: 2}, {Item: "rates_2", Descending: true}},
	}))
	f.tells("", 803, 1)
	f.tells("i-note", 811, 10003)
	f.tells("10002", 812, "I-CREDIT", 'I', 2, 1, 0, 0)
	f.tells("MIXED", 812, "MIXED", 'X', 4, 1, 0, 0)
	f.tells("", 813, 4, 10001, 10002, 10003, 10004)
	f.tells("CUSTOMERS", 814, 2, 10001, 10002)
	f.tells("I-NAME", 821, 1, -1)
	f.tells("SALES", 831, 2, 10003, 10004)
	f.tells("SALES", 832, 0)
	f.tells("MIXED", 833, 10004, "MIXED", 4, 1, 0, 0, 2, 6, 1, 2, 'X', 2, 0, 7, 3, 2, 'I', 1, 1)
	f.tells("MIXED", 834, 0)
}

func TestDBInfoShowsAClassOnlyItsOwn(t *testing.T) {
	f := shop(t).connect("clerk")
	f.tells("", 103, 6, 1, -2, 4, 5, -6, 7)
	f.tells("", 203, 2, 1, 3)
	f.tells("SALES", 301, 1, 1, 1, 5)
	f.tells("", 813, 2, 10001, 10003)
	_, status, err := f.DBInfo("CREDIT", 102)
	f.gives(BadSet)(status, err)
}

func TestDBInfoOnTablesOfSQL(t *testing.T) {
	f := family(t, schema.Restrict)
	f.tells("child", 104, 2, -2, -3)
	f.tells("2", 102, "id", 'I', 2, 1, 0, 0)
	f.tells("2", 204, 1, -2)
	f = kinds(t)
	f.tells("a", 102, "a", 'K', 4, 1, 0, 0)
	f.tells("b", 102, "b", 'B', 1, 1, 0, 0)
	f.tells("c", 102, "c", 'P', 6, 1, 0, 0)
	f.tells("d", 102, "d", 'X', 0, 1, 0, 0)
}

func TestHalfwordsCountFromOne(t *testing.T) {
	h := Halfwords{-3, 1, -1, 'A'<<8 | ' '}
	check.Equal(t, h.Element(1), -3)
	check.Equal(t, h.Double(2), 1<<17-1)
	check.Equal(t, h.Text(4, 4), "A")
}
