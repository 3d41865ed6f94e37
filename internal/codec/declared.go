package codec

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func isWholeNumber(t schema.Type) bool {
	return t.Kind == schema.I || t.Kind == schema.J || t.Kind == schema.K || t.Kind == schema.Z || t.Kind == schema.P
}

// WithDecimals returns the type of an IMAGE item whose last digits are decimal places.
func WithDecimals(t schema.Type, places int) (schema.Type, error) {
	if t = t.Stored(); places == 0 {
		return t, nil
	}
	if !isWholeNumber(t) {
		return t, dberr.New(dberr.BadColumnSpec, "%s has no implied decimals; only I, J, K, P and Z items do", t)
	}
	_, highest := Extremes(t)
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
func WithDate(t schema.Type, format string) (schema.Type, error) {
	stored := t.Stored()
	t = stored
	t.DateFormat = strings.Join(strings.Fields(strings.ToUpper(format)), " ")
	isText := t.Kind == schema.X || t.Kind == schema.U
	f := dateFormatOf(t)
	switch {
	case !isText && !isWholeNumber(t):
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
	if _, err := Encode(stored, value.NewText(widest)); err != nil {
		return stored, dberr.New(dberr.BadColumnSpec, "%s is too small for dates as %s; choose a shorter format", t, f.pattern)
	}
	return t, nil
}

// DatesInOrder reports whether a date item's keys rise with its dates. With a
// year of two digits they may start again from the bottom, once.
func DatesInOrder(t schema.Type) bool {
	p := dateFormatOf(t).pattern
	return p == calendar || strings.LastIndexByte(p, 'Y') < strings.IndexAny(p, "MD") && strings.IndexByte(p, 'M') < strings.IndexByte(p, 'D')
}
