// Command bench runs the same SQL on dbfind and on both SQLite drivers, and prints the times as Markdown.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"runtime/pprof"
	"slices"
)

type options struct {
	sales, rounds           int
	effort                  float64
	drivers, only, chart    string
	warm, footprint, search bool
}

func main() {
	var o options
	flag.IntVar(&o.sales, "sales", 1_000_000, "rows in the large set, a multiple of 2,000")
	flag.IntVar(&o.rounds, "rounds", 7, "turns that each driver has at each workload; the median counts")
	flag.Float64Var(&o.effort, "effort", 1, "factor on the operations in a turn")
	flag.StringVar(&o.drivers, "drivers", "", "run only the drivers that match this regular expression")
	flag.StringVar(&o.only, "only", "", "run only the load, and the workloads that match this regular expression")
	flag.StringVar(&o.chart, "chart", "", "draw the results into this SVG file")
	flag.BoolVar(&o.warm, "warm", false, "read every database's files into the system's cache before each query is timed")
	flag.BoolVar(&o.footprint, "footprint", false, "measure instead the import and the memory of the dbfind command; needs sqlite3")
	flag.BoolVar(&o.search, "search", false, "measure instead keyword search and conditions on two indexes; needs -tags sqlite_fts5")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this file")
	flag.Parse()
	if err := profiled(*profile, func() error { return run(o, os.Stdout) }); err != nil {
		log.Fatal(err)
	}
}

func profiled(path string, work func() error) error {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return cmp.Or(err, file.Close())
}

func newRace(o options) (*race, error) {
	drivers, badDrivers := regexp.Compile(o.drivers)
	only, badOnly := regexp.Compile(o.only)
	if err := cmp.Or(badDrivers, badOnly); err != nil {
		return nil, err
	}
	if o.sales < 2000 || o.sales%2000 != 0 || o.rounds < 1 {
		return nil, fmt.Errorf("-sales must be a multiple of 2,000 and -rounds at least 1, not %d and %d", o.sales, o.rounds)
	}
	chosen := slices.DeleteFunc(allContestants(), func(c *contestant) bool { return !drivers.MatchString(c.name) })
	return &race{data: data{o.sales}, contestants: chosen, rounds: o.rounds, effort: o.effort, only: only, warm: o.warm}, nil
}

func run(o options, out io.Writer) (err error) {
	r, err := newRace(o)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "dbfind-bench")
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, os.RemoveAll(folder)) }()
	if o.footprint {
		report, err := measureFootprint(r.data, folder, slices.ContainsFunc(r.contestants, func(c *contestant) bool { return !c.ours }))
		_, unwritten := io.WriteString(out, report)
		return cmp.Or(err, unwritten)
	}
	for _, c := range r.contestants {
		if err := c.open(folder); err != nil {
			return c.blame(err)
		}
	}
	if o.search {
		report, err := r.runSearches()
		_, unwritten := io.WriteString(out, report)
		return cmp.Or(err, unwritten)
	}
	results, err := r.runAll()
	if err != nil {
		return err
	}
	report := r.table("Straight after the load", results)
	if o.chart != "" {
		if err := os.WriteFile(o.chart, []byte(r.chart(results)), 0o644); err != nil {
			return err
		}
	}
	if results, err = r.readAll(true); err != nil {
		return err
	}
	sizes, err := r.closeAll()
	_, unwritten := io.WriteString(out, report+r.table("Beside a writer", results)+sizes)
	return cmp.Or(err, unwritten)
}

func (r *race) closeAll() (report string, _ error) {
	for _, c := range r.contestants {
		bytes, err := c.close()
		if err != nil {
			return report, c.blame(err)
		}
		report += fmt.Sprintf("%s takes %s MB on disk.\n", c.name, rounded(float64(bytes)/1e6))
	}
	return report, nil
}

func (r *race) runAll() ([]result, error) {
	loaded, err := r.load()
	if err != nil {
		return nil, err
	}
	results, err := r.readAll(false)
	results = append(results, loaded)
	for _, w := range []struct {
		name    string
		target  float64
		writers int
	}{{"Durable inserts, one writer", 1.5, 1}, {"Durable inserts, 16 writers", 8, manyWriters}} {
		if err == nil && r.only.MatchString(w.name) {
			var one result
			one, err = r.insertSingly(w.name, w.target, w.writers)
			results = append(results, one)
		}
	}
	return results, err
}
