package codec

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func TestAppendRecordIsEncodeAndRecord(t *testing.T) {
	types := []schema.Type{
		{Kind: schema.I, Length: 1}, {Kind: schema.J, Length: 3}, {Kind: schema.I, Length: 2, Scale: 2}, {Kind: schema.Int, Length: 8}, {Kind: schema.K, Length: 1},
		{Kind: schema.P, Length: 4}, {Kind: schema.P, Length: 28, Scale: 2}, {Kind: schema.P, Length: 12, DateFormat: "YYYYMMDD"}, {Kind: schema.Z, Length: 4},
		{Kind: schema.Decimal, Length: 4, Scale: 2}, {Kind: schema.Decimal, Length: 3}, {Kind: schema.Decimal, Length: 20, NotNegative: true},
		{Kind: schema.X, Length: 2}, {Kind: schema.X, Length: 2, Charset: schema.Roman8}, {Kind: schema.Char, Length: 2}, {Kind: schema.VarChar, Length: 2}, {Kind: schema.JSON, Length: 9},
		{Kind: schema.Date}, {Kind: schema.DateTime}, {Kind: schema.Time}, {Kind: schema.E, Length: 4},
	}
	values := []value.Value{{}, value.NewFloat(1.5), value.NewUint(math.MaxUint64)}
	for _, n := range []int64{0, 7, -7, 999, 1000, -9999, 10000, 32767, 32768, -32768, -32769, math.MinInt64, math.MaxInt64} {
		values = append(values, value.NewInt(n), value.NewDecimal(n, 2), value.NewDecimal(n, 3))
	}
	for _, text := range []string{"", "a", "a ", "ab ", "abc", "é", "éé", "\xff", "12"} {
		values = append(values, value.NewText(text), value.NewBytes(text))
	}
	for _, year := range []int{-1, 0, 1969, 9999, 10000} {
		for _, kind := range []value.Kind{value.Date, value.DateTime, value.Time} {
			moment := time.Date(year, 12, 31, 23, 59, 59, 0, time.UTC)
			values = append(values, value.NewTemporal(kind, moment), value.NewTemporal(kind, moment.Add(time.Second/2)))
		}
	}
	for _, kind := range types {
		for _, nullable := range []bool{false, true} {
			l := NewLayout(&schema.Set{Items: []schema.Item{{Name: "A", Count: 2, Type: kind, Nullable: nullable}}})
			for _, v := range values {
				want := ""
				field, wantErr := l.Columns[0].Encode(v)
				if wantErr == nil {
					want, wantErr = l.Record([]Field{field, field})
				}
				if got, err := l.AppendRecord([]byte("x"), []value.Value{v, v}); string(got) != "x"+want || fmt.Sprint(err) != fmt.Sprint(wantErr) {
					t.Errorf("%s in %s gave %q, %v; want %q, %v", v, kind, got[1:], err, want, wantErr)
				}
			}
		}
	}
}

func TestAppendRecordKeepsTheLimitOfARow(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it makes a row of 256 MB")
	}
	l := NewLayout(&schema.Set{Items: []schema.Item{{Name: "A", Count: 1, Type: schema.Type{Kind: schema.VarBinary, Length: math.MaxInt32}}}})
	record, err := l.AppendRecord(nil, []value.Value{value.NewBytes(strings.Repeat("x", maxRecordBytes+1))})
	check.ErrorContains(t, err, "a row takes at most 256 MB")
	check.Equal(t, len(record), 0)
}
