package function

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// MySQL's limits on the sizes of types.
const (
	maxDecimalDigits = 65
	maxDecimalPlaces = 30
	maxFloatBits     = 24
	maxDoubleBits    = 53
)

// castTarget is a type that CAST knows.
type castTarget struct {
	limits []int // the highest value of each size that may follow the name
	build  func(sizes []int) *Scalar
}

var castTargets = map[string]castTarget{
	"signed":   plainCast(givesInt, toSigned),
	"int":      plainCast(givesInt, toSigned),
	"bigint":   plainCast(givesInt, toSigned),
	"unsigned": plainCast(givesUnsigned, func(c *call) value.Value { return value.NewUint(c.bits(0)) }),
	"double":   plainCast(givesFloat, func(c *call) value.Value { return c.finite(c.float(0)) }),
	"date":     plainCast(givesDate, toDate),
	"year":     plainCast(givesInt, toYear),
	"json":     plainCast(givesJSON, toJSON),
	"decimal":  {[]int{maxDecimalDigits, maxDecimalPlaces}, decimalCast},
	"float":    {[]int{maxDoubleBits}, floatCast},
	"char":     {[]int{maxResult}, textCast},
	"varchar":  {[]int{maxResult}, textCast},
	"text":     {nil, textCast},
	"binary":   {[]int{maxResult}, binaryCast},
	"datetime": {[]int{maxSecondPlaces}, temporalCast(value.DateTime)},
	"time":     {[]int{maxSecondPlaces}, temporalCast(value.Time)},
}

// Cast returns the function that converts its one argument to the type with a
// lower-case name and the sizes in its parentheses.
func Cast(name string, sizes []int) (*Scalar, error) {
	target, ok := castTargets[name]
	written := strings.ToUpper(name)
	switch {
	case !ok:
		return nil, dberr.New(dberr.Unsupported, "CAST to %s is not supported; "+
			"use SIGNED, UNSIGNED, DECIMAL, DOUBLE, FLOAT, CHAR, BINARY, DATE, DATETIME, TIME, YEAR or JSON", written)
	case len(sizes) > len(target.limits):
		return nil, dberr.New(dberr.Syntax, "%s takes at most %d sizes; remove the rest", written, len(target.limits))
	case len(sizes) == 2 && sizes[1] > sizes[0]:
		return nil, dberr.New(dberr.BadArgument, "%s(%d,%d) has more places than digits; raise the first size", written, sizes[0], sizes[1])
	}
	for i, size := range sizes {
		if size < 0 || size > target.limits[i] {
			return nil, dberr.New(dberr.BadArgument, "%s cannot have the size %d; write at most %d", written, size, target.limits[i])
		}
	}
	return target.build(sizes), nil
}

func plainCast(result resultRule, convert body) castTarget {
	return castTarget{build: func([]int) *Scalar { return define(1, 1, result, convert) }}
}

func sizeOr(sizes []int, i, absent int) int {
	if i < len(sizes) {
		return sizes[i]
	}
	return absent
}

// toSigned reads an unsigned integer's bits as signed, which is how MySQL's
// users get a negative result from a bit operator. Nothing else wraps.
func toSigned(c *call) value.Value {
	n, fits := c.whole(0)
	if !fits || n.Kind() == value.Uint && c.args[0].Kind() != value.Uint {
		return c.fail(dberr.Overflow, "%.70s is out of range for SIGNED; cast it to DECIMAL", c.args[0])
	}
	return value.NewInt(n.Int())
}

func toYear(c *call) value.Value {
	if c.hasDate(0) {
		return integer(c.moment(0).Year())
	}
	year := c.int(0)
	if year != 0 && (year < 1901 || year > 2155) {
		return c.fail(dberr.OutOfRange, "%s is no YEAR; write one from 1901 to 2155", c.quoted(0))
	}
	return integer(year)
}

func decimalCast(sizes []int) *Scalar {
	precision, scale := sizeOr(sizes, 0, 10), sizeOr(sizes, 1, 0)
	result := scaled(value.Decimal, scale)
	result.Huge = precision-scale > BigintDigits
	return define(1, 1, always(result), func(c *call) value.Value {
		n := c.exact(0).Round(scale)
		if _, digits := n.Digits(); len(digits) > precision {
			return c.fail(dberr.OutOfRange, "%.70s is out of range for DECIMAL(%d,%d); allow more digits", c.args[0], precision, scale)
		}
		return n
	})
}

func floatCast(sizes []int) *Scalar {
	single := sizeOr(sizes, 0, 0) <= maxFloatBits
	return define(1, 1, givesFloat, func(c *call) value.Value {
		f := c.float(0)
		if single {
			f = float64(float32(f))
		}
		return c.finite(f)
	})
}

func textCast(sizes []int) *Scalar {
	most := sizeOr(sizes, 0, math.MaxInt)
	return define(1, 1, givesText, func(c *call) value.Value {
		s := c.utf8(0)
		if len(s) > most && utf8.RuneCountInString(s) > most {
			return c.tooLong("CHAR", most)
		}
		return value.NewText(s)
	})
}

func binaryCast(sizes []int) *Scalar {
	return define(1, 1, givesBytes, func(c *call) value.Value {
		s := c.text(0)
		size := sizeOr(sizes, 0, len(s))
		if len(s) > size {
			return c.tooLong("BINARY", size)
		}
		return value.NewBytes(s + strings.Repeat("\x00", size-len(s)))
	})
}

func (c *call) tooLong(name string, size int) value.Value {
	return c.fail(dberr.TooLong, "%s is too long for %s(%d); use LEFT to cut it", c.quoted(0), name, size)
}

func temporalCast(kind value.Kind) func([]int) *Scalar {
	return func(sizes []int) *Scalar {
		places := sizeOr(sizes, 0, 0)
		return define(1, 1, always(scaled(kind, places)), func(c *call) value.Value {
			if kind == value.Time {
				return c.timeOfDay(c.duration(0).Round(secondUnit(places)))
			}
			return c.temporal(kind, c.moment(0).Round(secondUnit(places)))
		})
	}
}
