package main

import (
	"math/rand/v2"
	"strconv"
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

func BenchmarkInserts(b *testing.B) {
	for _, c := range allContestants()[:2] {
		r := &race{data: data{1_000_000}, contestants: []*contestant{c}, rounds: 1, effort: 1}
		b.Run(c.name, func(b *testing.B) {
			check.NoError(b, c.open(b.TempDir()))
			check.Must(r.load())
			for _, writers := range []int{1, manyWriters} {
				b.Run(strconv.Itoa(writers), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						b.ReportMetric(float64(check.Must(r.insertSingly("", 0, writers)).times[0]), "ns/insert")
					}
				})
			}
			check.Must(c.close())
		})
	}
}
