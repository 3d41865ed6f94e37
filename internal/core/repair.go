package core

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Repair is Check, and then derives anew from the records what is unsound.
func (tx *Tx) Repair(ctx context.Context) ([]Fault, error) {
	c, err := tx.check(ctx)
	found := c.problems
	if err != nil || !slices.ContainsFunc(found, func(p Fault) bool { return p.Repairable }) {
		return found, err
	}
	return found, contained(func() error { return c.repair(tx) })
}

func (c *checker) repair(tx *Tx) error {
	old := tx.catalog
	if err := c.renewSpaces(tx); err != nil {
		return err
	}
	for i, set := range tx.catalog.Sets {
		fresh := slices.DeleteFunc(slices.Clone(set.allTrees), func(t *Tree) bool { return old.Sets[i].HasSpace(t.Space) })
		if len(fresh) > 0 || c.unsound[set.Space] {
			if err := c.rebuild(tx, set, fresh); err != nil {
				return err
			}
		}
	}
	for _, set := range tx.catalog.Sets {
		if set.Kind == schema.Automatic {
			if err := c.rederive(tx, set); err != nil {
				return err
			}
		}
	}
	tx.dropUnused(old)
	for _, space := range c.abandoned {
		tx.Writer.Drop(space)
	}
	return nil
}

// renewSpaces gives each unsound tree an empty space, so that nothing of the old one is read again.
func (c *checker) renewSpaces(tx *Tx) (err error) {
	stored := storedCatalog{NextSpace: tx.catalog.Stored.NextSpace, Sets: maps.Clone(tx.catalog.Stored.Sets)}
	if stored.Schema, err = tx.catalog.Draft(); err != nil {
		return err
	}
	for _, space := range c.abandoned {
		if space < math.MaxInt32 { // else passing it would leave too few
			stored.NextSpace = max(stored.NextSpace, space+1)
		}
	}
	for id, set := range stored.Sets {
		set.Trees = maps.Clone(set.Trees)
		maps.DeleteFunc(set.Trees, func(_ string, space store.Space) bool { return c.unsound[space] })
		stored.Sets[id] = set
	}
	next, err := newCatalog(stored, tx.db.Files.Name)
	if err != nil {
		return err
	}
	return tx.storeCatalog(next)
}

// rebuild counts a set, and fills some empty trees. Records that share a unique key both get their entries.
func (c *checker) rebuild(tx *Tx, set *Set, fresh []*Tree) error {
	tally, _ := tx.tallyOrNone(set)
	tally.Entries = 0
	err := tx.Each(c.ctx, set, func(number uint64, record string) error {
		ok := set.isWellFormed(record)
		if tally.count(set, number, record, ok); !ok {
			if set.Kind == schema.Automatic {
				tally.Entries--
				tx.Writer.SetRecord(set.Space, number, "")
			}
			return nil
		}
		for _, t := range fresh {
			for _, e := range tx.DueEntries(t, record, number) {
				tx.Writer.AddEntry(t.Space, e.Text)
			}
			if t.watchesBytes && set.hasMultiByte(t, record) {
				tx.Writer.SetRecord(FactSpace, uint64(t.Space), multiByteFlag)
			}
		}
		return nil
	})
	tx.SetTally(set, tally)
	return err
}

// rederive leaves an automatic master with one entry for each key that has a chain.
func (c *checker) rederive(tx *Tx, master *Set) error {
	for _, p := range master.ToDetails {
		if err := c.eachWellFormed(tx, p.Detail, func(_ uint64, record string) error { return tx.joinChain(p, record) }); err != nil {
			return err
		}
	}
	return tx.Each(c.ctx, master, func(number uint64, record string) error {
		key := tx.KeyOf(master.KeyTree(), record)
		switch first, err := tx.firstWith(master.KeyTree(), key); {
		case err != nil:
			return err
		case first != number:
			return tx.Remove(master, number, record)
		default:
			return tx.dropIfChainless(master, key)
		}
	})
}
