package store

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// readPages asks for pages as a reader does, and returns how many were cached.
func readPages(c *cache, from, to uint64) (hits uint64) {
	contents := page(strings.Repeat("x", 2000))
	for number := from; number < to; number++ {
		if key := (cacheKey{recordSpace, number}); c.get(key) != nil {
			hits++
		} else if c.admits(key) {
			c.offerPage(key, contents, 0)
		}
	}
	return hits
}

func TestAFullCacheOutlastsScansAndTakesANewWorkingSet(t *testing.T) {
	const fit = 500
	c := newCache(fit * (2000 + cachedOverhead))
	readPages(c, 0, fit)
	kept := readPages(c, 0, fit)
	for range 3 {
		readPages(c, 1000, 1000+10*fit)
	}
	check.Equal(t, kept > fit*9/10 && readPages(c, 0, fit) >= kept, true)

	for range 30 {
		readPages(c, 10_000, 10_000+fit/2)
	}
	check.Equal(t, readPages(c, 10_000, 10_000+fit/2), fit/2)
}
