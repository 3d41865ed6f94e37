package schema

import (
	"strconv"

	"github.com/dbfind/dbfind/internal/value"
)

// Charset is the character set of X and U items.
type Charset = value.Charset

// The character sets.
const (
	UTF8   Charset = value.UTF8
	Latin1 Charset = value.Latin1
	Roman8 Charset = value.Roman8
)

// Kind is a type without its size.
type Kind string

// The kinds of IMAGE, and what Type.Length counts for each.
const (
	I Kind = "I" // halfwords; two's complement, big-endian
	J Kind = "J" // halfwords; as I
	K Kind = "K" // halfwords; unsigned
	R Kind = "R" // halfwords; HP 3000 real
	E Kind = "E" // halfwords; IEEE 754
	X Kind = "X" // bytes; text padded with blanks
	U Kind = "U" // bytes; as X, upper case by convention
	B Kind = "B" // bytes; padded with zeros
	Z Kind = "Z" // digits; zoned decimal
	P Kind = "P" // nibbles, the sign among them; packed decimal
)

// The kinds that SQL adds, and what Type.Length counts for each.
const (
	Int       Kind = "INT"       // bytes; as I
	Uint      Kind = "UINT"      // bytes; as K
	Decimal   Kind = "DECIMAL"   // digits; as P
	Char      Kind = "CHAR"      // characters; trailing blanks do not count
	VarChar   Kind = "VARCHAR"   // characters
	Text      Kind = "TEXT"      // bytes
	JSON      Kind = "JSON"      // bytes
	VarBinary Kind = "VARBINARY" // bytes
	Date      Kind = "DATE"      // stored as DateTime
	DateTime  Kind = "DATETIME"  // microseconds since 1970 in UTC, as an I4
	Time      Kind = "TIME"      // stored as DateTime, on 1 January of the year 0
)

// Type is the type of an item, or of each element of a compound item.
type Type struct {
	Kind      Kind
	Length    int     `json:",omitempty"`
	Scale     int     `json:",omitempty"` // decimal places, of a number or of a second
	CaseBlind bool    `json:",omitempty"`
	Charset   Charset `json:",omitempty"`
	// NotNegative marks a DECIMAL or float as UNSIGNED, and Most lowers the highest value of a Uint.
	NotNegative bool   `json:",omitempty"`
	Most        uint64 `json:",omitempty"`
	// DateFormat, such as YYYYMMDD, says that an IMAGE item holds a date.
	DateFormat string `json:",omitempty"`
}

// Size returns the bytes that a value takes, or 0 if that varies.
func (t Type) Size() int {
	switch t.Kind {
	case I, J, K, R, E:
		return 2 * t.Length
	case X, U, B, Z, Int, Uint:
		return t.Length
	case P:
		return t.Length / 2
	case Decimal:
		return t.Length/2 + 1
	case Date, DateTime, Time:
		return 8
	default:
		return 0
	}
}

// Digits returns the precision of a zoned or packed type, and 0 for any other.
func (t Type) Digits() int {
	switch t.Kind {
	case Z, Decimal:
		return t.Length
	case P:
		return t.Length - 1
	default:
		return 0
	}
}

// Unsigned reports whether t is an integer type without negative values.
func (t Type) Unsigned() bool { return t.Kind == K || t.Kind == Uint }

var integerNames = map[int]string{1: "TINYINT", 2: "SMALLINT", 3: "MEDIUMINT", 4: "INT", 6: "BIGINT", 8: "BIGINT"}

// String returns an IMAGE type as a schema writes it, and any other as SQL does.
func (t Type) String() string {
	length := strconv.Itoa(t.Length)
	switch t.Kind {
	case Int:
		return integerNames[t.Length]
	case Uint:
		return integerNames[t.Length] + " UNSIGNED"
	case Decimal:
		return "DECIMAL(" + length + "," + strconv.Itoa(t.Scale) + ")"
	case Char, VarChar, VarBinary:
		return string(t.Kind) + "(" + length + ")"
	case Text, JSON, Date, DateTime, Time:
		return string(t.Kind)
	default:
		return string(t.Kind) + length
	}
}

// Stored returns t as IMAGE programs see it, without the implied decimals or
// the date format that SQL was told of.
func (t Type) Stored() Type {
	if len(t.Kind) == 1 {
		t.Scale, t.DateFormat = 0, ""
	}
	return t
}

// isString reports whether an IMAGE type holds text or bytes.
func (t Type) isString() bool { return t.Kind == X || t.Kind == U || t.Kind == B }
