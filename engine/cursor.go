package engine

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// Cursor moves through a set in the order of an index, and equal keys by
// record number. It sees the database as it was when it was opened, so it needs
// no lock, and neither misses nor repeats a record whoever writes.
//
// A move reports whether it reached a record; if not, the cursor stays where it
// was, and [Cursor.Err] tells an error from the end.
type Cursor struct {
	base   *Base
	ctx    context.Context
	index  *index.Index
	walk   *walk // nil once closed
	list   itemList
	record string
	exact  bool
	err    error
}

// Cursor opens a cursor on an index of a set, or on a key or search item that
// has a B-tree. It is on no record yet. The caller closes it.
func (b *Base) Cursor(ctx context.Context, set, indexName string) (*Cursor, error) {
	c := &Cursor{base: b, ctx: ctx}
	err := b.withWalk(set, func(tx *core.Tx, s *core.Set) (_ *walk, err error) {
		if c.index, err = b.orderedIndex(tx.Catalog(), s, indexName); err == nil {
			c.walk = b.newWalk(tx, s, s.TreeFor(c.index), c.index.All())
		}
		return c.walk, err
	})
	if err != nil {
		return nil, err
	}
	if b.cursors == nil {
		b.cursors = map[*Cursor]bool{}
	}
	b.cursors[c] = true
	return c, nil
}

func (b *Base) orderedIndex(c *core.Catalog, set *core.Set, name string) (*index.Index, error) {
	x, err := b.indexNamed(c, set, name, 21)
	if err == nil && x.Keywords != nil {
		return nil, dberr.In(badMode("the keyword index %s gives records no order; search it with DBFIND mode 12", x.Name), set.Table, x.Name)
	}
	if err == nil && x.Kind != index.IndexItem && !x.BTree {
		err = dberr.In(dberr.Image(NoBTree, dberr.BadArgument, "%s has no B-tree; add one to its master with SetBTree", x.Name), set.Table, x.Name)
	}
	return x, err
}

// Close ends the cursor.
func (c *Cursor) Close() error {
	w := c.walk
	c.walk, c.record = nil, ""
	delete(c.base.cursors, c)
	return w.close()
}

// Err returns the error of the last move, if it had one.
func (c *Cursor) Err() error { return c.err }

func (c *Cursor) check() error {
	if c.walk == nil {
		return dberr.New(dberr.Closed, "the cursor is closed; open another")
	}
	return c.ctx.Err()
}

// move goes to the entry that find returns, unless that is "".
func (c *Cursor) move(find func() (string, error)) bool {
	if c.exact, c.err = false, c.check(); c.err != nil {
		return false
	}
	var entry, record string
	if entry, c.err = find(); entry != "" && c.err == nil {
		record, c.err = c.walk.tx.Record(c.walk.set, core.NumberOf(entry))
	}
	if record == "" {
		c.walk.moveTo(c.walk.at)
		return false
	}
	c.walk.at, c.record = entry, record
	return true
}

// jump returns the first or last entry of a search, and stops the stream that was moving.
func (c *Cursor) jump(search index.Search, last bool) (string, error) {
	c.walk.moveTo(c.walk.at)
	return c.walk.end(c.ctx, search, last)
}

// First moves to the lowest key.
func (c *Cursor) First() bool {
	return c.move(func() (string, error) { return c.jump(c.index.All(), false) })
}

// Last moves to the highest key.
func (c *Cursor) Last() bool {
	return c.move(func() (string, error) { return c.jump(c.index.All(), true) })
}

// Next moves to the next record, or on a new cursor to the first.
func (c *Cursor) Next() bool {
	return c.move(func() (string, error) { return c.walk.next(c.ctx, heading{}) })
}

// Previous moves to the record before, or on a new cursor to the last.
func (c *Cursor) Previous() bool {
	return c.move(func() (string, error) { return c.walk.next(c.ctx, heading{backward: true}) })
}

// Seek moves to the first record with a key, given as one value for each
// leading segment. Failing that, it moves to the first whose text starts with
// the last value, or else to the next in order. [Cursor.Exact] tells which.
func (c *Cursor) Seek(key ...any) bool {
	return c.move(func() (string, error) { return c.seek(key) })
}

// Exact reports whether the last move was a Seek that found its very key.
func (c *Cursor) Exact() bool { return c.exact }

func (c *Cursor) seek(key []any) (string, error) {
	compile := func(op index.Operator) (index.Search, error) {
		return c.base.compile(c.walk.tx.Catalog(), c.walk.set, c.index, 24, Compare(op, key))
	}
	search, err := compile(index.Equal)
	if err != nil {
		return "", err
	}
	entry, err := c.jump(search, false)
	if c.exact = entry != ""; c.exact || err != nil {
		return entry, err
	}
	if last := &c.index.Segments[len(key)-1]; last.IsText() && !last.RightJustified {
		if search, err = compile(index.PartialKey); err != nil {
			return "", err
		}
	}
	return c.jump(search.Onward(), false)
}

// Record returns the number of the record that the cursor is on, or 0. DBGET 4 takes it, for a change.
func (c *Cursor) Record() uint64 {
	if c.record == "" {
		return 0
	}
	return core.NumberOf(c.walk.at)
}

// Get reads the record that the cursor is on. List and buffer are as in [Base.DBGet].
func (c *Cursor) Get(list string, buffer any) error {
	if err := c.check(); err != nil {
		return err
	}
	if c.record == "" {
		return missed(NoEntry, c.walk.set)
	}
	items, err := c.base.bind(c.walk.tx.Catalog(), c.walk.set, &c.list, list, buffer, true)
	if err == nil {
		_, err = items.receive(c.record)
	}
	return err
}

// Use switches to another index of the set, and stays on the record. If that
// index leaves the record out, the condition is NoEntry and nothing changes.
func (c *Cursor) Use(indexName string) error {
	if err := c.check(); err != nil {
		return err
	}
	old := c.walk
	x, err := c.base.orderedIndex(old.tx.Catalog(), old.set, indexName)
	if err != nil {
		return err
	}
	w := c.base.newWalk(old.tx, old.set, old.set.TreeFor(x), x.All())
	if c.record != "" {
		if w.moveTo(w.tx.EntryOf(w.tree, c.record, c.Record()).Text); w.at == "" {
			return missed(NoEntry, w.set)
		}
	}
	c.index, c.walk = x, w
	return old.stream.Stop()
}

// Count returns how many keys the index has, duplicates included. It adds up stored counts.
func (c *Cursor) Count() (int64, error) {
	if err := c.check(); err != nil {
		return 0, err
	}
	return c.walk.search.Extent(c.walk.tx.View, c.walk.tree.Space)
}
