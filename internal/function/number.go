package function

import (
	"math"
	"math/rand/v2"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var numberFunctions = family{
	"abs":      define(1, 1, givesNumber, absolute),
	"sign":     define(1, 1, givesInt, func(c *call) value.Value { return integer(c.number(0).Sign()) }),
	"mod":      define(2, 2, moduloType, func(c *call) value.Value { return c.keep(value.Modulo.Apply(c.args[0], c.args[1])) }),
	"round":    define(1, 2, roundedType, round),
	"truncate": define(2, 2, roundedType, truncate),
	"floor":    define(1, 1, wholeType, toWhole(-1, math.Floor)),
	"ceil":     define(1, 1, wholeType, toWhole(+1, math.Ceil)),
	"ceiling":  define(1, 1, wholeType, toWhole(+1, math.Ceil)),
	"format":   define(2, 2, givesText, formatNumber),
	"rand":     define(0, 1, givesFloat, random).seeingNull().volatile(),

	"pi":      define(0, 0, givesFloat, func(*call) value.Value { return value.NewFloat(math.Pi) }),
	"pow":     define(2, 2, givesFloat, power),
	"power":   define(2, 2, givesFloat, power),
	"sqrt":    ofFloat(math.Sqrt),
	"exp":     ofFloat(math.Exp),
	"ln":      ofFloat(ofPositive(math.Log)),
	"log2":    ofFloat(ofPositive(math.Log2)),
	"log10":   ofFloat(ofPositive(log10)),
	"log":     define(1, 2, givesFloat, logarithm),
	"sin":     ofFloat(math.Sin),
	"cos":     ofFloat(math.Cos),
	"tan":     ofFloat(math.Tan),
	"cot":     ofFloat(func(x float64) float64 { return 1 / math.Tan(x) }),
	"asin":    ofFloat(math.Asin),
	"acos":    ofFloat(math.Acos),
	"atan":    define(1, 2, givesFloat, arcTangent),
	"atan2":   define(2, 2, givesFloat, arcTangent),
	"degrees": ofFloat(func(x float64) float64 { return x * (180 / math.Pi) }),
	"radians": ofFloat(func(x float64) float64 { return x * (math.Pi / 180) }),
}

// givesNumber is the type of call.number.
func givesNumber(args []Type) Type {
	if !args[0].Kind.IsNumber() {
		return Type{}
	}
	return givesFirst(args)
}

func moduloType(args []Type) Type { return Arithmetic(value.Modulo, args[0], args[1]) }

func roundedType(args []Type) Type {
	t := givesNumber(args)
	if t.Kind != value.Decimal {
		return t
	}
	places, known := constantInt(args, 1)
	if !known {
		return Type{}
	}
	t.Scale = max(0, min(places, maxDecimalPlaces))
	return t
}

// constantInt returns an argument that is a literal integer, or 0 for an absent one.
func constantInt(args []Type, i int) (n int, known bool) {
	if i >= len(args) {
		return 0, true
	}
	if v := args[i].Constant; v != nil && v.Kind() == value.Int {
		return int(v.Int()), true
	}
	return 0, false
}

func wholeType(args []Type) Type {
	if args[0].Kind == value.Decimal {
		return Type{Domain: value.Domain{Kind: value.Int}, Huge: args[0].Huge}
	}
	return givesNumber(args)
}

func absolute(c *call) value.Value {
	n := c.number(0)
	if n.Sign() > 0 {
		return n
	}
	return c.keep(Negate(n))
}

func round(c *call) value.Value {
	n, places := c.number(0), c.intOr(1, 0)
	if n.Kind() == value.Float {
		return c.finite(atPlaces(n.Float(), places, math.RoundToEven))
	}
	return c.like(n, n.Round(min(places, maxDecimalPlaces)))
}

func truncate(c *call) value.Value {
	n, places := c.number(0), c.int(1)
	if n.Kind() == value.Float {
		return c.finite(atPlaces(n.Float(), places, math.Trunc))
	}
	return c.like(n, c.roundToward(-n.Sign(), n, min(places, maxDecimalPlaces)))
}

// like makes a rounded integer an integer again.
func (c *call) like(original, rounded value.Value) value.Value {
	if original.Kind() == value.Decimal {
		return rounded
	}
	n, fits := rounded.Round(0).Integer()
	if !fits {
		return c.fail(dberr.Overflow, "rounded, %s is out of range; cast it to DECIMAL first", original)
	}
	return n
}

// roundToward rounds an exact number down (-1) or up (+1).
func (c *call) roundToward(side int, n value.Value, places int) value.Value {
	nearest := n.Round(places)
	if value.Compare(nearest, n, value.Collation{})*side >= 0 {
		return nearest
	}
	step := value.DecimalFromDigits(side < 0, []byte("1"+strings.Repeat("0", max(0, -places))), max(0, places))
	return c.keep(value.Plus.Apply(nearest, step))
}

func atPlaces(f float64, places int, toInteger func(float64) float64) float64 {
	factor := math.Pow10(max(places, -places))
	switch {
	case places < 0 && math.IsInf(factor, 0):
		return 0
	case places < 0:
		return toInteger(f/factor) * factor
	case f == 0 || math.IsInf(f*factor, 0):
		return f
	default:
		return toInteger(f*factor) / factor
	}
}

func toWhole(side int, ofFloat func(float64) float64) body {
	return func(c *call) value.Value {
		n := c.number(0)
		if n.Kind() == value.Float {
			return value.NewFloat(ofFloat(n.Float()))
		}
		n = c.roundToward(side, n, 0)
		if whole, fits := n.Integer(); fits {
			return whole
		}
		return n
	}
}

func formatNumber(c *call) value.Value {
	text := c.exact(0).Round(max(0, min(c.int(1), maxDecimalPlaces))).String()
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return value.NewText(text)
}

// random gives a repeatable sequence for as long as its seed stays the same.
func random(c *call) value.Value {
	if !c.has(0) {
		return value.NewFloat(rand.Float64())
	}
	if seed := c.bits(0); c.random == nil || seed != c.seed {
		c.random, c.seed = rand.New(rand.NewPCG(seed, 0)), seed
	}
	return value.NewFloat(c.random.Float64())
}

// finite returns NULL where a function is not defined, and fails on an overflow.
func (c *call) finite(f float64) value.Value {
	switch {
	case math.IsNaN(f):
		return null
	case math.IsInf(f, 0):
		return c.fail(dberr.Overflow, "the result for %.70s is out of range", c.args[0])
	default:
		return value.NewFloat(f)
	}
}

func ofFloat(f func(float64) float64) *Scalar {
	return define(1, 1, givesFloat, func(c *call) value.Value { return c.finite(f(c.float(0))) })
}

func ofPositive(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 {
		if x <= 0 {
			return math.NaN()
		}
		return f(x)
	}
}

// log10 is exact for powers of ten, which math.Log10 is not: it gives 2.9999999999999996 for 1000.
func log10(x float64) float64 {
	exponent := math.Log10(x)
	if whole := math.Round(exponent); math.Pow10(int(whole)) == x {
		return whole
	}
	return exponent
}

func logarithm(c *call) value.Value {
	ln := ofPositive(math.Log)
	switch {
	case !c.has(1):
		return c.finite(ln(c.float(0)))
	case c.float(0) == 1:
		return null
	default:
		return c.finite(ln(c.float(1)) / ln(c.float(0)))
	}
}

func power(c *call) value.Value {
	f := math.Pow(c.float(0), c.float(1))
	if math.IsNaN(f) {
		return c.fail(dberr.Overflow, "%.70s to the power of %.70s is no real number", c.args[0], c.args[1])
	}
	return c.finite(f)
}

func arcTangent(c *call) value.Value {
	if c.has(1) {
		return c.finite(math.Atan2(c.float(0), c.float(1)))
	}
	return c.finite(math.Atan(c.float(0)))
}
