package function

import (
	"slices"

	"github.com/dbfind/dbfind/internal/value"
)

var comparisonFunctions = family{
	"greatest": define(2, Any, extremeType, extremeArgument(+1)),
	"least":    define(2, Any, extremeType, extremeArgument(-1)),
	"nullif":   define(2, 2, givesFirst, nullIf).seeingNull(),
	"isnull":   define(1, 1, givesInt, func(c *call) value.Value { return value.NewBool(c.args[0].IsNull()) }).seeingNull(),
	"field":    define(2, Any, givesInt, field).seeingNull(),
	"elt":      define(2, Any, givesString, element).seeingNull(),
	"interval": define(2, Any, givesInt, intervalOf).seeingNull(),
	"strcmp":   define(2, 2, givesInt, func(c *call) value.Value { return integer(c.collation.Compare(c.text(0), c.text(1))) }),
}

// Text meets a number or a date as one, of a kind that only its value shows.
func extremeType(args []Type) Type {
	others := slices.DeleteFunc(slices.Clone(args), func(t Type) bool { return t.Kind.IsString() })
	if len(others) > 0 && len(others) < len(args) {
		return Type{}
	}
	return Common(args...)
}

func extremeArgument(side int) body {
	return func(c *call) value.Value {
		var common Type
		for _, v := range c.args {
			if kind := v.Kind(); !kind.IsString() {
				common.Kind, common.Scale = max(common.Kind, kind), max(common.Scale, v.Scale())
			}
		}
		best := extreme{collation: c.collation, side: side}
		for i, v := range c.args {
			if common.Kind.IsTemporal() {
				v = c.keep(v.Temporal(common.Kind))
			} else if common.Kind.IsNumber() {
				v = c.number(i)
			}
			best.consider(v)
		}
		if common.Kind == value.Null {
			return c.string(best.best.String())
		}
		return c.keep(common.Convert(best.best))
	}
}

func nullIf(c *call) value.Value {
	if value.Compare(c.args[0], c.args[1], c.collation) == 0 {
		return null
	}
	return c.args[0]
}

func field(c *call) value.Value {
	return integer(1 + slices.IndexFunc(c.args[1:], func(v value.Value) bool {
		return !v.IsNull() && value.Compare(c.args[0], v, c.collation) == 0
	}))
}

func element(c *call) value.Value {
	if n := c.int(0); n > 0 && c.has(n) && !c.args[n].IsNull() {
		return c.string(c.text(n))
	}
	return null
}

func intervalOf(c *call) value.Value {
	if c.args[0].IsNull() {
		return integer(-1)
	}
	for i := 1; c.has(i); i++ {
		if !c.args[i].IsNull() && value.Compare(c.number(0), c.number(i), c.collation) < 0 {
			return integer(i - 1)
		}
	}
	return integer(len(c.args) - 1)
}
