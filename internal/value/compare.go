package value

import (
	"cmp"
	"strings"
)

// Domain is what gives a column's values their order.
type Domain struct {
	Kind Kind
	Collation
}

// Coerce prepares a constant for comparison with the values of d. Filters and
// index searches both call it, which is why they agree. It returns a value of
// another class where no conversion is right, such as a number against text.
func (d Domain) Coerce(v Value) (Value, error) {
	switch {
	case v.IsNull():
		return v, nil
	case d.Kind.IsTemporal():
		t, err := v.Temporal(d.Kind)
		if err != nil {
			return v, err
		}
		return t.RoundSeconds(6), nil
	case d.Kind.IsNumber():
		n, ok := v.asNumber()
		if !ok {
			return v, nil
		}
		if d.Kind == Float {
			return NewFloat(n.Float()), nil
		}
		n, _ = n.Exact() // an infinity stays a float
		return n, nil
	default:
		return v, nil
	}
}

// asNumber reads text as a number, and a date as MySQL's YYYYMMDDhhmmss.
func (v Value) asNumber() (Value, bool) {
	switch {
	case v.kind.IsNumber():
		return v, true
	case v.kind.IsTemporal():
		return ParseNumber(withoutDelimiters.Replace(v.String()))
	default:
		return ParseNumber(strings.TrimSpace(v.s))
	}
}

var withoutDelimiters = strings.NewReplacer("-", "", ":", "", " ", "")

// Compare orders two values, NULL first. Text meets a number or a date as one;
// text that is not one equals none, and sorts after them all.
func Compare(a, b Value, c Collation) int {
	switch {
	case a.IsNull() || b.IsNull():
		return cmp.Compare(a.kind, b.kind)
	case a.kind.IsString() && b.kind.IsString():
		return c.Compare(a.s, b.s)
	case a.kind.IsNumber() && b.kind.IsNumber():
		return compareNumbers(a, b)
	case a.kind.IsTemporal() && b.kind.IsTemporal():
		return cmp.Or(cmp.Compare(a.n, b.n), cmp.Compare(a.nanos, b.nanos))
	case a.kind.IsString() || b.kind.IsNumber() && a.kind.IsTemporal():
		return -Compare(b, a, c)
	case a.kind.IsTemporal():
		if t, err := b.Temporal(a.kind); err == nil {
			return Compare(a, t, c)
		}
	default:
		if n, ok := b.asNumber(); ok {
			return compareNumbers(a, n)
		}
	}
	return -1
}

func compareNumbers(a, b Value) int {
	if a.kind == Float || b.kind == Float {
		return cmp.Compare(a.Float(), b.Float())
	}
	if x, y, _, ok := align(a, b); ok {
		return cmp.Compare(x, y)
	}
	return a.big().Cmp(b.big())
}

// Identity returns text that is the same for two values of one class exactly
// when they compare equal. It serves as a map key.
func (v Value) Identity(c Collation) string {
	switch {
	case v.IsNull():
		return ""
	case v.kind.IsString():
		return "s" + c.Canonical(v.s)
	case v.kind.IsTemporal():
		return "t" + NewTemporal(DateTime, v.Time()).String()
	}
	v, _ = v.Exact()
	text := v.String()
	if v.scale > 0 {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return "n" + text
}
