package main

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// Mattn is left out, as it has FTS5 only under a build tag.
func TestTheDriversAgreeOnEverySearch(t *testing.T) {
	var report strings.Builder
	check.NoError(t, run(options{sales: 10_000, rounds: 1, effort: 0.2, drivers: "dbfind|modernc", search: true}, &report))
	for _, q := range searches() {
		check.Equal(t, strings.Count(report.String(), "| "+q.name+" |"), 1)
	}
}
