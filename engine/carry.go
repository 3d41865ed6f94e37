package engine

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

// carry is DBFIND mode 14: the records that a path or a foreign key joins to those of a working set.
type carry struct {
	from *selection
	core.Link
}

func (b *Base) carryTo(c *core.Catalog, set *core.Set, item string, argument any) (*carry, error) {
	name, ok := argument.(string)
	if bytes, isBytes := argument.([]byte); isBytes {
		name = string(bytes)
	} else if !ok {
		return nil, badArgument("mode 14 takes the name of the set whose working set it carries; pass a string")
	}
	other, err := b.setNamed(c, name)
	if err != nil {
		return nil, err
	}
	item = bare(item)
	links := core.LinksOf(set, other, item)
	if other != set {
		for _, l := range core.LinksOf(other, set, item) {
			links = append(links, core.Link{There: l.Here, Here: l.There, IsPath: l.IsPath})
		}
	}
	links = slices.DeleteFunc(links, func(l core.Link) bool { return !b.mayFollow(l.Here) || !b.mayFollow(l.There) })
	if len(links) != 1 {
		return nil, dberr.In(dberr.Image(BadItem, dberr.UnknownIndex,
			"%d paths or foreign keys that this user class may read join %s and %s by %s; name the search item or the constraint of one",
			len(links), set.Name, other.Name, dberr.Quote(item)), set.Table, item)
	}
	from := new(b.positionIn(other).selected)
	if from.set == nil {
		return nil, noWorkingSet(other, "%s has no working set to carry; make a DBFIND on it first")
	}
	return &carry{from, links[0]}, from.checkDefined(c)
}

func (b *Base) mayFollow(end core.KeyEnd) bool {
	return b.caller.Class.MaySearch(end.Set, &index.Index{Segments: end.Segments})
}

func (c *carry) records(r *core.Reading, now state) *recordset.Set {
	var all recordset.Builder
	var it store.Iterator
	next := c.from.combined(r, now).Walk()
	for number := next(); number != 0 && r.Err == nil; number = next() {
		record, err := r.Tx.Record(c.There.Set, number)
		if !r.OK(err) || record == "" {
			continue
		}
		if entries, possible := c.Partners(r.Tx, c.There, c.Here, record); possible {
			r.Each(&it, c.Here.Tree, entries, func(partner uint64) bool {
				all.Add(partner)
				return true
			})
		}
	}
	return all.Set()
}

// admits asks only that a record is still joined to one that was carried, so
// that a loop may change the carried entries as it goes.
func (c *carry) admits(r *core.Reading, record string) (joined bool) {
	if entries, possible := c.Partners(r.Tx, c.Here, c.There, record); possible {
		r.Each(new(store.Iterator), c.There.Tree, entries, func(partner uint64) bool {
			joined = c.from.result.Has(partner)
			return !joined
		})
	}
	return joined
}
