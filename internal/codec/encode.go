package codec

import (
	"encoding/json"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Encode returns the bytes of v, which is not NULL, as an item of type t.
// Surplus decimal places are rounded; a value that does not fit is an error.
func Encode(t schema.Type, v value.Value) (string, error) {
	switch kind := valueKind(t); {
	case t.DateFormat != "":
		return encodeDate(t, v)
	case kind.IsString():
		return encodeString(t, v.String())
	case kind.IsTemporal():
		return encodeTemporal(t, v, kind)
	}
	n, err := v.Number()
	if err != nil {
		return "", err
	}
	if bytes, ok := encodeNumber(t, n); ok && admits(t, n, bytes) {
		return bytes, nil
	}
	lowest, highest := Extremes(t)
	return "", dberr.New(dberr.OutOfRange, "%.70s is out of range for %s, which holds %s to %s", n, t, lowest, highest)
}

// admits holds a number and its bytes against the limits that their layout does not set.
func admits(t schema.Type, n value.Value, bytes string) bool {
	return (!t.NotNegative || n.Sign() >= 0) && (t.Most == 0 || unsigned(bytes) <= t.Most)
}

func encodeString(t schema.Type, s string) (string, error) {
	text := s
	size, unit := len(s), "bytes"
	switch t.Kind {
	case schema.X, schema.U:
		var ok bool
		if s, ok = t.Charset.Encode(strings.TrimRight(s, " ")); !ok {
			return "", dberr.New(dberr.BadText, "%s has a character that %s lacks", dberr.Quote(text), t.Charset)
		}
		size = len(s)
	case schema.Char, schema.VarChar, schema.Text, schema.JSON:
		if !utf8.ValidString(s) {
			return "", dberr.New(dberr.BadText, "%s is not UTF-8; convert it, or use a binary column", dberr.Quote(text))
		}
		if t.Kind == schema.JSON && !json.Valid([]byte(s)) {
			return "", dberr.New(dberr.BadJSON, "%s is not JSON", dberr.Quote(text))
		}
		if t.Kind == schema.Char {
			s = strings.TrimRight(s, " ")
		}
		if t.Kind == schema.Char || t.Kind == schema.VarChar {
			size, unit = utf8.RuneCountInString(s), "characters"
		}
	}
	if size > t.Length {
		return "", dberr.New(dberr.TooLong, "%s is too long: it has %d %s, and %s holds %d", dberr.Quote(text), size, unit, t, t.Length)
	}
	if t.Size() > 0 {
		s += Zero(t)[len(s):]
	}
	return s, nil
}

func encodeTemporal(t schema.Type, v value.Value, kind value.Kind) (string, error) {
	v, err := v.Temporal(kind)
	if err != nil {
		return "", err
	}
	if kind == value.Date {
		v = value.NewTemporal(value.Date, v.Time())
	}
	moment := v.RoundSeconds(t.Scale).Time()
	if !holds(t, moment) {
		lowest, highest := Extremes(t)
		return "", dberr.New(dberr.OutOfRange, "%s is out of range for %s, which holds %s to %s", v, t, lowest, highest)
	}
	return bigEndian(uint64(moment.UnixMicro()), 8), nil
}

func holds(t schema.Type, moment time.Time) bool {
	lowest, highest := Extremes(t)
	return !moment.Before(lowest.Time()) && !moment.After(highest.Time())
}

// Zero returns the default of an IMAGE item: blanks, or zero.
func Zero(t schema.Type) string {
	switch {
	case t.Kind == schema.X || t.Kind == schema.U:
		return strings.Repeat(" ", t.Length)
	case t.Digits() > 0:
		bytes, _ := encodeNumber(t, value.NewInt(0))
		return bytes
	case t.Kind == schema.Time:
		bytes, _ := encodeTemporal(t, value.NewTemporal(value.Time, time.Time{}), value.Time)
		return bytes
	default:
		return strings.Repeat("\x00", t.Size())
	}
}

// Decode returns the value in the bytes of an item, which have passed CheckBytes.
func Decode(t schema.Type, bytes string) value.Value {
	if t.DateFormat != "" {
		return decodeDate(t, bytes)
	}
	switch t.Kind {
	case schema.X, schema.U:
		return value.NewText(t.Charset.Decode(strings.TrimRight(bytes, " ")))
	case schema.Char, schema.VarChar, schema.Text:
		return value.NewText(bytes)
	case schema.JSON:
		return value.NewJSON(bytes)
	case schema.B, schema.VarBinary:
		return value.NewBytes(bytes)
	case schema.Date, schema.DateTime, schema.Time:
		return value.NewTemporal(valueKind(t), time.UnixMicro(signed(bytes)))
	default:
		v, _ := decodeNumber(t, bytes)
		return v
	}
}

// CheckBytes refuses bytes of the right size that hold no value of type t.
func CheckBytes(t schema.Type, bytes string) error {
	ok := true
	switch t.Kind {
	case schema.Z, schema.P, schema.Decimal, schema.E:
		_, ok = decodeNumber(t, bytes)
	case schema.Date, schema.DateTime, schema.Time:
		again, err := Encode(t, Decode(t, bytes))
		ok = err == nil && again == bytes
	}
	if !ok {
		return dberr.New(dberr.BadValue, "the bytes %X are no value of type %s", bytes, t)
	}
	return nil
}
