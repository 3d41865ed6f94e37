package codec

import (
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

var dateItems = []struct {
	stored  schema.Type
	format  string
	leapDay string // 29 February 2024, as IMAGE programs see it
	inOrder bool
}{
	{of(schema.X, 8), "YYYYMMDD", "20240229", true},
	{of(schema.U, 12), "yyyy-mm-dd", "2024-02-29", true},
	{of(schema.X, 8), "MM/DD/YY", "02/29/24", false},
	{of(schema.X, 10), "DD.MM.YYYY", "29.02.2024", false},
	{of(schema.X, 6), "YYMMDD", "240229", true},
	{of(schema.J, 2), "YYMMDD  from 1930", "240229", true},
	{of(schema.J, 2), "YYYYMMDD", "20240229", true},
	{of(schema.I, 2), "MMDDYY", "22924", false},
	{of(schema.Z, 8), "YYYYMMDD", "20240229", true},
	{of(schema.P, 8), "CYYMMDD", "1240229", true},
	{of(schema.P, 28), "YYYYDDD", "2024060", true},
	{of(schema.Z, 6), "YYDDD", "24060", true},
	{of(schema.K, 1), "CALENDAR", "63548", true},
	{of(schema.I, 2), "CALENDAR", "63548", true},
}

func TestDateItemsHoldEachDayOfTheirRange(t *testing.T) {
	for _, c := range dateItems {
		t.Run(c.stored.String()+" "+c.format, func(t *testing.T) {
			dates := check.Must(WithDate(c.stored, c.format))
			check.Equal(t, dates.Stored(), c.stored)
			check.Equal(t, SQLType(dates), "DATE")
			check.Equal(t, DatesInOrder(dates), c.inOrder)
			check.Equal(t, Decode(c.stored, check.Must(Encode(dates, value.NewText("2024-02-29")))).String(), c.leapDay)
			check.Equal(t, Decode(dates, Zero(dates)), value.Value{})

			first, last := Extremes(dates)
			step := 1 + (last.Time().Year()-first.Time().Year())/10
			var previous value.Value
			falls := 0
			for day := first.Time(); !day.After(last.Time()); day = day.AddDate(0, 0, step) {
				v := value.NewTemporal(value.Date, day)
				bytes := check.Must(Encode(dates, v))
				check.Equal(t, Decode(dates, bytes), v)
				key := Decode(c.stored, bytes)
				if !previous.IsNull() && value.Compare(key, previous, value.Collation{}) <= 0 {
					falls++
				}
				previous = key
			}
			check.Equal(t, falls <= 1, c.inOrder)
			check.Equal(t, Decode(dates, check.Must(Encode(dates, last))), last)
			for _, outside := range []time.Time{first.Time().AddDate(0, 0, -1), last.Time().AddDate(0, 0, 1)} {
				_, err := Encode(dates, value.NewTemporal(value.Date, outside))
				check.ErrorContains(t, err, "out of range")
			}
		})
	}
}

// A search by key relies on this: a day has one key, and any other key is NULL.
func TestOnlyTheSpellingOfADateReadsAsOne(t *testing.T) {
	for _, c := range dateItems {
		dates := check.Must(WithDate(c.stored, c.format))
		texts := []string{"-" + c.leapDay, "1" + c.leapDay, c.leapDay[1:], c.leapDay + "1", strings.Repeat("9", len(c.leapDay))}
		for at := range len(c.leapDay) {
			for _, other := range "0123456789 -/A" {
				texts = append(texts, c.leapDay[:at]+string(other)+c.leapDay[at+1:])
			}
		}
		for _, text := range texts {
			bytes, err := Encode(c.stored, value.NewText(text))
			if err != nil || Decode(dates, bytes).IsNull() {
				continue
			}
			again := check.Must(Encode(dates, Decode(dates, bytes)))
			check.Equal(t, Decode(c.stored, again).String(), Decode(c.stored, bytes).String())
		}
	}
}

func TestDeclarationsThatCannotHold(t *testing.T) {
	for _, c := range []struct {
		stored       schema.Type
		format, want string
	}{
		{of(schema.E, 2), "YYMMDD", "holds no date"},
		{of(schema.X, 6), "YYYYMMDD", "too small"},
		{of(schema.I, 1), "YYMMDD", "too small"},
		{of(schema.I, 1), "CALENDAR", "too small"},
		{of(schema.Z, 8), "CALENDAR", "binary number"},
		{of(schema.J, 4), "YYYY-MM-DD", "only digits"},
		{of(schema.X, 8), "YYYYMM", "no date format"},
		{of(schema.X, 8), "", "no date format"},
		{of(schema.X, 8), "YYYYMMDD FROM 1950", "no date format"},
		{of(schema.X, 8), "YYMMDD FROM 9950", "no date format"},
		{of(schema.X, 8), "YYMMDD FROM THEN", "no date format"},
	} {
		_, err := WithDate(c.stored, c.format)
		check.ErrorContains(t, err, c.want)
	}
	_, err := WithDecimals(of(schema.X, 8), 2)
	check.ErrorContains(t, err, "no implied decimals")
	_, err = WithDecimals(of(schema.I, 1), 6)
	check.ErrorContains(t, err, "has 5 digits")
}
