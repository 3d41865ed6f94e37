package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestTheDriversAgreeOnEveryWorkload(t *testing.T) {
	var report strings.Builder
	chart := filepath.Join(t.TempDir(), "chart.svg")
	check.NoError(t, run(options{sales: 2000, rounds: 1, effort: 0.01, chart: chart, warm: true}, &report))
	for _, q := range queries(data{2000}) {
		check.Equal(t, strings.Count(report.String(), "| "+q.name+" |"), 2)
	}
	check.NoError(t, xml.Unmarshal(check.Must(os.ReadFile(chart)), new(struct{})))
}

func TestEachIndexedValueHasItsShareOfRows(t *testing.T) {
	d := data{20_000}
	for column, share := range map[int]int{1: salesPerCustomer, 2: salesPerProduct, 3: salesPerDay} {
		rows := map[any]int{}
		for n := range d.sales {
			rows[d.sale(n)[column]]++
		}
		for _, count := range rows {
			check.Equal(t, count, share)
		}
	}
}
