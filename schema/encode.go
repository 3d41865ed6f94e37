package schema

import (
	"encoding/json"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// Encode returns the bytes of v, which is not NULL, as an item of type t.
// Surplus decimal places are rounded; a value that does not fit is an error.
func (t Type) Encode(v value.Value) (string, error) {
	switch kind := t.valueKind(); {
	case t.DateFormat != "":
		return t.encodeDate(v)
	case kind.IsString():
		return t.encodeString(v.String())
	case kind.IsTemporal():
		return t.encodeTemporal(v, kind)
	}
	n, err := v.Number()
	if err != nil {
		return "", err
	}
	if bytes, ok := t.encodeNumber(n); ok && t.admits(n, bytes) {
		return bytes, nil
	}
	lowest, highest := t.Extremes()
	return "", dberr.New(dberr.OutOfRange, "%.70s is out of range for %s, which holds %s to %s", n, t, lowest, highest)
}

// admits holds a number and its bytes against the limits that their layout does not set.
func (t Type) admits(n value.Value, bytes string) bool {
	return (!t.NotNegative || n.Sign() >= 0) && (t.Most == 0 || unsigned(bytes) <= t.Most)
}

func (t Type) encodeString(s string) (string, error) {
	text := s
	size, unit := len(s), "bytes"
	switch t.Kind {
	case X, U:
		var ok bool
		if s, ok = t.Charset.Encode(strings.TrimRight(s, " ")); !ok {
			return "", dberr.New(dberr.BadText, "%s has a character that %s lacks", dberr.Quote(text), t.Charset)
		}
		size = len(s)
	case Char, VarChar, Text, JSON:
		if !utf8.ValidString(s) {
			return "", dberr.New(dberr.BadText, "%s is not UTF-8; convert it, or use a binary column", dberr.Quote(text))
		}
		if t.Kind == JSON && !json.Valid([]byte(s)) {
			return "", dberr.New(dberr.BadJSON, "%s is not JSON", dberr.Quote(text))
		}
		if t.Kind == Char {
			s = strings.TrimRight(s, " ")
		}
		if t.Kind == Char || t.Kind == VarChar {
			size, unit = utf8.RuneCountInString(s), "characters"
		}
	}
	if size > t.Length {
		return "", dberr.New(dberr.TooLong, "%s is too long: it has %d %s, and %s holds %d", dberr.Quote(text), size, unit, t, t.Length)
	}
	if t.Size() > 0 {
		s += t.Zero()[len(s):]
	}
	return s, nil
}

func (t Type) encodeTemporal(v value.Value, kind value.Kind) (string, error) {
	v, err := v.Temporal(kind)
	if err != nil {
		return "", err
	}
	if kind == value.Date {
		v = value.NewTemporal(value.Date, v.Time())
	}
	moment := v.RoundSeconds(t.Scale).Time()
	if !t.holds(moment) {
		lowest, highest := t.Extremes()
		return "", dberr.New(dberr.OutOfRange, "%s is out of range for %s, which holds %s to %s", v, t, lowest, highest)
	}
	return bigEndian(uint64(moment.UnixMicro()), 8), nil
}

func (t Type) holds(moment time.Time) bool {
	lowest, highest := t.Extremes()
	return !moment.Before(lowest.Time()) && !moment.After(highest.Time())
}

// Zero returns the default of an IMAGE item: blanks, or zero.
func (t Type) Zero() string {
	switch {
	case t.Kind == X || t.Kind == U:
		return strings.Repeat(" ", t.Length)
	case t.Digits() > 0:
		bytes, _ := t.encodeNumber(value.NewInt(0))
		return bytes
	case t.Kind == Time:
		bytes, _ := t.encodeTemporal(value.NewTemporal(value.Time, time.Time{}), value.Time)
		return bytes
	default:
		return strings.Repeat("\x00", t.Size())
	}
}

// Decode returns the value in the bytes of an item, which have passed Check.
func (t Type) Decode(bytes string) value.Value {
	if t.DateFormat != "" {
		return t.decodeDate(bytes)
	}
	switch t.Kind {
	case X, U:
		return value.NewText(t.Charset.Decode(strings.TrimRight(bytes, " ")))
	case Char, VarChar, Text:
		return value.NewText(bytes)
	case JSON:
		return value.NewJSON(bytes)
	case B, VarBinary:
		return value.NewBytes(bytes)
	case Date, DateTime, Time:
		return value.NewTemporal(t.valueKind(), time.UnixMicro(signed(bytes)))
	default:
		v, _ := t.decodeNumber(bytes)
		return v
	}
}

// Check refuses bytes of the right size that hold no value of type t.
func (t Type) Check(bytes string) error {
	ok := true
	switch t.Kind {
	case Z, P, Decimal, E:
		_, ok = t.decodeNumber(bytes)
	case Date, DateTime, Time:
		again, err := t.Encode(t.Decode(bytes))
		ok = err == nil && again == bytes
	}
	if !ok {
		return dberr.New(dberr.BadValue, "the bytes %X are no value of type %s", bytes, t)
	}
	return nil
}
