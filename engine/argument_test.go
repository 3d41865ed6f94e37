package engine

import (
	"database/sql"
	"testing"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

func TestNilIsNeitherBlanksNorTheWordNull(t *testing.T) {
	f := shop(t)
	f.put("customers", "", "NULL", 0)
	f.put("customers", "NULL", "", 0)
	for _, nothing := range []any{nil, (*string)(nil), sql.NullString{}} {
		for _, mode := range []int{1, 10, 21} {
			f.gives(BadIndexArgument)(f.DBFind(ctx, "CUSTOMERS", mode, "I-NAME", nothing))
			f.gives(BadIndexArgument)(f.DBFind(ctx, "CUSTOMERS", mode, "CUST#", nothing))
		}
		f.gives(BadIndexArgument)(f.get("CUSTOMERS", 7, nothing))
	}
}

func TestABadModeIsABadModeWithAnyArgument(t *testing.T) {
	f := shop(t)
	for _, argument := range []any{nil, "1", 1 << 40, []byte{1}, []any{1, 2}} {
		for _, mode := range []int{0, -1, 12, 99, 600} {
			f.gives(BadMode)(f.DBFind(ctx, "CUSTOMERS", mode, "I-CREDIT", argument))
		}
		f.gives(BadMode)(f.DBFind(ctx, "SALES", 100, "DAY", argument))
	}
}

func TestTheModesX00IgnoreTheirArgument(t *testing.T) {
	f := shop(t)
	for _, argument := range []any{nil, "text", 1 << 40, []byte{1}, []any{1, 2}} {
		f.ok(f.DBFind(ctx, "CUSTOMERS", 100, "I-CREDIT", argument))
		check.Slice(t, f.chain("CUSTOMERS"), []uint64{1, 2, 3})
	}
}

func TestAStructuredArgumentNeedsItsMode(t *testing.T) {
	f := shop(t)
	for _, argument := range []any{Compare(index.Greater, "A"), index.Structured{Operator: index.Greater, First: "A"}} {
		_, err := f.DBFind(ctx, "CUSTOMERS", 399, "I-NAME", argument)
		check.ErrorContains(t, err, "is for modes 4 and 24")
		check.Equal(t, f.ok(f.DBFind(ctx, "CUSTOMERS", 4, "I-NAME", argument)).Count, 3)
	}
}

func TestNoValueIsJoinedToOneOfVaryingLength(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.redefine(func(s *schema.Schema) {
		s.Sets = append(s.Sets, schema.Set{
			Name: "pairs", Table: "pairs", Kind: schema.Detail, FromSQL: true,
			Items: []schema.Item{
				{Name: "a", Count: 1, Declared: "varchar(9)", Type: schema.Type{Kind: schema.VarChar, Length: 9}},
				{Name: "b", Count: 1, Declared: "varchar(9)", Type: schema.Type{Kind: schema.VarChar, Length: 9}},
			},
			Indexes: []schema.Index{{Name: "x", FromSQL: true, Segments: []schema.Segment{{Item: "a"}, {Item: "b"}}}},
		})
	}))
	f.put("pairs", "ab", "c")
	f.put("pairs", "abc", "d")
	for _, mode := range []int{10, 199, 399} {
		f.gives(BadIndexArgument)(f.DBFind(ctx, "pairs", mode, "x", []any{"ab", "c"}))
	}
	check.Equal(t, f.ok(f.DBFind(ctx, "pairs", 10, "x", []any{"abc"})).Forward, 2)
	check.Equal(t, f.ok(f.DBFind(ctx, "pairs", 4, "x", []any{"ab", "c"})).Forward, 1)
	check.Equal(t, f.ok(f.DBFind(ctx, "pairs", 4, "x", Compare(index.ClosedOpen, []any{"ab", "a"}, []any{"ab", "d"}))).Count, 1)
}
