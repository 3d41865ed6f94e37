package function

import (
	"math"
	"math/big"
)

// floatSum adds floats without rounding, so that its total is the same in whatever order an index yields them.
// It is Shewchuk's expansion: a few floats, from the smallest up, whose bits do not overlap.
type floatSum []float64

// add reports false if the total leaves the range of floats.
func (s *floatSum) add(x float64) bool {
	kept := (*s)[:0]
	for _, part := range *s {
		rounded := x + part
		ofPart := rounded - x
		if lost := x - (rounded - ofPart) + (part - ofPart); lost != 0 {
			kept = append(kept, lost)
		}
		x = rounded
	}
	*s = append(kept, x)
	return math.Abs(x) <= math.MaxFloat64
}

// total rounds once.
func (s floatSum) total() (total float64) {
	if len(s) <= 2 {
		for _, part := range s {
			total += part
		}
		return total
	}
	const bitsOfAllFloats = 2100
	exact := new(big.Float).SetPrec(bitsOfAllFloats)
	for _, part := range s {
		exact.Add(exact, big.NewFloat(part))
	}
	total, _ = exact.Float64()
	return total
}
