package engine

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// carry is DBFIND mode 14: the records that a path or a foreign key joins to those of a working set.
type carry struct {
	from *selection
	link
}

// link is a path or a foreign key, taken in one direction.
type link struct {
	there, here keyEnd
	isPath      bool
}

func (b *Base) carryTo(c *Catalog, set *Set, item string, argument any) (*carry, error) {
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
	links := linksOf(set, other, item)
	if other != set {
		for _, l := range linksOf(other, set, item) {
			links = append(links, link{l.here, l.there, l.isPath})
		}
	}
	links = slices.DeleteFunc(links, func(l link) bool { return !b.mayFollow(l.here) || !b.mayFollow(l.there) })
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

// linksOf returns the links from a master or parent to a detail or child that have a name, or all for "".
func linksOf(detail, master *Set, name string) (links []link) {
	isNamed := func(names ...string) bool {
		return name == "" || slices.ContainsFunc(names, func(own string) bool { return strings.EqualFold(schema.SQLName(own), schema.SQLName(name)) })
	}
	for _, p := range detail.paths {
		if p.master == master && isNamed(detail.Paths[p.number-1].Item) {
			links = append(links, link{keyEnd{master, master.key(), master.key().Segments}, keyEnd{detail, p.chains, p.chains.Segments}, true})
		}
	}
	for _, fk := range detail.references {
		if fk.parent.set == master && isNamed(fk.Name, fk.Columns[0]) {
			links = append(links, link{there: fk.parent, here: fk.child})
		}
	}
	return links
}

func (b *Base) mayFollow(end keyEnd) bool {
	return b.class.MaySearch(end.set, &index.Index{Segments: end.segments})
}

func (l link) isDefined(c *Catalog) bool {
	return !slices.ContainsFunc([]keyEnd{l.there, l.here}, func(end keyEnd) bool {
		set := c.setWithID(end.set.ID)
		return set == nil || !set.hasSpace(end.tree.space)
	})
}

// partners returns the entries at one end that go with a record of the other, and false if there can be none.
func (l link) partners(tx *Tx, from, to keyEnd, record string) (store.Range, bool) {
	if l.isPath {
		return store.Prefixed(tx.keyOf(from.tree, record)), true
	}
	if key := from.values(record); key != nil {
		return to.rangeOf(key)
	}
	return store.Range{}, false
}

// each visits the records of some entries, while visit returns true.
func (r *reading) each(it *store.Iterator, t *tree, entries store.Range, visit func(number uint64) bool) {
	it.Open(r.tx.view, t.space, entries, store.Forward)
	for entry := it.Next(); entry != nil && r.ok(nil) && visit(index.RecordNumber(entry)); entry = it.Next() {
	}
	r.ok(it.Err())
}

func (c *carry) records(r *reading, now state) *recordset.Set {
	var all recordset.Builder
	var it store.Iterator
	next := c.from.records(r, now).Walk()
	for number := next(); number != 0 && r.err == nil; number = next() {
		record, err := r.tx.Record(c.there.set, number)
		if !r.ok(err) || record == "" {
			continue
		}
		if entries, possible := c.partners(r.tx, c.there, c.here, record); possible {
			r.each(&it, c.here.tree, entries, func(partner uint64) bool {
				all.Add(partner)
				return true
			})
		}
	}
	return all.Set()
}

// admits asks only that a record is still joined to one that was carried, so
// that a loop may change the carried entries as it goes.
func (c *carry) admits(r *reading, record string) (joined bool) {
	if entries, possible := c.partners(r.tx, c.here, c.there, record); possible {
		r.each(new(store.Iterator), c.there.tree, entries, func(partner uint64) bool {
			joined = c.from.result.Has(partner)
			return !joined
		})
	}
	return joined
}
