package schema

import (
	"math"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
)

func (p *parser) set() {
	start := p.position()
	set := &Set{Name: p.name("the name of a set")}
	if p.schema.Set(set.Name) != nil {
		p.fail(start, "the set %s is declared twice; remove or rename one", set.Name)
	}
	p.expect(",")
	p.setKind(set)
	set.Access = p.access()
	if p.accept(",") {
		if set.Device = p.take(isNameByte); set.Device == "" {
			p.expected("a device class")
		}
	}
	p.expect(";")

	if !p.keyword("ENTRY", 1, ":") {
		p.expected("ENTRY:")
	}
	for more := true; more; more = p.accept(",") {
		p.entryItem(set)
	}
	if !p.accept(";") {
		p.expected(`"," before another item, or ";"`)
	}
	switch {
	case set.Kind != Detail && set.Key == "":
		p.fail(start, "the master %s has no key item; write its number of paths after one item, as in %s(0)", set.Name, set.Items[0].Name)
	case set.Kind == Automatic && len(set.Items) > 1:
		p.fail(start, "the automatic master %s may hold only its key item; make it MANUAL, or remove the others", set.Name)
	}
	for p.keyword("INDEX", 1, ":") {
		for more := true; more; more = p.accept(",") {
			p.attachIndex(set)
		}
		p.expect(";")
	}
	if p.keyword("CAPACITY", 1, ":") {
		set.Capacity = p.capacity()
	}
	p.schema.Sets = append(p.schema.Sets, *set)
}

func (p *parser) setKind(set *Set) {
	for _, kind := range []SetKind{Manual, Automatic, Detail} {
		if set.Kind == "" && p.keyword(string(kind), 1, "") {
			set.Kind = kind
		}
	}
	if set.Kind == "" {
		p.expected("MANUAL, AUTOMATIC or DETAIL")
	}
	if start := p.position(); p.accept("/") {
		if set.Indexed = p.keyword("INDEXED", 1, ""); !set.Indexed {
			p.expected("INDEXED")
		}
		if set.Kind == Detail {
			p.fail(start, "only a master has a B-tree; move /INDEXED to the master of the search item")
		}
	}
}

func (p *parser) entryItem(set *Set) {
	start := p.position()
	item := p.declaredItem()
	if findItem(set.Items, item.Name) != nil {
		p.fail(start, "%s is in %s twice; remove one", item.Name, set.Name)
	}
	set.Items = append(set.Items, item)
	if !p.accept("(") {
		return
	}
	if item.Count > 1 {
		p.fail(start, "the compound item %s cannot be a key or search item; use a simple one", item.Name)
	}
	if set.Kind == Detail {
		p.path(set, item)
	} else {
		p.key(set, item, start)
	}
	p.expect(")")
}

func (p *parser) key(set *Set, item Item, start dberr.Position) {
	if set.Key != "" {
		p.fail(start, "%s has the key item %s already; remove one of the path counts", set.Name, set.Key)
	}
	set.Key = item.Name
	start = p.position()
	declared := int(p.number("the number of paths", 0, maxMasterPaths))
	p.deferred = append(p.deferred, func() {
		// A path to an unknown master is the better thing to report, so wait for those checks.
		if found := p.schema.pathsTo(set.Name); found != declared && p.allMastersKnown() {
			p.fail(start, "%s declares %d paths, and %d lead to it; write %s(%d)", set.Name, declared, found, item.Name, found)
		}
	})
}

func (p *parser) allMastersKnown() bool {
	return !slices.ContainsFunc(p.schema.Sets, func(set Set) bool {
		return slices.ContainsFunc(set.Paths, func(path Path) bool {
			master := p.schema.Set(path.Master)
			return master == nil || master.Kind == Detail
		})
	})
}

func (p *parser) path(set *Set, item Item) {
	start := p.position()
	path := Path{Item: item.Name, Primary: p.accept("!")}
	path.Master = p.name("the name of a master")
	if p.accept("(") {
		sortStart := p.position()
		path.SortItem = p.declaredItem().Name
		p.expect(")")
		p.deferred = append(p.deferred, func() {
			if findItem(set.Items, path.SortItem) == nil {
				p.fail(sortStart, "the sort item %s is not in %s; add it to the ENTRY", path.SortItem, set.Name)
			}
		})
	}
	if path.Primary && slices.ContainsFunc(set.Paths, func(other Path) bool { return other.Primary }) {
		p.fail(start, `%s has a primary path already; remove one "!"`, set.Name)
	}
	if set.Paths = append(set.Paths, path); len(set.Paths) > maxDetailPaths {
		p.fail(start, "a detail has at most %d paths; use an index item instead", maxDetailPaths)
	}
	p.deferred = append(p.deferred, func() {
		master := p.schema.Set(path.Master)
		if master == nil || master.Kind == Detail {
			p.fail(start, "%s is no master; declare it as a MANUAL or AUTOMATIC set", path.Master)
		} else if key := findItem(master.Items, master.Key); key != nil && key.Type != item.Type {
			p.fail(start, "%s is %s, and the key of %s is %s; give them one type", item.Name, item.Type, master.Name, key.Type)
		}
	})
}

func (p *parser) attachIndex(set *Set) {
	start := p.position()
	name := p.name("the name of an index item")
	named := func(index Index) bool { return index.Name == name }
	at := slices.IndexFunc(p.schema.IndexItems, named)
	if at < 0 {
		p.fail(start, "%s is no index item; declare it under IITEMS:", name)
		return
	}
	if slices.ContainsFunc(set.Indexes, named) {
		p.fail(start, "%s has the index %s twice; remove one", set.Name, name)
	}
	if p.sees("/") {
		p.fail(p.position(), "indexes sort by bytes; remove the collating sequence")
	}
	index := p.schema.IndexItems[at]
	for _, segment := range index.Segments {
		if findItem(set.Items, segment.Item) == nil {
			p.fail(start, "%s needs the item %s; add it to the ENTRY of %s", name, segment.Item, set.Name)
		}
	}
	set.Indexes = append(set.Indexes, index)
}

func (p *parser) capacity() (c Capacity) {
	c.Maximum = p.number("a capacity", 0, math.MaxInt64)
	if p.accept("(") {
		c.Blocking = p.number("a blocking factor", 1, math.MaxInt16)
		p.expect(")")
	}
	if p.accept(",") {
		c.Initial = p.number("the initial capacity", 0, c.Maximum)
		if p.accept(",") {
			c.Increment = p.number("an increment", 0, math.MaxInt64)
			c.Percent = p.accept("%")
		}
	}
	p.expect(";")
	return c
}
