package function

import (
	"cmp"
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/value"
)

// resultRule gives the type of a result from the types of the arguments.
type resultRule func(args []Type) Type

func ofKind(kind value.Kind) Type { return Type{Domain: value.Domain{Kind: kind}} }

func scaled(kind value.Kind, scale int) Type {
	return Type{Domain: value.Domain{Kind: kind}, Scale: scale}
}

func always(t Type) resultRule { return func([]Type) Type { return t } }

var (
	givesInt      = always(ofKind(value.Int))
	givesUnsigned = always(Type{Domain: value.Domain{Kind: value.Int}, Unsigned: true, Huge: true})
	givesFloat    = always(ofKind(value.Float))
	givesText     = always(ofKind(value.Text))
	givesBytes    = always(ofKind(value.Bytes))
	givesDate     = always(ofKind(value.Date))
	givesJSON     = always(Type{Domain: value.Domain{Kind: value.Text}, JSON: true})
	givesUnknown  = always(Type{})
)

// givesString is the type of call.string.
func givesString(args []Type) Type {
	if hasKind(args, value.Bytes) {
		return ofKind(value.Bytes)
	}
	return Type{Domain: value.Domain{Kind: value.Text, Collation: CollationOf(args...)}}
}

func givesFirst(args []Type) Type {
	t := args[0]
	t.Constant = nil
	return t
}

func hasKind(types []Type, kind value.Kind) bool {
	return slices.ContainsFunc(types, func(t Type) bool { return t.Kind == kind })
}

// TypeOf returns the type of a literal.
func TypeOf(v value.Value) Type {
	t := scaled(v.Kind(), v.Scale())
	t.Constant, t.JSON = &v, v.IsJSON()
	switch {
	case v.Kind() == value.Uint:
		t.Kind, t.Unsigned, t.Huge = value.Int, true, true
	case v.Kind() == value.Decimal:
		t.Huge = math.Abs(v.Float()) >= math.MaxInt64
	case v.Kind().IsTemporal():
		for t.Scale < maxSecondPlaces && v.RoundSeconds(t.Scale) != v {
			t.Scale++
		}
	}
	return t
}

const maxSecondPlaces = 6

// CollationOf returns the collation under which values of the types compare.
func CollationOf(types ...Type) (c value.Collation) {
	if hasKind(types, value.Bytes) {
		return c
	}
	for _, t := range types {
		c.Padded, c.CaseBlind = c.Padded || t.Padded, c.CaseBlind || t.CaseBlind
		c.Charset = cmp.Or(c.Charset, t.Charset)
	}
	return c
}

// Common returns the type that holds the values of all the types. A literal
// NULL has no say; any other unknown type makes the kind unknown.
func Common(types ...Type) Type {
	var common Type
	first := true
	for _, t := range types {
		switch {
		case t.Constant != nil && t.Constant.IsNull():
		case first:
			common, first = t, false
		default:
			common.Kind = commonKind(common.Kind, t.Kind)
			common.Scale = max(common.Scale, t.Scale)
			common.Huge, common.JSON = common.Huge || t.Huge, common.JSON && t.JSON
		}
	}
	common.Unsigned = areUnsigned(types...)
	common.Constant, common.Collation = nil, CollationOf(types...)
	if common.Kind != value.Decimal && !common.Kind.IsTemporal() {
		common.Scale = 0
	}
	return common
}

// areUnsigned reports whether a type is unsigned, and each of the others too or a literal without a minus.
func areUnsigned(types ...Type) (found bool) {
	for _, t := range types {
		if v := t.Constant; !t.Unsigned && (v == nil || !v.IsNull() && (v.Kind() != value.Int || v.Int() < 0)) {
			return false
		}
		found = found || t.Unsigned
	}
	return found
}

func commonKind(a, b value.Kind) value.Kind {
	low, high := min(a, b), max(a, b)
	switch {
	case low == value.Null:
		return value.Null
	case a == b || high.IsNumber() || low == value.Date && high == value.DateTime:
		return high
	case a == value.Bytes || b == value.Bytes:
		return value.Bytes
	default:
		return value.Text
	}
}

// Arithmetic returns the type of a op b. Text may hold any kind of number, so
// with it the kind is unknown.
func Arithmetic(op value.Operator, a, b Type) Type {
	decimal := func(scale int) Type {
		return Type{Domain: value.Domain{Kind: value.Decimal}, Scale: scale, Huge: a.Huge || b.Huge}
	}
	switch {
	case op == value.IntDivide:
		return integerResult(op, a, b)
	case a.Kind == value.Float || b.Kind == value.Float:
		return ofKind(value.Float)
	case !a.Kind.IsNumber() || !b.Kind.IsNumber():
		return Type{}
	case op == value.Divide:
		return decimal(a.Scale + value.DivisionPlaces)
	case a.Kind == value.Int && b.Kind == value.Int:
		return integerResult(op, a, b)
	case op == value.Times:
		return decimal(a.Scale + b.Scale)
	default:
		return decimal(max(a.Scale, b.Scale))
	}
}

// integerResult is unsigned only where no result is negative: unlike MySQL's, a difference of unsigned numbers may be.
func integerResult(op value.Operator, a, b Type) Type {
	t := ofKind(value.Int)
	t.Unsigned, t.Huge = areUnsigned(a, b), a.Huge || b.Huge
	switch op {
	case value.Minus:
		t.Unsigned = false
	case value.Times:
		t.Huge = t.Huge || a.Unsigned && b.Unsigned
	case value.IntDivide:
		t.Huge = a.Huge
	case value.Modulo:
		t.Unsigned, t.Huge = a.Unsigned, a.Huge && b.Huge
	}
	return t
}

// Convert brings a value to a type that Common gave. It only ever widens.
func (t Type) Convert(v value.Value) (value.Value, error) {
	switch {
	case v.IsNull():
		return v, nil
	case t.Kind == value.Text && !v.Kind().IsString():
		return value.NewText(v.String()), nil
	case t.Kind == value.Bytes:
		return value.NewBytes(v.String()), nil
	case t.Kind == value.DateTime && v.Kind() == value.Date:
		return value.NewTemporal(value.DateTime, v.Time()), nil
	case !t.Kind.IsNumber():
		return v, nil
	}
	n, err := v.Number()
	switch {
	case err != nil:
		return null, err
	case t.Kind == value.Float:
		return value.NewFloat(n.Float()), nil
	case t.Kind == value.Decimal && n.Kind() != value.Float:
		return n.Round(max(t.Scale, n.Scale())), nil
	default:
		return n, nil
	}
}

// Negate returns -v.
func Negate(v value.Value) (value.Value, error) {
	n, err := v.Number()
	switch {
	case err != nil:
		return null, err
	case n.Kind() == value.Float:
		return value.NewFloat(0 - n.Float()), nil
	case n.Kind() == value.Uint && n.Uint() > 1<<63:
		n = n.Round(0) // only a decimal holds the result
	}
	return value.Minus.Apply(value.NewInt(0), n)
}

// Truth reads a value that is not NULL as a condition: any number but 0 is true.
func Truth(v value.Value) (bool, error) {
	if v.Kind() == value.Int {
		return v.Int() != 0, nil
	}
	if v.IsJSON() && (v.String() == "true" || v.String() == "false") {
		return v.String() == "true", nil
	}
	n, err := v.Number()
	return err == nil && n.Sign() != 0, err
}
