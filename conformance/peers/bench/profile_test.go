package main

import (
	"math/rand/v2"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// BenchmarkQueries runs dbfind alone, for profiles and counts of allocations.
func BenchmarkQueries(b *testing.B) {
	d, c := data{200_000}, allContestants()[0]
	check.NoError(b, c.open(b.TempDir()))
	check.Must(c.load(d))
	for _, q := range queries(d) {
		b.Run(q.name, func(b *testing.B) {
			r, random := check.Must(newReader(&q, c.db)), rand.New(rand.NewPCG(1, 1))
			args := make([][]any, 256)
			for i := range args {
				args[i] = q.args(random)
			}
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				check.NoError(b, r.read(args[i%len(args)], func() {}))
			}
		})
	}
	check.Must(c.close())
}
