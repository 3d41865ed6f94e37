package value

import (
	"math"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// maxDigits bounds exact numbers: it is above the digits of any item, and of
// any float written out in full.
const maxDigits = 1000

var exact = apd.Context{
	Precision: 4 * maxDigits, Rounding: apd.RoundHalfUp,
	MaxExponent: apd.MaxExponent, MinExponent: apd.MinExponent, Traps: apd.DefaultTraps,
}

// NewDecimal returns coefficient × 10^-scale.
func NewDecimal(coefficient int64, scale int) Value {
	return Value{head: head{kind: Decimal, scale: int16(scale)}, n: coefficient}
}

// DecimalFromDigits returns the decimal with the given ASCII digits, of which
// the last scale are decimal places.
func DecimalFromDigits(negative bool, digits []byte, scale int) Value {
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	if len(digits) <= 18 {
		var n int64
		for _, d := range digits {
			n = n*10 + int64(d-'0')
		}
		if negative {
			n = -n
		}
		return NewDecimal(n, scale)
	}
	text := string(digits)
	if negative {
		text = "-" + text
	}
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return NewDecimal(n, scale)
	}
	return Value{head: head{kind: Decimal, scale: int16(scale)}, s: text}
}

// Scale returns the number of decimal places of an exact number.
func (v Value) Scale() int { return int(v.scale) }

// Digits returns the sign and digits of an exact number, without its point.
func (v Value) Digits() (negative bool, digits string) {
	switch {
	case v.kind == Uint:
		return false, v.String()
	case v.s != "":
		digits = v.s
	default:
		digits = strconv.FormatInt(v.n, 10)
	}
	digits, negative = strings.CutPrefix(digits, "-")
	return negative, digits
}

func (v Value) formatDecimal() string {
	negative, digits := v.Digits()
	if scale := v.Scale(); scale > 0 {
		digits = strings.Repeat("0", max(0, scale+1-len(digits))) + digits
		digits = digits[:len(digits)-scale] + "." + digits[len(digits)-scale:]
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// Coefficient returns an exact number without its point, if that fits an int64.
func (v Value) Coefficient() (int64, bool) { return v.n, v.isSmall() }

// isSmall reports whether v is an exact number whose coefficient is v.n.
func (v Value) isSmall() bool { return v.kind == Int || v.kind == Decimal && v.s == "" }

func (v Value) big() *apd.Decimal {
	if v.isSmall() {
		return apd.New(v.n, -int32(v.scale))
	}
	negative, digits := v.Digits()
	d := &apd.Decimal{Negative: negative, Exponent: -int32(v.scale)}
	d.Coeff.SetString(digits, 10)
	return d
}

func fromBig(d *apd.Decimal) Value {
	digits := d.Coeff.String() + strings.Repeat("0", max(0, int(d.Exponent)))
	return DecimalFromDigits(d.Negative, []byte(digits), max(0, -int(d.Exponent)))
}

// Exact returns a number as an exact one. A float becomes the shortest decimal
// that reads back as it, so that Go's 0.99 is SQL's 0.99; a whole float keeps
// every digit. It fails for an infinity.
func (v Value) Exact() (Value, bool) {
	if v.kind != Float {
		return v, true
	}
	f, places := v.Float(), -1
	if math.IsInf(f, 0) {
		return v, false
	}
	if f == math.Trunc(f) {
		places = 0
	}
	return ParseNumber(strconv.FormatFloat(f, 'f', places, 64))
}

// Round returns an exact number as a Decimal with the given places, rounded
// half away from zero. Negative places round to tens, hundreds and so on.
func (v Value) Round(places int) Value {
	places = max(-maxDigits, min(places, maxDigits))
	if v.isSmall() {
		if n, ok := shift(v.n, places-v.Scale()); ok {
			return NewDecimal(n, places)
		}
	}
	var rounded apd.Decimal
	_, _ = exact.Quantize(&rounded, v.big(), -int32(places)) // cannot fail: the precision holds any operand
	return fromBig(&rounded)
}

// Integer returns an exact number without its point as an Int or Uint, if it fits one.
func (v Value) Integer() (Value, bool) {
	if v.isSmall() {
		return NewInt(v.n), true
	}
	negative, digits := v.Digits()
	n, err := strconv.ParseUint(digits, 10, 64)
	return NewUint(n), err == nil && !negative
}

// shift multiplies n by 10^places, if places is not negative and that fits.
func shift(n int64, places int) (int64, bool) {
	for ; places > 0; places-- {
		if n > math.MaxInt64/10 || n < math.MinInt64/10 {
			return 0, false
		}
		n *= 10
	}
	return n, places == 0
}

// align returns the coefficients of two small exact numbers at one scale.
func align(a, b Value) (x, y int64, scale int, ok bool) {
	if !a.isSmall() || !b.isSmall() {
		return 0, 0, 0, false
	}
	scale = max(a.Scale(), b.Scale())
	x, okX := shift(a.n, scale-a.Scale())
	y, okY := shift(b.n, scale-b.Scale())
	return x, y, scale, okX && okY
}

// parseShort reads the usual number in one pass: a few digits, perhaps with a point among them.
func parseShort(text string) (v Value, ok bool) {
	v.kind = Int
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			v.n = 10*v.n + int64(c-'0')
		case c == '.' && i > 0 && v.kind == Int:
			v.kind, v.scale = Decimal, int16(len(text)-1-i)
		default:
			return v, false
		}
	}
	return v, text != "" && len(text) <= 18
}

// ParseNumber reads all of text as a number: an integer if it is one and fits,
// a float if it has an exponent, else a decimal.
func ParseNumber(text string) (Value, bool) {
	if n, ok := parseShort(text); ok {
		return n, true
	}
	mantissa, isFloat := text, false
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		mantissa, isFloat = text[:at], true
	}
	mantissa, negative := strings.CutPrefix(mantissa, "-")
	if !negative {
		mantissa = strings.TrimPrefix(mantissa, "+")
	}
	whole, fraction, hasPoint := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if digits == "" || len(digits) > maxDigits || strings.Trim(digits, "0123456789") != "" {
		return Value{}, false
	}
	if isFloat {
		f, err := strconv.ParseFloat(text, 64)
		return NewFloat(f), err == nil && !strings.Contains(text, "_")
	}
	v := DecimalFromDigits(negative, []byte(digits), len(fraction))
	if !hasPoint {
		if n, ok := v.Integer(); ok {
			return n, true
		}
	}
	return v, true
}
