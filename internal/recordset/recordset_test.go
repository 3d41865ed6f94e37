package recordset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

type model = map[uint64]bool

// some returns a set of numbers that are dense or sparse, ascending or not, and perhaps beyond 32 bits.
func some(r *rand.Rand) (*Set, model) {
	var b Builder
	numbers, width := make([]uint64, r.IntN(1<<(2+r.IntN(13)))), uint64(1)<<[]int{10, 17, 21, 34}[r.IntN(4)]
	for i := range numbers {
		numbers[i] = 1 + r.Uint64N(width)
	}
	if r.IntN(2) == 0 {
		slices.Sort(numbers)
	}
	m := model{}
	for _, number := range numbers {
		b.Add(number)
		m[number] = true
	}
	return b.Set(), m
}

func agrees(t *testing.T, s *Set, m model, test func(uint64) bool) {
	t.Helper()
	want := slices.DeleteFunc(slices.Sorted(maps.Keys(m)), func(n uint64) bool { return !test(n) })
	check.Equal(t, s.Len(), int64(len(want)))
	var all []uint64
	for batches, batch := s.Batches(100), []uint64{0}; len(batch) > 0; all = append(all, batch...) {
		batch = batches()
	}
	check.Slice(t, all, want)
	want = slices.Concat([]uint64{0}, want, []uint64{0})
	next := s.Walk()
	for i, number := range want[1:] {
		if check.Equal(t, next(), number); i%64 == 0 || number == 0 {
			check.Equal(t, [2]uint64{s.Beyond(want[i], false), s.Beyond(number, true)}, [2]uint64{number, want[i]})
			check.Equal(t, s.Has(number), number != 0)
		}
	}
}

func TestSetsFollowTheModel(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		a, inA := some(r)
		b, inB := some(r)
		all := maps.Clone(inA)
		maps.Copy(all, inB)
		var union Builder
		union.AddAll(a)
		union.AddAll(b)
		agrees(t, union.Set(), all, func(uint64) bool { return true })
		agrees(t, a.With(b), all, func(uint64) bool { return true })
		agrees(t, a.Among(b), all, func(n uint64) bool { return inA[n] && inB[n] })
		agrees(t, a.Without(b), all, func(n uint64) bool { return !inB[n] })
		agrees(t, a, all, func(n uint64) bool { return inA[n] })
	}
}
