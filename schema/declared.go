package schema

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// Stored returns t as IMAGE programs see it, without the implied decimals or
// the date format that SQL was told of.
func (t Type) Stored() Type {
	if len(t.Kind) == 1 {
		t.Scale, t.DateFormat = 0, ""
	}
	return t
}

func (t Type) isWholeNumber() bool {
	return t.Kind == I || t.Kind == J || t.Kind == K || t.Kind == Z || t.Kind == P
}

// WithDecimals returns the type of an IMAGE item whose last digits are decimal places.
func (t Type) WithDecimals(places int) (Type, error) {
	if t = t.Stored(); places == 0 {
		return t, nil
	}
	if !t.isWholeNumber() {
		return t, dberr.New(dberr.BadColumnSpec, "%s has no implied decimals; only I, J, K, P and Z items do", t)
	}
	_, highest := t.Extremes()
	if _, digits := highest.Digits(); places < 0 || places > len(digits) {
		return t, dberr.New(dberr.ScaleAbovePrecision, "%s has %d digits; declare at most as many decimals", t, len(digits))
	}
	t.Scale = places
	return t, nil
}

// WithDate returns the type of an IMAGE item that holds a date. The format is
// CALENDAR, or is made of YYYY, YY or CYY, and of MM and DD or DDD. In text,
// - / and . may stand between them. Two digits are a year from 1950 to 2049,
// unless the format ends as in "YYMMDD FROM 1930".
func (t Type) WithDate(format string) (Type, error) {
	stored := t.Stored()
	t = stored
	t.DateFormat = strings.Join(strings.Fields(strings.ToUpper(format)), " ")
	isText := t.Kind == X || t.Kind == U
	f := t.dateFormat()
	switch {
	case !isText && !t.isWholeNumber():
		return stored, dberr.New(dberr.BadColumnSpec, "%s holds no date; only X, U, Z, P, I, J and K items do", t)
	case !f.isValid():
		return stored, dberr.New(dberr.BadColumnSpec, "%s is no date format; write one like YYYYMMDD, MM/DD/YY, "+
			"YYMMDD FROM 1930, CYYMMDD, YYYYDDD or CALENDAR", dberr.Quote(format))
	case f.pattern == calendar && (isText || t.Digits() > 0):
		return stored, dberr.New(dberr.BadColumnSpec, "a CALENDAR date is a binary number, which %s is not; choose another format", t)
	case !isText && strings.ContainsAny(f.pattern, dateSeparators):
		return stored, dberr.New(dberr.BadColumnSpec, "%s holds only digits; leave the separators out of %s", t, f.pattern)
	}
	widest := strings.Repeat("9", len(f.pattern))
	if f.pattern == calendar {
		widest = "65535"
	}
	if _, err := stored.Encode(value.NewText(widest)); err != nil {
		return stored, dberr.New(dberr.BadColumnSpec, "%s is too small for dates as %s; choose a shorter format", t, f.pattern)
	}
	return t, nil
}

// DatesInOrder reports whether a date item's keys rise with its dates. With a
// year of two digits they may start again from the bottom, once.
func (t Type) DatesInOrder() bool {
	p := t.dateFormat().pattern
	return p == calendar || strings.LastIndexByte(p, 'Y') < strings.IndexAny(p, "MD") && strings.IndexByte(p, 'M') < strings.IndexByte(p, 'D')
}
