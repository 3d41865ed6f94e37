package core

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// DueEntries returns what a tree must hold for a record. Check and Repair know nothing else of its kind.
func (tx *Tx) DueEntries(t *Tree, record string, number uint64) []Entry {
	if t.words != nil {
		return t.words.entriesOf(record, number)
	}
	if e := tx.EntryOf(t, record, number); e.Text != "" {
		return []Entry{e}
	}
	return nil
}

// treeDigest stands for some entries in any order. So one read of the records and one of
// each tree show that they agree, where a lookup for each entry would jump about the disk.
type treeDigest struct {
	count     int64
	sum       uint64
	multiByte bool
}

var digestSeed = maphash.MakeSeed()

func (d *treeDigest) add(entry []byte) {
	d.count, d.sum = d.count+1, d.sum+maphash.Bytes(digestSeed, entry)
}

func (c *checker) checkTree(set *Set, t *Tree, due treeDigest) error {
	place, before := Fault{Set: set.Table, Index: t.Name, Repairable: true}, len(c.problems)
	var duplicates culprits
	err := contained(func() error {
		held, err := c.readTree(set, t, &duplicates)
		if err == nil && (held.count != due.count || held.sum != due.sum) {
			err = c.nameDifferences(set, t, place)
		}
		return err
	})
	if c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	if err != nil {
		c.report(place, "it cannot be read: %s", messageOf(err))
	}
	flags, err := c.View.Record(FactSpace, uint64(t.Space))
	if due.multiByte && flags != multiByteFlag {
		c.report(place, "it is not marked as holding characters of several bytes")
	}
	if c.unsound[t.Space] = len(c.problems) > before; !c.unsound[t.Space] {
		place.Repairable = set.Kind == schema.Automatic
		c.reportAll(place, duplicates, "an earlier record has the same unique key")
	}
	return err
}

func (c *checker) eachEntry(t *Tree, visit func(entry []byte) error) error {
	var it store.Iterator
	it.Open(c.View, t.Space, store.Range{}, store.Forward)
	for entry := it.Next(); entry != nil; entry = it.Next() {
		if err := cmp.Or(c.ctx.Err(), visit(entry)); err != nil {
			return err
		}
	}
	return it.Err()
}

// readTree digests the entries, and tests what a search relies on: their order, and the stored counts.
func (c *checker) readTree(set *Set, t *Tree, duplicates *culprits) (held treeDigest, err error) {
	var previous []byte
	err = c.eachEntry(t, func(entry []byte) error {
		if bytes.Compare(previous, entry) >= 0 {
			return dberr.New(dberr.Storage, "its entries are out of order")
		}
		if t.Unique && previous != nil && bytes.Equal(recordnumber.Trim(previous), recordnumber.Trim(entry)) {
			number := recordnumber.Of(entry)
			record, err := c.Record(set, number)
			if err != nil {
				return err
			}
			if set.isWellFormed(record) && !c.EntryOf(t, record, number).hasNull {
				duplicates.add(number)
			}
		}
		held.add(entry)
		previous = append(previous[:0], entry...)
		return nil
	})
	if err != nil {
		return held, err
	}
	counted, err := c.View.Count(t.Space, store.Range{})
	if err == nil && counted != held.count {
		err = dberr.New(dberr.Storage, "its count of entries is %d, and it has %d", counted, held.count)
	}
	return held, err
}

func (c *checker) nameDifferences(set *Set, t *Tree, place Fault) error {
	var missing, stray culprits
	err := c.Each(c.ctx, set, func(number uint64, record string) error {
		if !set.isWellFormed(record) {
			return nil
		}
		for _, e := range c.DueEntries(t, record, number) {
			if found, err := c.View.First(t.Space, store.Prefixed(e.Text), store.Forward); found != e.Text {
				missing.add(number)
				return err
			}
		}
		return nil
	})
	c.reportAll(place, missing, "an entry is missing")
	err = cmp.Or(err, c.eachEntry(t, func(held []byte) error {
		number := recordnumber.Of(held)
		record, err := c.Record(set, number)
		isHeld := func(e Entry) bool { return e.Text == string(held) }
		if !set.isWellFormed(record) || !slices.ContainsFunc(c.DueEntries(t, record, number), isHeld) {
			stray.add(number)
		}
		return err
	}))
	c.reportAll(place, stray, "an entry leads to a record that is absent or has another key")
	return err
}
