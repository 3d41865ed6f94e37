package engine

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// The numbers of indexes follow this one.
const indexNumbers = 10000

// bare returns a name or list without what ends it in an IMAGE program's buffer.
func bare(name string) string {
	if end := strings.IndexAny(name, ";\x00"); end >= 0 {
		name = name[:end]
	}
	return strings.Trim(name, " ")
}

// numbered returns the element that a name made of digits stands for, where the first has the number after offset.
func numbered[T any](all []T, name string, offset int) (element T, ok bool) {
	n, err := strconv.Atoi(name)
	if n -= offset; err != nil || n < 1 || n > len(all) {
		return element, false
	}
	return all[n-1], true
}

// setNamed finds a set by name or number. One that the class may not read does not exist for it.
func (b *Base) setNamed(c *core.Catalog, name string) (*core.Set, error) {
	name = bare(name)
	set := c.Set(name)
	if set == nil {
		set, _ = numbered(c.Sets, name, 0)
	}
	if set == nil || !b.caller.Class.MayRead(set) {
		return nil, dberr.In(dberr.Image(BadSet, dberr.UnknownTable,
			"%s has no set %s that this user class may read; check the name and the password", c.Name, dberr.Quote(name)), name, "")
	}
	return set, nil
}

func (b *Base) indexNamed(c *core.Catalog, set *core.Set, name string, mode int) (*index.Index, error) {
	name = bare(name)
	if name == "" && set.Independent {
		name = set.Keys[0].Name
	}
	x := index.ResolveAny(set.Keys, set.Keywords, name, mode)
	if x == nil {
		if item, ok := numbered(itemsOf(c), name, 0); ok {
			x = index.Resolve(set.Keys, item.Name, mode)
		} else if key, ok := numbered(indexItemsOf(c), name, indexNumbers); ok {
			x = set.IndexItem(key.Name)
		}
	}
	if x == nil || !b.caller.Class.MaySearch(set, x) {
		return nil, dberr.In(dberr.Image(BadItem, dberr.UnknownIndex,
			"%s has no key item, search item or index %s that this user class may read; check the name and the password",
			set.Name, dberr.Quote(name)), set.Table, name)
	}
	return x, nil
}

// columnsNamed finds the columns of an item by its name or number, or one column by its name in SQL.
func (b *Base) columnsNamed(c *core.Catalog, set *core.Set, name string) ([]int, error) {
	columns := set.ColumnsOf(name)
	if columns == nil {
		columns = set.Layout.Lookup(name)
	}
	if columns == nil {
		if item, ok := numbered(itemsOf(c), name, 0); ok {
			columns = set.ColumnsOf(item.Name)
		}
	}
	if columns == nil || !b.caller.Class.MayReadColumn(set, columns[0]) {
		return nil, dberr.In(dberr.Image(BadItem, dberr.UnknownColumn,
			"%s has no item %s that this user class may read; check the name and the password", set.Name, dberr.Quote(name)), set.Table, name)
	}
	return columns, nil
}

// shared is an item or index under its number. One of a schema may be in several sets, and one of SQL is in one.
type shared struct {
	Name string
	sets []*core.Set
	item schema.Item
}

// itemsOf returns the items in the order of their numbers: the schema's, then the columns that SQL added.
func itemsOf(c *core.Catalog) (all []shared) {
	for _, item := range c.Schema.Items {
		all = append(all, shared{Name: item.Name, item: item})
	}
	for _, set := range c.Sets {
		for _, item := range set.Items {
			all = share(all, len(c.Schema.Items), shared{item.Name, []*core.Set{set}, item}, item.Declared == "")
		}
	}
	return all
}

// indexItemsOf returns the indexes in the order of their numbers.
func indexItemsOf(c *core.Catalog) (all []shared) {
	for _, x := range c.Schema.IndexItems {
		all = append(all, shared{Name: x.Name})
	}
	for _, set := range c.Sets {
		for _, x := range set.Indexes {
			all = share(all, len(c.Schema.IndexItems), shared{Name: x.Name, sets: []*core.Set{set}}, !x.FromSQL)
		}
	}
	return all
}

func share(all []shared, declared int, one shared, inSchema bool) []shared {
	at := slices.IndexFunc(all[:declared], func(s shared) bool { return s.Name == one.Name })
	if at < 0 || !inSchema {
		return append(all, one)
	}
	all[at].sets = append(all[at].sets, one.sets...)
	return all
}

// numberIn returns the place, from 1, of what a set has under a name, or 0.
func numberIn(all []shared, set *core.Set, name string) int {
	return 1 + slices.IndexFunc(all, func(s shared) bool { return s.Name == name && slices.Contains(s.sets, set) })
}
