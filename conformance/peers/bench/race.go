package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

const manyWriters = 16

// race is one run of the benchmark.
type race struct {
	data
	contestants []*contestant
	rounds      int
	effort      float64 // scales the repeats of each round
	only        *regexp.Regexp
	warm        bool
	inserted    int // sales past the sample
}

// result is the median time of one operation, for each contestant.
type result struct {
	workload string
	target   float64
	times    []time.Duration
}

func (r *race) repeats(usual int) int { return max(1, int(float64(usual)*r.effort)) }

// measure lets the contestants take turns, a different one first in each round.
func (r *race) measure(workload string, target float64, repeats int, turn func(contestant, round int) (time.Duration, error)) (result, error) {
	taken := make([][]time.Duration, len(r.contestants))
	for round := range r.rounds {
		for i := range r.contestants {
			i = (i + round) % len(r.contestants)
			took, err := turn(i, round)
			if err != nil {
				return result{}, fmt.Errorf("%s: %w", workload, r.contestants[i].blame(err))
			}
			taken[i] = append(taken[i], took/time.Duration(repeats))
		}
	}
	medians := result{workload: workload, target: target}
	for _, times := range taken {
		slices.Sort(times)
		medians.times = append(medians.times, times[len(times)/2])
	}
	return medians, nil
}

func (r *race) load() (result, error) {
	loaded := result{workload: "Load, 10,000 rows a transaction", target: 3}
	for _, c := range r.contestants {
		took, err := c.load(r.data)
		if err != nil {
			return loaded, c.blame(err)
		}
		loaded.times = append(loaded.times, took/time.Duration(r.sales))
	}
	return loaded, nil
}

// readAll times each query, and then sees that the contestants agree on its rows.
func (r *race) readAll(besideWriter bool) (results []result, err error) {
	for _, q := range queries(r.data) {
		if r.only.MatchString(q.name) && err == nil {
			var one result
			one, err = r.read(&q, besideWriter)
			results = append(results, one)
		}
	}
	return results, err
}

func (r *race) read(q *query, besideWriter bool) (result, error) {
	random, repeats := rand.New(rand.NewPCG(uint64(len(q.name)), uint64(r.inserted))), r.repeats(q.repeats)
	args := make([][]any, r.rounds*repeats)
	for i := range args {
		args[i] = q.args(random)
	}
	readers := make([]*reader, len(r.contestants))
	for i, c := range r.contestants {
		var err error
		if readers[i], err = newReader(q.on(c), c.db); err == nil && r.warm {
			err = c.warm()
		}
		if err != nil {
			return result{}, c.blame(err)
		}
	}
	timed, err := r.measure(q.name, q.target, repeats, func(i, round int) (_ time.Duration, err error) {
		if besideWriter {
			stop := r.keepWriting(r.contestants[i])
			defer func() { err = cmp.Or(err, stop()) }()
		}
		start := time.Now()
		for _, one := range args[round*repeats:][:repeats] {
			err = cmp.Or(err, readers[i].read(one, func() {}))
		}
		return time.Since(start), err
	})
	if err != nil {
		return timed, err
	}
	return timed, r.compare(readers, args[:repeats])
}

func (r *race) compare(readers []*reader, args [][]any) error {
	var first uint64
	for i, reader := range readers {
		sum, err := reader.digest(args)
		if first = cmp.Or(first, sum); err == nil && (sum != first || sum == 0) {
			err = errors.New("the rows are none, or not those of " + r.contestants[0].name)
		}
		if err = cmp.Or(err, reader.statement.Close()); err != nil {
			return fmt.Errorf("%s: %w", reader.name, r.contestants[i].blame(err))
		}
	}
	return nil
}

// insertSingly commits each row by itself. SQLite's writers share one connection,
// which is faster than having them wait for its lock.
func (r *race) insertSingly(workload string, target float64, writers int) (result, error) {
	repeats, first := r.repeats(1600), r.sales+r.inserted
	r.inserted += r.rounds * repeats
	return r.measure(workload, target, repeats, func(i, round int) (time.Duration, error) {
		c, rows := r.contestants[i], make([][]any, repeats)
		for n := range rows {
			rows[n] = r.sale(first + round*repeats + n)
		}
		if !c.ours {
			c.db.SetMaxOpenConns(1)
			defer c.db.SetMaxIdleConns(manyWriters)
			defer c.db.SetMaxOpenConns(0)
		}
		insert, err := c.db.Prepare(insertSale)
		if err != nil {
			return 0, err
		}
		var group sync.WaitGroup
		var taken atomic.Int64
		errs, start := make([]error, writers), time.Now()
		for w := range writers {
			group.Go(func() {
				for n := taken.Add(1); n <= int64(repeats) && errs[w] == nil; n = taken.Add(1) {
					_, errs[w] = insert.Exec(rows[n-1]...)
				}
			})
		}
		group.Wait()
		return time.Since(start), errors.Join(cmp.Or(errs...), insert.Close())
	})
}
