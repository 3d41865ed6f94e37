package codec

import "math"

// An HP 3000 real has a sign bit, 9 bits of exponent, and the fraction behind
// a hidden 1. All zero bits mean 0, so 2^-256 itself has no spelling.
const (
	hpExponentBits = 9
	hpBias         = 256
	hpLargest      = 0x1.fffffffffffffp255 // that a float64 holds too
)

// fromHPReal rounds an R4, whose fraction has two bits more than a float64's.
func fromHPReal(b string) float64 {
	bits, fractionBits := unsigned(b), 8*len(b)-1-hpExponentBits
	magnitude := bits &^ (1 << (8*len(b) - 1))
	if magnitude == 0 {
		return 0
	}
	hidden := uint64(1) << fractionBits
	f := math.Ldexp(float64(hidden|magnitude&(hidden-1)), int(magnitude>>fractionBits)-hpBias-fractionBits)
	f = min(f, hpLargest)
	if magnitude != bits {
		return -f
	}
	return f
}

// toHPReal rounds f to a real of 4 or 8 bytes. What is too small becomes 0.
func toHPReal(f float64, size int) (string, bool) {
	fractionBits := 8*size - 1 - hpExponentBits
	fraction, exponent := math.Frexp(math.Abs(f))
	biased := exponent - 1 + hpBias
	if f == 0 || biased < 0 {
		return bigEndian(0, size), true
	}
	if math.IsInf(f, 0) || biased >= 1<<hpExponentBits {
		return "", false
	}
	// A fraction that rounds up to 2 carries into the exponent, as it should.
	mantissa := uint64(math.RoundToEven(math.Ldexp(fraction, fractionBits+1)))
	bits, sign := uint64(biased)<<fractionBits+mantissa-1<<fractionBits, uint64(1)<<(8*size-1)
	if bits >= sign {
		return "", false
	}
	bits = max(bits, 1) // 2^-256 takes the spelling of its neighbour, not that of 0
	if f < 0 {
		bits |= sign
	}
	return bigEndian(bits, size), true
}
