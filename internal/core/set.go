package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Set is a data set in a Catalog.
type Set struct {
	*schema.Set
	Layout *codec.Layout
	// Keys are the ways into the set: its key item, then its paths, then its index items.
	Keys []*index.Index
	// Keywords are its keyword indexes.
	Keywords []*index.Index

	Space         store.Space
	autoIncrement int // the column, or -1
	Trees         []*Tree
	treeOf        []*Tree     // for each of Keys
	WordTrees     []*wordTree // for each of Keywords
	allTrees      []*Tree     // Trees, and then those of WordTrees
	ToMasters     []*Path     // of a detail
	ToDetails     []*Path     // that lead to a master
	references    []*foreignKey
	referrers     []*foreignKey
}

// Tree is the stored entries of an index. Indexes with the same entries share one.
type Tree struct {
	*index.Index
	Space    store.Space
	emptyKey string
	// watchesBytes is set where ? is a byte and LIKE's _ a character, so that it matters whether they differ.
	watchesBytes bool
	words        *wordTree // if it is that of a keyword index
	lockstep     *lockstep
}

// Path joins a master's key to a detail's chains.
type Path struct {
	Number         int // among the detail's paths, from 1
	Master, Detail *Set
	Chains         *Tree
}

func (c *Catalog) newSet(definition *schema.Set, known storedSet) *Set {
	set := &Set{Set: definition, Layout: codec.NewLayout(definition), Space: c.spaceOr(known.Records)}
	if set.ID == 0 {
		set.ID = uint32(set.Space)
	}
	set.autoIncrement = slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.AutoIncrement })
	set.Keys = index.Of(c.Schema, definition, set.Layout)
	stored := storedSet{Records: set.Space, Trees: map[string]store.Space{}}
	bySignature := map[string]*Tree{}
	for _, x := range set.Keys {
		signature := signatureOf(x)
		if bySignature[signature] == nil {
			t := newTree(x, c.spaceOr(known.Trees[signature]))
			set.Trees, bySignature[signature], stored.Trees[signature] = append(set.Trees, t), t, t.Space
		}
		set.treeOf = append(set.treeOf, bySignature[signature])
	}
	c.addWordTrees(set, known, stored)
	c.Stored.Sets[set.ID] = stored
	return set
}

func newTree(x *index.Index, space store.Space) *Tree {
	t := &Tree{Index: x, Space: space, lockstep: newLockstep(x)}
	if x.SkipEmpty {
		t.emptyKey = x.EmptyKey()
	}
	first := x.Segments[0].Type
	t.watchesBytes = (first.Kind == schema.X || first.Kind == schema.U) && first.Charset == schema.UTF8
	return t
}

// signatureOf spells all that decides the entries of an index, and is part of the stored format.
func signatureOf(x *index.Index) string {
	var b strings.Builder
	for i, s := range slices.Concat(x.Segments, x.SortItem) {
		if i == len(x.Segments) {
			b.WriteString("sorted ")
		}
		fmt.Fprintf(&b, "%d", s.Column)
		if s.Start > 0 {
			fmt.Fprintf(&b, ":%d.%d", s.Start, s.Type.Length)
		}
		if s.Descending {
			b.WriteString("-")
		}
		if s.RightJustified {
			b.WriteString("R")
		}
		b.WriteString(" ")
	}
	if x.Unique {
		b.WriteString("unique ")
	}
	if x.SkipEmpty {
		b.WriteString("empty ")
	}
	return strings.TrimSpace(b.String())
}

func (c *Catalog) linkPaths(detail *Set) {
	for i, definition := range detail.Paths {
		at := slices.IndexFunc(c.Sets, func(set *Set) bool { return set.Name == definition.Master })
		p := &Path{Number: i + 1, Master: c.Sets[at], Detail: detail, Chains: detail.treeOf[i]}
		detail.ToMasters, p.Master.ToDetails = append(detail.ToMasters, p), append(p.Master.ToDetails, p)
	}
}

func (s *Set) TreeFor(x *index.Index) *Tree { return s.treeOf[slices.Index(s.Keys, x)] }

// KeyTree returns the tree of a master's key item.
func (s *Set) KeyTree() *Tree { return s.treeOf[0] }

func (s *Set) TreeIn(space store.Space) *Tree {
	if at := slices.IndexFunc(s.Trees, func(t *Tree) bool { return t.Space == space }); at >= 0 {
		return s.Trees[at]
	}
	return nil
}

// PrimaryPath returns the path that is marked so, or else the first unsorted one, or else the first.
func (s *Set) PrimaryPath() int {
	if at := slices.IndexFunc(s.Paths, func(p schema.Path) bool { return p.Primary }); at >= 0 {
		return at
	}
	return max(0, slices.IndexFunc(s.Paths, func(p schema.Path) bool { return p.SortItem == "" }))
}

// IsCritical reports whether a column is a key, search or sort item.
func (s *Set) IsCritical(column int) bool {
	name := s.Layout.Columns[column].Item.Name
	return name == s.Key || slices.ContainsFunc(s.Paths, func(p schema.Path) bool { return p.Item == name || p.SortItem == name })
}

func (s *Set) IndexItem(name string) *index.Index {
	if at := slices.IndexFunc(s.Keys, func(x *index.Index) bool { return x.Kind == index.IndexItem && x.Name == name }); at >= 0 {
		return s.Keys[at]
	}
	return index.Resolve(s.Keywords, name, index.KeywordMode)
}

func (s *Set) ColumnsOf(item string) (columns []int) {
	for i := range s.Layout.Columns {
		if strings.EqualFold(s.Layout.Columns[i].Item.Name, item) {
			columns = append(columns, i)
		}
	}
	return columns
}
