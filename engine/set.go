package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Set is a data set in a Catalog.
type Set struct {
	*schema.Set
	Layout *schema.Layout
	// Keys are the ways into the set: its key item, then its paths, then its index items.
	Keys []*index.Index
	// Keywords are its keyword indexes.
	Keywords []*index.Index

	space         store.Space
	autoIncrement int // the column, or -1
	trees         []*tree
	treeOf        []*tree     // for each of Keys
	wordTrees     []*wordTree // for each of Keywords
	allTrees      []*tree     // trees, and then those of wordTrees
	paths         []*path     // of a detail
	details       []*path     // that lead to a master
	references    []*foreignKey
	referrers     []*foreignKey
}

// tree is the stored entries of an index. Indexes with the same entries share one.
type tree struct {
	*index.Index
	space    store.Space
	emptyKey string
	// watchesBytes is set where ? is a byte and LIKE's _ a character, so that it matters whether they differ.
	watchesBytes bool
	words        *wordTree // if it is that of a keyword index
}

// path joins a master's key to a detail's chains.
type path struct {
	number         int // among the detail's paths, from 1
	master, detail *Set
	chains         *tree
}

func (c *Catalog) newSet(definition *schema.Set, known storedSet) *Set {
	set := &Set{Set: definition, Layout: schema.NewLayout(definition), space: c.spaceOr(known.Records)}
	if set.ID == 0 {
		set.ID = uint32(set.space)
	}
	set.autoIncrement = slices.IndexFunc(set.Layout.Columns, func(c schema.Column) bool { return c.Item.AutoIncrement })
	set.Keys = index.Of(c.Schema, definition, set.Layout)
	stored := storedSet{Records: set.space, Trees: map[string]store.Space{}}
	bySignature := map[string]*tree{}
	for _, x := range set.Keys {
		signature := signatureOf(x)
		if bySignature[signature] == nil {
			t := newTree(x, c.spaceOr(known.Trees[signature]))
			set.trees, bySignature[signature], stored.Trees[signature] = append(set.trees, t), t, t.space
		}
		set.treeOf = append(set.treeOf, bySignature[signature])
	}
	c.addWordTrees(set, known, stored)
	c.stored.Sets[set.ID] = stored
	return set
}

func newTree(x *index.Index, space store.Space) *tree {
	t := &tree{Index: x, space: space}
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
		p := &path{number: i + 1, master: c.Sets[at], detail: detail, chains: detail.treeOf[i]}
		detail.paths, p.master.details = append(detail.paths, p), append(p.master.details, p)
	}
}

func (s *Set) treeFor(x *index.Index) *tree { return s.treeOf[slices.Index(s.Keys, x)] }

// key returns the tree of a master's key item.
func (s *Set) key() *tree { return s.treeOf[0] }
