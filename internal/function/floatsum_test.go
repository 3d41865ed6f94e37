package function

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestASumOfFloatsIsRoundedOnceInAnyOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		terms, exact, spread := make([]float64, 1+r.IntN(30)), new(big.Rat), 1<<r.IntN(11)
		for i := range terms {
			terms[i] = math.Ldexp(r.NormFloat64(), r.IntN(spread)-spread/2)
			exact.Add(exact, new(big.Rat).SetFloat64(terms[i]))
		}
		want, _ := exact.Float64()
		for range 3 {
			var s floatSum
			r.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
			for _, term := range terms {
				check.Equal(t, s.add(term), true)
			}
			check.Equal(t, s.total(), want)
		}
	}
}
