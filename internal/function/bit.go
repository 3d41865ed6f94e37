package function

import (
	"math/bits"

	"github.com/dbfind/dbfind/internal/value"
)

var bitFunctions = family{
	"&":         bitOperator(and),
	"|":         bitOperator(or),
	"^":         bitOperator(xor),
	"<<":        bitOperator(func(a, b uint64) uint64 { return a << b }),
	">>":        bitOperator(func(a, b uint64) uint64 { return a >> b }),
	"~":         define(1, 1, givesUnsigned, func(c *call) value.Value { return value.NewUint(^c.bits(0)) }),
	"bit_count": define(1, 1, givesInt, func(c *call) value.Value { return integer(bits.OnesCount64(c.bits(0))) }),
	"xor":       define(2, 2, givesInt, logicalXor),
}

func and(a, b uint64) uint64 { return a & b }

func or(a, b uint64) uint64 { return a | b }

func xor(a, b uint64) uint64 { return a ^ b }

func bitOperator(apply func(a, b uint64) uint64) *Scalar {
	return define(2, 2, givesUnsigned, func(c *call) value.Value { return value.NewUint(apply(c.bits(0), c.bits(1))) })
}

func logicalXor(c *call) value.Value {
	return value.NewBool((c.number(0).Sign() != 0) != (c.number(1).Sign() != 0))
}
