package engine

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Redefinition is a change of a database's definition. A set of the new schema
// goes on from the old one with its ID; one without an ID starts empty. What
// the schema no longer has is deleted.
type Redefinition struct {
	Schema *schema.Schema // passes to the database
	// Convert has, by ID, the sets whose records must be rewritten. It returns "" to leave one out.
	Convert map[uint32]func(record string) (string, error)
}

// Redefine changes the definition, builds the indexes that are new, and checks the new foreign keys.
func (tx *Tx) Redefine(ctx context.Context, r Redefinition) error {
	return tx.atomically(func() error {
		old := tx.catalog
		stored := storedCatalog{Schema: r.Schema, NextSpace: old.stored.NextSpace, Sets: maps.Clone(old.stored.Sets)}
		for id := range r.Convert {
			delete(stored.Sets, id)
		}
		if err := hashPasswords(r.Schema.Passwords); err != nil {
			return err
		}
		next, err := newCatalog(stored, tx.db.folder.name)
		if err != nil {
			return err
		}
		if err := tx.storeCatalog(next); err != nil {
			return err
		}
		for _, set := range next.Sets {
			if err := tx.carryOver(ctx, old.setWithID(set.ID), set, r.Convert[set.ID]); err != nil {
				return err
			}
		}
		for _, set := range next.Sets {
			if err := tx.restoreLinks(ctx, old, set); err != nil {
				return err
			}
		}
		tx.dropUnused(old)
		return nil
	})
}

func (c *Catalog) setWithID(id uint32) *Set {
	if at := slices.IndexFunc(c.Sets, func(set *Set) bool { return set.ID == id }); at >= 0 {
		return c.Sets[at]
	}
	return nil
}

// each visits the records of a set in order. The visitor may write.
func (tx *Tx) each(ctx context.Context, set *Set, visit func(number uint64, record string) error) error {
	for number := uint64(0); ; {
		next, record, err := tx.Serial(set, number, false)
		if next == 0 {
			return err
		}
		if err := cmp.Or(ctx.Err(), tx.spill()); err != nil {
			return err
		}
		if err := visit(next, record); err != nil {
			return err
		}
		number = next
	}
}

// carryOver fills the spaces of a set that its earlier self did not have.
func (tx *Tx) carryOver(ctx context.Context, old, set *Set, convert func(string) (string, error)) error {
	if old == nil {
		return nil
	}
	fresh := slices.DeleteFunc(slices.Clone(set.trees), func(t *tree) bool {
		return slices.ContainsFunc(old.trees, func(was *tree) bool { return was.space == t.space })
	})
	freshWords := slices.DeleteFunc(slices.Clone(set.wordTrees), func(t *wordTree) bool { return old.hasSpace(t.space) })
	if len(fresh) == 0 && len(freshWords) == 0 && convert == nil && set.autoIncrement == old.autoIncrement {
		return nil
	}
	tally, err := tx.Tally(old)
	if err != nil {
		return err
	}
	err = tx.each(ctx, old, func(number uint64, record string) (err error) {
		if convert != nil {
			if record, err = convert(record); record == "" {
				tally.Entries--
				return err
			}
			tx.writer.SetRecord(set.space, number, record)
		}
		tally.AutoIncrement = max(tally.AutoIncrement, set.autoIncrementOf(record))
		tx.changeWords(freshWords, number, "", record)
		for _, t := range fresh {
			if _, err := tx.addEntry(set, t, tx.entryOf(t, record, number), record); err != nil {
				return err
			}
		}
		return nil
	})
	tx.setTally(set, tally)
	return err
}

// restoreLinks holds a set against the paths and foreign keys whose either end is new.
func (tx *Tx) restoreLinks(ctx context.Context, old *Catalog, set *Set) error {
	before := old.setWithID(set.ID)
	if before == nil {
		return nil
	}
	var checks []func(record string) error
	for _, p := range set.paths {
		if !slices.ContainsFunc(before.paths, p.isSame) {
			checks = append(checks, func(record string) error { return tx.joinChain(p, record) })
		}
	}
	for _, fk := range set.references {
		if !tx.SkipForeignKeys && !slices.ContainsFunc(before.references, fk.isSame) {
			checks = append(checks, func(record string) error { return tx.checkReference(fk, "", record) })
		}
	}
	if set.Kind == schema.Automatic && !slices.EqualFunc(set.details, before.details, (*path).isSame) {
		checks = append(checks, func(record string) error { return tx.dropIfChainless(set, tx.keyOf(set.key(), record)) })
	}
	for _, check := range checks {
		if err := tx.each(ctx, set, func(_ uint64, record string) error { return check(record) }); err != nil {
			return err
		}
	}
	return nil
}

func (p *path) isSame(other *path) bool {
	return p.chains.space == other.chains.space && p.master.space == other.master.space
}

func (fk *foreignKey) isSame(other *foreignKey) bool {
	return fk.child.isSame(other.child) && fk.parent.isSame(other.parent)
}

func (end keyEnd) isSame(other keyEnd) bool {
	if end.set == nil || other.set == nil {
		return end.set == other.set
	}
	return end.set.space == other.set.space && slices.Equal(end.segments, other.segments)
}

func (c *Catalog) spaces() map[store.Space]bool {
	spaces := map[store.Space]bool{}
	for _, set := range c.Sets {
		spaces[set.space] = true
		for _, t := range set.allTrees {
			spaces[t.space] = true
		}
	}
	return spaces
}

func (tx *Tx) dropUnused(old *Catalog) {
	used := tx.catalog.spaces()
	for space := range old.spaces() {
		if !used[space] {
			tx.writer.Drop(space)
			tx.writer.SetRecord(factSpace, uint64(space), "")
		}
	}
}
