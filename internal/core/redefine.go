package core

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
		stored := storedCatalog{Schema: r.Schema, NextSpace: old.Stored.NextSpace, Sets: maps.Clone(old.Stored.Sets)}
		for id := range r.Convert {
			delete(stored.Sets, id)
		}
		if err := HashPasswords(r.Schema.Passwords); err != nil {
			return err
		}
		next, err := newCatalog(stored, tx.db.Files.Name)
		if err != nil {
			return err
		}
		if err := tx.storeCatalog(next); err != nil {
			return err
		}
		for _, set := range next.Sets {
			if err := tx.carryOver(ctx, old.SetWithID(set.ID), set, r.Convert[set.ID]); err != nil {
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

func (c *Catalog) SetWithID(id uint32) *Set {
	if at := slices.IndexFunc(c.Sets, func(set *Set) bool { return set.ID == id }); at >= 0 {
		return c.Sets[at]
	}
	return nil
}

// Each visits the records of a set in order. The visitor may write.
func (tx *Tx) Each(ctx context.Context, set *Set, visit func(number uint64, record string) error) error {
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
	fresh := slices.DeleteFunc(slices.Clone(set.Trees), func(t *Tree) bool {
		return slices.ContainsFunc(old.Trees, func(was *Tree) bool { return was.Space == t.Space })
	})
	freshWords := slices.DeleteFunc(slices.Clone(set.WordTrees), func(t *wordTree) bool { return old.HasSpace(t.Space) })
	if len(fresh) == 0 && len(freshWords) == 0 && convert == nil && set.autoIncrement == old.autoIncrement {
		return nil
	}
	tally, err := tx.Tally(old)
	if err != nil {
		return err
	}
	err = tx.Each(ctx, old, func(number uint64, record string) (err error) {
		if convert != nil {
			if record, err = convert(record); record == "" {
				tally.Entries--
				return err
			}
			tx.Writer.SetRecord(set.Space, number, record)
		}
		tally.AutoIncrement = max(tally.AutoIncrement, set.autoIncrementOf(record))
		tx.changeWords(freshWords, number, "", record)
		for _, t := range fresh {
			if _, err := tx.addEntry(set, t, tx.EntryOf(t, record, number), record); err != nil {
				return err
			}
		}
		return nil
	})
	tx.SetTally(set, tally)
	return err
}

// restoreLinks holds a set against the paths and foreign keys whose either end is new.
func (tx *Tx) restoreLinks(ctx context.Context, old *Catalog, set *Set) error {
	before := old.SetWithID(set.ID)
	if before == nil {
		return nil
	}
	var checks []func(record string) error
	for _, p := range set.ToMasters {
		if !slices.ContainsFunc(before.ToMasters, p.isSame) {
			checks = append(checks, func(record string) error { return tx.joinChain(p, record) })
		}
	}
	for _, fk := range set.references {
		if !tx.SkipForeignKeys && !slices.ContainsFunc(before.references, fk.isSame) {
			checks = append(checks, func(record string) error { return tx.checkReference(fk, "", record) })
		}
	}
	if set.Kind == schema.Automatic && !slices.EqualFunc(set.ToDetails, before.ToDetails, (*Path).isSame) {
		checks = append(checks, func(record string) error { return tx.dropIfChainless(set, tx.KeyOf(set.KeyTree(), record)) })
	}
	for _, check := range checks {
		if err := tx.Each(ctx, set, func(_ uint64, record string) error { return check(record) }); err != nil {
			return err
		}
	}
	return nil
}

func (p *Path) isSame(other *Path) bool {
	return p.Chains.Space == other.Chains.Space && p.Master.Space == other.Master.Space
}

func (fk *foreignKey) isSame(other *foreignKey) bool {
	return fk.child.isSame(other.child) && fk.parent.isSame(other.parent)
}

func (end KeyEnd) isSame(other KeyEnd) bool {
	if end.Set == nil || other.Set == nil {
		return end.Set == other.Set
	}
	return end.Set.Space == other.Set.Space && slices.Equal(end.Segments, other.Segments)
}

func (c *Catalog) spaces() map[store.Space]bool {
	spaces := map[store.Space]bool{}
	for _, set := range c.Sets {
		spaces[set.Space] = true
		for _, t := range set.allTrees {
			spaces[t.Space] = true
		}
	}
	return spaces
}

func (tx *Tx) dropUnused(old *Catalog) {
	used := tx.catalog.spaces()
	for space := range old.spaces() {
		if !used[space] {
			tx.Writer.Drop(space)
			tx.Writer.SetRecord(FactSpace, uint64(space), "")
		}
	}
}

// IsTaken reports whether a set or a view of a schema has a name.
func IsTaken(s *schema.Schema, name string) bool { return s.Set(name) != nil || s.View(name) != nil }
