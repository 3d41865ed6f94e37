package engine

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Repair is [Base.Check], and then derives anew from the records what is unsound: indexes,
// chains, counts and automatic masters. It returns the problems that it found; a further
// Check shows what is left. It is one transaction, and changes no record that a user wrote.
func (b *Base) Repair(ctx context.Context) (found []Problem, err error) {
	if err := b.checkCreator("repair"); err != nil {
		return nil, err
	}
	if b.tx != nil {
		return nil, dberr.New(dberr.TransactionState, "a repair is a transaction of its own; end the open one first")
	}
	err = b.asCreator(ctx, func(tx *Tx) error {
		c, err := tx.check(ctx)
		if found = c.problems; err != nil || !slices.ContainsFunc(found, func(p Problem) bool { return p.Repairable }) {
			return err
		}
		return contained(func() error { return c.repair(tx) })
	})
	if err != nil {
		return nil, err
	}
	return found, nil
}

func (c *checker) repair(tx *Tx) error {
	old := tx.catalog
	if err := c.renewSpaces(tx); err != nil {
		return err
	}
	for i, set := range tx.catalog.Sets {
		fresh := slices.DeleteFunc(slices.Clone(set.allTrees), func(t *tree) bool { return old.Sets[i].hasSpace(t.space) })
		if len(fresh) > 0 || c.unsound[set.space] {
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
		tx.writer.Drop(space)
	}
	return nil
}

// renewSpaces gives each unsound tree an empty space, so that nothing of the old one is read again.
func (c *checker) renewSpaces(tx *Tx) (err error) {
	stored := storedCatalog{NextSpace: tx.catalog.stored.NextSpace, Sets: maps.Clone(tx.catalog.stored.Sets)}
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
	next, err := newCatalog(stored, tx.db.folder.name)
	if err != nil {
		return err
	}
	return tx.storeCatalog(next)
}

// rebuild counts a set, and fills some empty trees. Records that share a unique key both get their entries.
func (c *checker) rebuild(tx *Tx, set *Set, fresh []*tree) error {
	tally, _ := tx.tallyOrNone(set)
	tally.Entries = 0
	err := tx.each(c.ctx, set, func(number uint64, record string) error {
		ok := set.isWellFormed(record)
		if tally.count(set, number, record, ok); !ok {
			if set.Kind == schema.Automatic {
				tally.Entries--
				tx.writer.SetRecord(set.space, number, "")
			}
			return nil
		}
		for _, t := range fresh {
			for _, e := range tx.dueEntries(t, record, number) {
				tx.writer.AddEntry(t.space, e.text)
			}
			if t.watchesBytes && set.hasMultiByte(t, record) {
				tx.writer.SetRecord(factSpace, uint64(t.space), multiByteFlag)
			}
		}
		return nil
	})
	tx.setTally(set, tally)
	return err
}

// rederive leaves an automatic master with one entry for each key that has a chain.
func (c *checker) rederive(tx *Tx, master *Set) error {
	for _, p := range master.details {
		if err := c.eachWellFormed(tx, p.detail, func(_ uint64, record string) error { return tx.joinChain(p, record) }); err != nil {
			return err
		}
	}
	return tx.each(c.ctx, master, func(number uint64, record string) error {
		key := tx.keyOf(master.key(), record)
		switch first, err := tx.firstWith(master.key(), key); {
		case err != nil:
			return err
		case first != number:
			return tx.remove(master, number, record)
		default:
			return tx.dropIfChainless(master, key)
		}
	})
}
