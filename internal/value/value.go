// Package value holds SQL's values: how they convert, compare and print.
package value

import (
	"math"
	"strconv"
	"strings"
)

// Kind is the class of a Value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Int
	Uint // only above the range of Int
	Decimal
	Float
	Text
	Bytes
	Date
	DateTime
	Time // of day
)

// IsNumber reports whether k is one of the four kinds of number.
func (k Kind) IsNumber() bool { return Int <= k && k <= Float }

// IsString reports whether k is Text or Bytes.
func (k Kind) IsString() bool { return k == Text || k == Bytes }

// IsTemporal reports whether k is a date, a time or both.
func (k Kind) IsTemporal() bool { return k >= Date }

// Value is one immutable SQL value. The zero Value is NULL.
//
// With more than four fields the compiler would keep it in memory, which doubles the cost of reading a column.
type Value struct {
	head
	n int64  // integer, float bits, coefficient or seconds
	s string // text, bytes, or a coefficient too large for n
}

type head struct {
	kind  Kind
	json  bool  // the text is a JSON document
	scale int16 // decimal places of a Decimal
	nanos int32 // fraction of a DateTime or Time
}

// NewInt returns an integer.
func NewInt(n int64) Value { return Value{head: head{kind: Int}, n: n} }

// NewUint returns an integer, of kind Int if it fits.
func NewUint(n uint64) Value {
	if n <= math.MaxInt64 {
		return NewInt(int64(n))
	}
	return Value{head: head{kind: Uint}, n: int64(n)}
}

// NewBool returns 1 or 0.
func NewBool(b bool) Value {
	if b {
		return NewInt(1)
	}
	return NewInt(0)
}

// NewFloat returns a float, which must not be NaN.
func NewFloat(f float64) Value { return Value{head: head{kind: Float}, n: int64(math.Float64bits(f))} }

// NewText returns text.
func NewText(s string) Value { return Value{head: head{kind: Text}, s: s} }

// NewJSON returns a JSON document. It is text in every way, except that JSON
// functions nest it where they would quote other text.
func NewJSON(s string) Value { return Value{head: head{kind: Text, json: true}, s: s} }

// IsJSON reports whether v was made by NewJSON.
func (v Value) IsJSON() bool { return v.json }

// NewBytes returns a string of bytes.
func NewBytes(s string) Value { return Value{head: head{kind: Bytes}, s: s} }

// Kind returns the class of v.
func (v Value) Kind() Kind { return v.kind }

// IsNull reports whether v is NULL.
func (v Value) IsNull() bool { return v.kind == Null }

// Int returns the number in a value of kind Int.
func (v Value) Int() int64 { return v.n }

// Uint returns the number in a Uint, or in an Int that is not negative.
func (v Value) Uint() uint64 { return uint64(v.n) }

// Float returns the float nearest to a number.
func (v Value) Float() float64 {
	if v.kind == Float {
		return math.Float64frombits(uint64(v.n))
	}
	return v.nearestFloat()
}

func (v Value) nearestFloat() float64 {
	switch v.kind {
	case Uint:
		return float64(uint64(v.n))
	case Decimal:
		if v.isSmall() && -1<<53 < v.n && v.n < 1<<53 && v.scale <= 22 {
			return float64(v.n) / math.Pow10(int(v.scale)) // both are exact, so this rounds once
		}
		f, _ := strconv.ParseFloat(v.String(), 64) // out of range gives an infinity, which orders rightly
		return f
	default:
		return float64(v.n)
	}
}

// Sign returns -1, 0 or 1 for a number.
func (v Value) Sign() int { return compareNumbers(v, NewInt(0)) }

// String returns v as SQL converts it to text.
func (v Value) String() string {
	if v.kind.IsString() {
		return v.s
	}
	return v.format()
}

func (v Value) format() string {
	switch v.kind {
	case Null:
		return "NULL"
	case Int:
		return strconv.FormatInt(v.n, 10)
	case Uint:
		return strconv.FormatUint(uint64(v.n), 10)
	case Decimal:
		return v.formatDecimal()
	case Float:
		return FormatFloat(v.Float(), 64)
	default:
		return v.formatTemporal()
	}
}

// FormatFloat prints the fewest digits that read back as f at the given
// precision, with an exponent only for very large and very small numbers.
func FormatFloat(f float64, bits int) string {
	if size := math.Abs(f); size != 0 && (size < 1e-15 || size >= 1e15) {
		return strings.Replace(strconv.FormatFloat(f, 'e', -1, bits), "e+", "e", 1)
	}
	return strconv.FormatFloat(f, 'f', -1, bits)
}
