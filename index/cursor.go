package index

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/store"
)

const (
	// A seek costs about as much as this many steps, so a short run of misses is walked.
	missesBeforeSeek = 8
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
	entries *store.Iterator
	text    []byte
	err     error
}

// Open places the cursor before the first entry in direction d.
func (c *Cursor) Open(ctx context.Context, s *Search, view *store.View, space store.Space, d store.Direction) {
	*c = Cursor{
		Visited: c.Visited, text: c.text,
		search: s, view: view, space: space, direction: d, ctx: ctx, ranges: s.ranges,
	}
}

// Next returns the next entry, which is valid until the next call, or nil at
// the end or after an error. Close tells which.
func (c *Cursor) Next() []byte {
	for misses := 0; c.err == nil && (c.entries != nil || c.nextRange()); {
		entry := c.entries.Next()
		if entry == nil {
			c.leave()
			continue
		}
		c.Visited++
		failed := c.search.failedTest(entry, &c.text)
		if failed == nil {
			return entry
		}
		if misses++; misses%missesBeforeSeek == 0 {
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
	c.current = r
	c.entries, c.err = c.view.Entries(c.space, r, c.direction)
}

func (c *Cursor) leave() {
	if c.entries != nil {
		c.err = cmp.Or(c.err, c.entries.Close())
		c.entries = nil
	}
}

func (c *Cursor) seekPast(entry []byte, failed *test) {
	ahead, ok := failed.skip(string(c.text), c.direction)
	if !ok || ahead.Contains(string(entry)) {
		return
	}
	c.leave()
	if rest, ok := intersect(c.current, ahead); ok && c.err == nil {
		c.enter(rest)
	}
}

// Close ends the walk, and returns the error that cut it short, if any.
func (c *Cursor) Close() error {
	c.leave()
	c.ranges = nil
	return c.err
}
