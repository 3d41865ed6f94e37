package index

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/store"
)

const (
	// A seek costs about as much as this many steps, so a short run of misses is walked.
	missesBeforeSeek = 4
	// A run of misses returns nothing to the caller, so the cursor itself watches the context.
	keysBetweenChecks = 4096
)

// Cursor walks the entries of a Search in one direction.
type Cursor struct {
	Visited int64 // keys looked at, over every use of the cursor

	search    *Search
	view      *store.View
	space     store.Space
	direction store.Direction
	ctx       context.Context

	ranges  []store.Range // not yet begun
	current store.Range
	entries store.Iterator
	inRange bool
	text    []byte
	err     error
}

// Open places the cursor before the first entry in direction d.
func (c *Cursor) Open(ctx context.Context, s *Search, view *store.View, space store.Space, d store.Direction) {
	c.search, c.view, c.space, c.direction, c.ctx = s, view, space, d, ctx
	c.ranges, c.inRange, c.err = s.ranges, false, nil
}

// Next returns the next entry, which is valid until the next call, or nil at
// the end or after an error. Close tells which.
func (c *Cursor) Next() []byte {
	for misses := 0; c.err == nil && (c.inRange || c.nextRange()); {
		entry := c.entries.Next()
		if entry == nil {
			c.leave()
			continue
		}
		if c.Visited++; len(c.search.tests) == 0 {
			return entry
		}
		failed := c.search.failedTest(entry, &c.text)
		if failed == nil {
			return entry
		}
		// A seek to the next prefix lands on its first key, from which one more leads to the match.
		if misses++; misses%missesBeforeSeek == 0 || misses%missesBeforeSeek == 1 && misses > 1 {
			c.seekPast(entry, failed)
		}
		if misses%keysBetweenChecks == 0 {
			c.err = cmp.Or(c.err, c.ctx.Err())
		}
	}
	return nil
}

func (c *Cursor) nextRange() bool {
	switch last := len(c.ranges) - 1; {
	case last < 0:
		return false
	case c.direction == store.Forward:
		c.enter(c.ranges[0])
		c.ranges = c.ranges[1:]
	default:
		c.enter(c.ranges[last])
		c.ranges = c.ranges[:last]
	}
	return c.err == nil
}

func (c *Cursor) enter(r store.Range) {
	c.current, c.inRange = r, true
	c.entries.Open(c.view, c.space, r, c.direction)
}

func (c *Cursor) leave() {
	if c.inRange && c.err == nil {
		c.err = c.entries.Err()
	}
	c.inRange = false
}

func (c *Cursor) seekPast(entry []byte, failed *test) {
	ahead, ok := failed.skip(c.text, c.direction)
	if !ok || ahead.Contains(string(entry)) {
		return
	}
	if c.current, ok = intersect(c.current, ahead); ok {
		c.entries.Narrow(c.current)
	} else {
		c.leave()
	}
}

// Close ends the walk, and returns the error that cut it short, if any.
func (c *Cursor) Close() error {
	c.leave()
	c.ranges = nil
	return c.err
}
