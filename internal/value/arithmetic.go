package value

import (
	"math"

	"github.com/cockroachdb/apd/v3"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Operator is an arithmetic operator, spelled as in SQL.
type Operator string

// The operators.
const (
	Plus      Operator = "+"
	Minus     Operator = "-"
	Times     Operator = "*"
	Divide    Operator = "/"
	IntDivide Operator = "div"
	Modulo    Operator = "%"
)

// DivisionPlaces is how many places a quotient has beyond its dividend's.
const DivisionPlaces = 4

// Number returns v as a number, or NULL. Text must be a number and nothing else.
func (v Value) Number() (Value, error) {
	if v.kind <= Float {
		return v, nil
	}
	if n, ok := v.asNumber(); ok {
		return n, nil
	}
	return v, dberr.New(dberr.BadValue, "%s is not a number", dberr.Quote(v.String()))
}

// Apply computes a op b. NULL or a division by zero gives NULL.
func (op Operator) Apply(a, b Value) (Value, error) {
	a, err := a.Number()
	if err != nil {
		return a, err
	}
	if b, err = b.Number(); err != nil {
		return b, err
	}
	divides := op == Divide || op == IntDivide || op == Modulo
	if a.IsNull() || b.IsNull() || divides && b.Sign() == 0 {
		return Value{}, nil
	}
	var result Value
	var ok bool
	if a.kind == Float || b.kind == Float {
		result, ok = op.onFloats(a.Float(), b.Float())
	} else if result, ok = op.onSmall(a, b); !ok {
		result, ok = op.onBig(a, b)
	}
	if ok && (op == IntDivide || op != Divide && a.kind <= Uint && b.kind <= Uint) {
		result, ok = result.Integer()
	}
	if !ok {
		return Value{}, dberr.New(dberr.Overflow, "the value of %.70s %s %.70s is out of range", a, op, b)
	}
	return result, nil
}

func (op Operator) onFloats(x, y float64) (Value, bool) {
	var f float64
	switch op {
	case Plus:
		f = x + y
	case Minus:
		f = x - y
	case Times:
		f = x * y
	case Divide:
		f = x / y
	case IntDivide:
		f = math.Trunc(x / y)
	case Modulo:
		f = math.Mod(x, y)
	}
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return Value{}, false
	}
	if op == IntDivide {
		return NewFloat(f).Exact()
	}
	return NewFloat(f), true
}

// onSmall handles what fits 64 bits.
func (op Operator) onSmall(a, b Value) (Value, bool) {
	x, y, scale, ok := align(a, b)
	switch {
	case !ok:
		return Value{}, false
	case op == Plus:
		return NewDecimal(x+y, scale), (x+y > x) == (y > 0)
	case op == Minus:
		return NewDecimal(x-y, scale), (x-y < x) == (y > 0)
	case op == Times:
		scale = a.Scale() + b.Scale()
		return NewDecimal(a.n*b.n, scale), math.Abs(float64(a.n)*float64(b.n)) < 1<<62 && scale <= maxDigits
	case op == IntDivide:
		return NewInt(x / y), x != math.MinInt64
	case op == Modulo:
		return NewDecimal(x%y, scale), true
	default:
		return Value{}, false
	}
}

func (op Operator) onBig(a, b Value) (Value, bool) {
	var d apd.Decimal
	var err error
	x, y := a.big(), b.big()
	switch op {
	case Plus:
		_, err = exact.Add(&d, x, y)
	case Minus:
		_, err = exact.Sub(&d, x, y)
	case Times:
		_, err = exact.Mul(&d, x, y)
	case IntDivide:
		_, err = exact.QuoInteger(&d, x, y)
	case Modulo:
		_, err = exact.Rem(&d, x, y)
	case Divide:
		// One place more than wanted, cut and not rounded, so that rounding happens once.
		places := int32(a.Scale() + DivisionPlaces + 1)
		x.Exponent += places
		_, err = exact.QuoInteger(&d, x, y)
		d.Exponent = -places
	}
	if err != nil || d.NumDigits() > maxDigits || d.Exponent < -maxDigits {
		return Value{}, false
	}
	if op == Divide {
		return fromBig(&d).Round(a.Scale() + DivisionPlaces), true
	}
	return fromBig(&d), true
}
