package engine

import (
	"database/sql"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/schema"
)

func TestARecordKeepsItsBytes(t *testing.T) {
	f := shop(t)
	const given = "0942C2  \x00\x00\x00\x2F"
	f.ok(f.DBPut(ctx, "SALES", "DAY, CUST#, AMOUNT;", []byte(given)))
	var values []any
	f.ok(f.DBGet(ctx, "SALES", 1, "*;", &values, nil))
	check.Slice(t, values, []any{int64(942), "C2", int64(2)})
	f.ok(f.DBUpdate(ctx, "SALES", "*;", values))
	buffer := []byte("........................")
	f.ok(f.DBGet(ctx, "SALES", 1, "DAY,CUST#,AMOUNT,NOTE,RATES;", buffer, nil))
	check.Equal(t, string(buffer), given+"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00..")
}

func TestStructs(t *testing.T) {
	type key struct {
		Customer string `image:"CUST#"`
		Day      uint8
	}
	type sale struct {
		key
		Amount float64
		Note   sql.NullString
		Rates  [2]int16
		Seen   bool `image:"-"`
	}
	f, want := shop(t), sale{key{"D1", 9}, -5, sql.NullString{String: "é", Valid: true}, [2]int16{-1, 2}, false}
	f.ok(f.DBPut(ctx, "SALES", "@;", want))
	var got sale
	f.ok(f.DBGet(ctx, "SALES", 1, "", &got, nil))
	check.Equal(t, got, want)
	var some struct {
		Rates []int
		Note  *string
	}
	f.ok(f.DBGet(ctx, "SALES", 1, "", &some, nil))
	check.Slice(t, some.Rates, []int{-1, 2})
	check.Equal(t, *some.Note, "é")
	var second struct{ Rates2 int }
	f.ok(f.DBGet(ctx, "3", 1, "", &second, nil))
	check.Equal(t, second.Rates2, 2)
}

func TestBadListsAndBuffersMoveNothing(t *testing.T) {
	f := shop(t)
	f.gives(BadItem)(f.DBGet(ctx, "SALES", 2, "*;", nil, nil))
	for _, c := range []struct {
		list   string
		buffer any
		want   Condition
	}{
		{"DAY,DAY;", new([]any), BadItem}, {"DAY,;", new([]any), BadItem}, {"@;", &struct{ Day int }{}, BadItem},
		{"", &struct{ Nope int }{}, BadItem}, {"", &struct{ Rates [3]int }{}, BadItem},
		{"DAY;", nil, BufferTooSmall}, {"DAY;", make([]byte, 3), BufferTooSmall}, {"DAY;", []any{}, BufferTooSmall},
		{"DAY;", []any{1}, OtherFailure}, {"DAY;", struct{ Day int }{}, OtherFailure}, {"DAY;", (*[]any)(nil), OtherFailure}, {"DAY;", new(int), OtherFailure},
	} {
		check.Equal(t, f.gives(c.want)(f.DBGet(ctx, "SALES", 2, c.list, c.buffer, nil)).Record, 0)
	}
	check.Equal(t, f.ok(f.DBGet(ctx, "SALES", 2, "4,5;", new([]any), nil)).Record, 1)
}

func TestValuesThatDoNotFitAreRefused(t *testing.T) {
	f := shop(t)
	f.gives(MissingItem)(f.DBPut(ctx, "SALES", "CUST#,DAY;", []any{"C1", 7}))
	for _, buffer := range []any{
		[]any{"C1", 10000, 0}, []any{"C1 AND", 1, 0}, []any{"C1", nil, 0}, []any{"C1", math.NaN(), 0}, []any{"C1", struct{}{}, 0},
		[]byte("C1  12X4\x00\x00\x00\x0C"),
	} {
		f.gives(OtherFailure)(f.DBPut(ctx, "SALES", "CUST#,DAY,AMOUNT;", buffer))
	}
	_, err := f.DBGet(ctx, "CUSTOMERS", 7, "CREDIT;", []any{new(int8)}, "C2")
	check.ErrorContains(t, err, "the item CREDIT: the type int8 cannot hold 200")
}

