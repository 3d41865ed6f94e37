package core

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/store"
)

// Link is a path or a foreign key, taken in one direction.
type Link struct {
	There, Here KeyEnd
	IsPath      bool
}

// LinksOf returns the links from a master or parent to a detail or child that have a name, or all for "".
func LinksOf(detail, master *Set, name string) (links []Link) {
	isNamed := func(names ...string) bool {
		return name == "" || slices.ContainsFunc(names, func(own string) bool { return strings.EqualFold(sqlname.Of(own), sqlname.Of(name)) })
	}
	for _, p := range detail.ToMasters {
		if p.Master == master && isNamed(detail.Paths[p.Number-1].Item) {
			links = append(links, Link{KeyEnd{master, master.KeyTree(), master.KeyTree().Segments}, KeyEnd{detail, p.Chains, p.Chains.Segments}, true})
		}
	}
	for _, fk := range detail.references {
		if fk.parent.Set == master && isNamed(fk.Name, fk.Columns[0]) {
			links = append(links, Link{There: fk.parent, Here: fk.child})
		}
	}
	return links
}

func (l Link) IsDefined(c *Catalog) bool {
	return !slices.ContainsFunc([]KeyEnd{l.There, l.Here}, func(end KeyEnd) bool {
		set := c.SetWithID(end.Set.ID)
		return set == nil || !set.HasSpace(end.Tree.Space)
	})
}

// Partners returns the entries at one end that go with a record of the other, and false if there can be none.
func (l Link) Partners(tx *Tx, from, to KeyEnd, record string) (store.Range, bool) {
	if l.IsPath {
		return store.Prefixed(tx.KeyOf(from.Tree, record)), true
	}
	if key := from.values(record); key != nil {
		return to.rangeOf(key)
	}
	return store.Range{}, false
}

// Each visits the records of some entries, while visit returns true.
func (r *Reading) Each(it *store.Iterator, t *Tree, entries store.Range, visit func(number uint64) bool) {
	it.Open(r.Tx.View, t.Space, entries, store.Forward)
	for entry := it.Next(); entry != nil && r.OK(nil) && visit(recordnumber.Of(entry)); entry = it.Next() {
	}
	r.OK(it.Err())
}
