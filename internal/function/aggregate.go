package function

import (
	"math"

	"github.com/dbfind/dbfind/internal/value"
)

var aggregates = map[string]*Aggregate{
	"count": {MaxArgs: Any, Result: givesInt, New: func(value.Collation) Accumulator { return new(counter) }},
	"sum":   ofOneArgument(sumType, func(value.Collation) Accumulator { return new(sum) }),
	"avg":   ofOneArgument(averageType, func(value.Collation) Accumulator { return new(average) }),
	"min":   ofOneArgument(givesFirst, func(c value.Collation) Accumulator { return &extreme{collation: c, side: -1} }),
	"max":   ofOneArgument(givesFirst, func(c value.Collation) Accumulator { return &extreme{collation: c, side: +1} }),

	"bit_and": bitAggregate(math.MaxUint64, and),
	"bit_or":  bitAggregate(0, or),
	"bit_xor": bitAggregate(0, xor),

	"variance":    spreadAggregate(spread{}),
	"var_pop":     spreadAggregate(spread{}),
	"var_samp":    spreadAggregate(spread{ofSample: true}),
	"std":         spreadAggregate(spread{root: true}),
	"stddev":      spreadAggregate(spread{root: true}),
	"stddev_pop":  spreadAggregate(spread{root: true}),
	"stddev_samp": spreadAggregate(spread{root: true, ofSample: true}),

	"group_concat": {MinArgs: 2, MaxArgs: Any, Result: givesString,
		New: func(value.Collation) Accumulator { return new(concatenation) }},
	"json_arrayagg": {MinArgs: 1, MaxArgs: 1, SeesNull: true, Result: givesJSON,
		New: func(value.Collation) Accumulator { return new(jsonCollection) }},
	"json_objectagg": {MinArgs: 2, MaxArgs: 2, SeesNull: true, Result: givesJSON,
		New: func(value.Collation) Accumulator { return new(jsonCollection) }},
}

func ofOneArgument(result resultRule, start func(value.Collation) Accumulator) *Aggregate {
	return &Aggregate{MinArgs: 1, MaxArgs: 1, Result: result, New: start}
}

type counter int64

func (n *counter) Add([]value.Value) error {
	*n++
	return nil
}

func (n *counter) Result() (value.Value, error) { return value.NewInt(int64(*n)), nil }

type extreme struct {
	best      value.Value
	collation value.Collation
	side      int // -1 for the least, +1 for the greatest
}

func (e *extreme) Add(args []value.Value) error {
	e.consider(args[0])
	return nil
}

func (e *extreme) consider(v value.Value) {
	if e.best.IsNull() || value.Compare(v, e.best, e.collation)*e.side > 0 {
		e.best = v
	}
}

func (e *extreme) Result() (value.Value, error) { return e.best, nil }

type bitFold struct {
	bits    uint64
	combine func(a, b uint64) uint64
}

func bitAggregate(empty uint64, combine func(a, b uint64) uint64) *Aggregate {
	return ofOneArgument(givesUnsigned, func(value.Collation) Accumulator { return &bitFold{empty, combine} })
}

func (f *bitFold) Add(args []value.Value) error {
	c := call{args: args}
	f.bits = f.combine(f.bits, c.bits(0))
	return c.err
}

func (f *bitFold) Result() (value.Value, error) { return value.NewUint(f.bits), nil }

type concatenation struct {
	text            []byte
	started, binary bool
}

func (g *concatenation) Add(args []value.Value) error {
	parts, separator := args[:len(args)-1], args[len(args)-1]
	if g.started {
		g.text = append(g.text, separator.String()...)
	}
	g.started = true
	for _, part := range parts {
		g.text, g.binary = append(g.text, part.String()...), g.binary || part.Kind() == value.Bytes
	}
	if len(g.text) > maxResult {
		return errTooLarge
	}
	return nil
}

func (g *concatenation) Result() (value.Value, error) {
	switch {
	case !g.started:
		return null, nil
	case g.binary:
		return value.NewBytes(string(g.text)), nil
	default:
		return value.NewText(string(g.text)), nil
	}
}
