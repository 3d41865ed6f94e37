package schema

import (
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

var dateItems = []struct {
	stored  Type
	format  string
	leapDay string // 29 February 2024, as IMAGE programs see it
	inOrder bool
}{
	{of(X, 8), "YYYYMMDD", "20240229", true},
	{of(U, 12), "yyyy-mm-dd", "2024-02-29", true},
	{of(X, 8), "MM/DD/YY", "02/29/24", false},
	{of(X, 10), "DD.MM.YYYY", "29.02.2024", false},
	{of(X, 6), "YYMMDD", "240229", true},
	{of(J, 2), "YYMMDD  from 1930", "240229", true},
	{of(J, 2), "YYYYMMDD", "20240229", true},
	{of(I, 2), "MMDDYY", "22924", false},
	{of(Z, 8), "YYYYMMDD", "20240229", true},
	{of(P, 8), "CYYMMDD", "1240229", true},
	{of(P, 28), "YYYYDDD", "2024060", true},
	{of(Z, 6), "YYDDD", "24060", true},
	{of(K, 1), "CALENDAR", "63548", true},
	{of(I, 2), "CALENDAR", "63548", true},
}

func TestDateItemsHoldEachDayOfTheirRange(t *testing.T) {
	for _, c := range dateItems {
		t.Run(c.stored.String()+" "+c.format, func(t *testing.T) {
			dates := check.Must(c.stored.WithDate(c.format))
			check.Equal(t, dates.Stored(), c.stored)
			check.Equal(t, dates.SQL(), "DATE")
			check.Equal(t, dates.DatesInOrder(), c.inOrder)
			check.Equal(t, c.stored.Decode(check.Must(dates.Encode(value.NewText("2024-02-29")))).String(), c.leapDay)
			check.Equal(t, dates.Decode(dates.Zero()), value.Value{})

			first, last := dates.Extremes()
			step := 1 + (last.Time().Year()-first.Time().Year())/10
			var previous value.Value
			falls := 0
			for day := first.Time(); !day.After(last.Time()); day = day.AddDate(0, 0, step) {
				v := value.NewTemporal(value.Date, day)
				bytes := check.Must(dates.Encode(v))
				check.Equal(t, dates.Decode(bytes), v)
				key := c.stored.Decode(bytes)
				if !previous.IsNull() && value.Compare(key, previous, value.Collation{}) <= 0 {
					falls++
				}
				previous = key
			}
			check.Equal(t, falls <= 1, c.inOrder)
			check.Equal(t, dates.Decode(check.Must(dates.Encode(last))), last)
			for _, outside := range []time.Time{first.Time().AddDate(0, 0, -1), last.Time().AddDate(0, 0, 1)} {
				_, err := dates.Encode(value.NewTemporal(value.Date, outside))
				check.ErrorContains(t, err, "out of range")
			}
		})
	}
}

// A search by key relies on this: a day has one key, and any other key is NULL.
func TestOnlyTheSpellingOfADateReadsAsOne(t *testing.T) {
	for _, c := range dateItems {
		dates := check.Must(c.stored.WithDate(c.format))
		texts := []string{"-" + c.leapDay, "1" + c.leapDay, c.leapDay[1:], c.leapDay + "1", strings.Repeat("9", len(c.leapDay))}
		for at := range len(c.leapDay) {
			for _, other := range "0123456789 -/A" {
				texts = append(texts, c.leapDay[:at]+string(other)+c.leapDay[at+1:])
			}
		}
		for _, text := range texts {
			bytes, err := c.stored.Encode(value.NewText(text))
			if err != nil || dates.Decode(bytes).IsNull() {
				continue
			}
			again := check.Must(dates.Encode(dates.Decode(bytes)))
			check.Equal(t, c.stored.Decode(again).String(), c.stored.Decode(bytes).String())
		}
	}
}

func TestDeclarationsThatCannotHold(t *testing.T) {
	for _, c := range []struct {
		stored       Type
		format, want string
	}{
		{of(E, 2), "YYMMDD", "holds no date"},
		{of(X, 6), "YYYYMMDD", "too small"},
		{of(I, 1), "YYMMDD", "too small"},
		{of(I, 1), "CALENDAR", "too small"},
		{of(Z, 8), "CALENDAR", "binary number"},
		{of(J, 4), "YYYY-MM-DD", "only digits"},
		{of(X, 8), "YYYYMM", "no date format"},
		{of(X, 8), "", "no date format"},
		{of(X, 8), "YYYYMMDD FROM 1950", "no date format"},
		{of(X, 8), "YYMMDD FROM 9950", "no date format"},
		{of(X, 8), "YYMMDD FROM THEN", "no date format"},
	} {
		_, err := c.stored.WithDate(c.format)
		check.ErrorContains(t, err, c.want)
	}
	_, err := of(X, 8).WithDecimals(2)
	check.ErrorContains(t, err, "no implied decimals")
	_, err = of(I, 1).WithDecimals(6)
	check.ErrorContains(t, err, "has 5 digits")
}