func TestCallsOnTablesOfSQL(t *testing.T) {
	f := family(t, schema.Restrict)
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets[1].Items[0].AutoIncrement = true }))
	f.ok(f.DBPut(ctx, "child", "0;", nil))
	var child struct {
		ID     int
		Parent *int
	}
	f.ok(f.DBGet(ctx, "child", 1, "", &child, nil))
	check.Equal(t, child.ID, 13)
	check.Equal(t, child.Parent, nil)
	f.gives(OtherFailure)(f.DBGet(ctx, "child", 1, "@;", new([]byte), nil))
	f.gives(OtherFailure)(f.DBUpdate(ctx, "child", "parent;", []any{7}))
	check.Equal(t, f.ok(f.DBFind(ctx, "child", 4, "by_parent", Compare("=", nil))).Count, 2)
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets[1].Checks = []schema.Check{{Name: "c", Condition: "id < 20"}} }))
	_, err := f.DBPut(ctx, "child", "id;", []any{20})
	check.ErrorContains(t, err, "CHECK")
}

func TestTheCurrentListOutlivesARedefinition(t *testing.T) {
	f := shop(t)
	var values []any
	f.ok(f.DBGet(ctx, "SALES", 2, "NOTE,DAY;", &values, nil))
	check.NoError(t, f.SetBTree(ctx, "DAYS", true))
	f.ok(f.DBGet(ctx, "SALES", 2, "*;", &values, nil))
	check.Slice(t, values, []any{"b", int64(7)})
}

// kinds has one set with a column of each type of SQL that IMAGE lacks.
func kinds(t *testing.T) fixture {
	f, set := open(t, Memory, Options{}, ""), schema.Set{Name: "kinds", Table: "kinds", Kind: schema.Detail, FromSQL: true}
	for i, typ := range []schema.Type{
		{Kind: schema.Uint, Length: 8}, {Kind: schema.Int, Length: 1}, {Kind: schema.Decimal, Length: 5, Scale: 2},
		{Kind: schema.VarChar, Length: 9}, {Kind: schema.VarBinary, Length: 9}, {Kind: schema.DateTime},
	} {
		set.Items = append(set.Items, schema.Item{Name: string(rune('a' + i)), Count: 1, Type: typ, Declared: codec.SQLType(typ)})
	}
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets = []schema.Set{set} }))
	return f
}

func TestGoValuesOfEveryKind(t *testing.T) {
	type row struct {
		A uint64
		B bool
		C string
		D any
		E []byte
		F time.Time
	}
	f, want := kinds(t), row{math.MaxUint64, true, "1.50", "é ", []byte{0, 1}, time.Date(2024, 1, 31, 12, 0, 0, 0, time.UTC)}
	f.ok(f.DBPut(ctx, "kinds", "", &want))
	var got row
	var values []any
	f.ok(f.DBGet(ctx, "kinds", 1, "", &got, nil))
	f.ok(f.DBGet(ctx, "kinds", 1, "*;", &values, nil))
	check.Equal(t, reflect.DeepEqual(got, want), true)
	check.Equal(t, reflect.DeepEqual(values, []any{want.A, int64(1), want.C, want.D, want.E, want.F}), true)
	f.gives(OtherFailure)(f.DBGet(ctx, "kinds", 1, "c;", []any{new(int)}, nil))
	f.gives(OtherFailure)(f.DBGet(ctx, "kinds", 1, "d;", new([]byte), nil))
	f.gives(MissingItem)(f.DBPut(ctx, "kinds", "a;", []any{1}))
}

func TestAZeroAsksForTheNextAutoIncrement(t *testing.T) {
	f := family(t, schema.Restrict)
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets[1].Items[0].AutoIncrement = true }))
	for _, c := range []struct{ given, want int }{{0, 13}, {20, 20}, {0, 21}} {
		child := struct{ ID int }{c.given}
		f.ok(f.DBPut(ctx, "child", "", child))
		f.ok(f.DBGet(ctx, "child", 1, "", &child, nil))
		check.Equal(t, child.ID, c.want)
	}
}

func TestAnEmbeddedStructCanBeLeftOut(t *testing.T) {
	type Named struct{ Name string }
	type Notes struct{ Seen, Credit int }
	var customer struct {
		Named
		*Notes `image:"-"`
	}
	f := shop(t)
	f.ok(f.DBGet(ctx, "CUSTOMERS", 7, "", &customer, "C2"))
	check.Equal(t, customer.Name, "JONES")
	check.Equal(t, customer.Notes, nil)
}
