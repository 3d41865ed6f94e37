package function

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// maxResult bounds the bytes of a result that can be far larger than its arguments.
const maxResult = 64 << 20

var null value.Value

// call is one evaluation of a function. Its methods convert an argument, or
// note the first failure and return a harmless stand-in, so that a function's
// body needs no check at each step.
type call struct {
	args      []value.Value
	err       error
	now       time.Time
	collation value.Collation

	// These last from row to row.
	pattern *regexp.Regexp
	zones   map[string]*time.Location
	random  *rand.Rand
	seed    uint64
}

// body computes a function. What it returns after a failure is dropped.
type body func(c *call) value.Value

func define(minArgs, maxArgs int, result resultRule, compute body) *Scalar {
	eval := func(context *Context, args []value.Value) (value.Value, error) {
		c := &context.call
		c.args, c.err, c.now, c.collation = args, nil, context.Now, context.Collation
		v := compute(c)
		if c.args = nil; c.err != nil {
			return null, c.err
		}
		return v, nil
	}
	return &Scalar{MinArgs: minArgs, MaxArgs: maxArgs, Result: result, Eval: eval}
}

func (s *Scalar) seeingNull() *Scalar {
	s.SeesNull = true
	return s
}

func (s *Scalar) volatile() *Scalar {
	s.Volatile = true
	return s
}

// keep passes v through, and notes err.
func (c *call) keep(v value.Value, err error) value.Value {
	if c.err == nil {
		c.err = err
	}
	return v
}

func (c *call) fail(code dberr.Code, format string, args ...any) value.Value {
	return c.keep(null, dberr.New(code, format, args...))
}

func (c *call) has(i int) bool { return i < len(c.args) }

func (c *call) text(i int) string { return c.args[i].String() }

func (c *call) textOr(i int, absent string) string {
	if !c.has(i) {
		return absent
	}
	return c.text(i)
}

func (c *call) utf8(i int) string {
	s := c.text(i)
	if !utf8.ValidString(s) {
		c.fail(dberr.BadText, "%s is not UTF-8; use HEX to see its bytes", c.quoted(i))
	}
	return s
}

// quoted shows an argument in a message.
func (c *call) quoted(i int) string { return dberr.Quote(c.text(i)) }

func (c *call) number(i int) value.Value {
	if n := c.keep(c.args[i].Number()); n.Kind().IsNumber() {
		return n
	}
	return value.NewInt(0)
}

func (c *call) float(i int) float64 { return c.number(i).Float() }

func (c *call) exact(i int) value.Value {
	n, ok := c.number(i).Exact()
	if !ok {
		c.fail(dberr.Overflow, "%s is not a finite number", n)
		return value.NewInt(0)
	}
	return n
}

// whole rounds an argument to an Int or Uint. As in MySQL, a float's half goes
// to the even neighbour, and an exact half away from zero.
func (c *call) whole(i int) (n value.Value, fits bool) {
	switch n = c.number(i); n.Kind() {
	case value.Int, value.Uint:
		return n, true
	case value.Float:
		if n, fits = value.NewFloat(math.RoundToEven(n.Float())).Exact(); !fits {
			return n, false
		}
	}
	return n.Round(0).Integer()
}

// int reads a position or a count. One beyond 32 bits acts as the largest does.
func (c *call) int(i int) int {
	n, fits := c.whole(i)
	if !fits || n.Kind() == value.Uint {
		return c.number(i).Sign() * math.MaxInt32
	}
	return int(max(-math.MaxInt32, min(n.Int(), math.MaxInt32)))
}

func (c *call) intOr(i, absent int) int {
	if !c.has(i) {
		return absent
	}
	return c.int(i)
}

// bits reads an integer as 64 bits, a negative one in two's complement.
func (c *call) bits(i int) uint64 {
	n, fits := c.whole(i)
	if !fits {
		c.fail(dberr.Overflow, "%.70s does not fit 64 bits", c.args[i])
	}
	return n.Uint()
}

// isBinary reports whether the call works on bytes, and not on characters.
func (c *call) isBinary() bool {
	return slices.ContainsFunc(c.args, func(v value.Value) bool { return v.Kind() == value.Bytes })
}

// string returns s as bytes if an argument is bytes, else as text.
func (c *call) string(s string) value.Value {
	if c.isBinary() {
		return value.NewBytes(s)
	}
	return value.NewText(s)
}

// allows refuses a result of more than maxResult bytes.
func (c *call) allows(size int64) bool {
	if size > maxResult {
		c.keep(null, errTooLarge)
	}
	return c.err == nil
}

var errTooLarge = dberr.New(dberr.TooLarge, "the result would be larger than %d MB; ask for less", maxResult>>20)

func integer(n int) value.Value { return value.NewInt(int64(n)) }
