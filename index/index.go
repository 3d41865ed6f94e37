package index

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/schema"
)

// Kind says which DBFIND modes an Index takes.
type Kind uint8

// The kinds of index.
const (
	MasterKey  Kind = iota // the key item of a master
	SearchItem             // a path of a detail
	IndexItem              // a TPI index item, or an SQL index
)

// Index is one ordered way into a set. An entry of it is a key, then the sort
// item if its chains have one, then a record number.
type Index struct {
	Name      string
	Kind      Kind
	BTree     bool // the master of this key or search item is /INDEXED
	Unique    bool
	SkipEmpty bool
	Segments  []Segment
	SortItem  []Segment
	// RightJustified is AR order: text that is a number sorts as one.
	RightJustified bool
	// Keywords is set on an index of the words in its segments, which takes only mode 12.
	Keywords *schema.Keywords

	layout *codec.Layout
	head   Segment // what a text argument describes
	inHead int     // how many segments that is
}

// Of returns the indexes of a set: its key, then its paths, then its index items.
// Every name in the set's definition must be one of its items or columns.
func Of(s *schema.Schema, set *schema.Set, layout *codec.Layout) []*Index {
	var indexes []*Index
	add := func(x Index, parts ...schema.Segment) {
		x.layout, x.Segments = layout, segments(layout, parts...)
		for i := range x.Segments {
			x.Segments[i].RightJustified = x.RightJustified && x.Segments[i].IsText()
		}
		x.findHead()
		indexes = append(indexes, &x)
	}
	if set.Key != "" {
		add(Index{Name: set.Key, Kind: MasterKey, BTree: set.Indexed, Unique: true}, schema.Segment{Item: set.Key})
	}
	for _, path := range set.Paths {
		x := Index{Name: path.Item, Kind: SearchItem, BTree: s.Set(path.Master).Indexed}
		if path.SortItem != "" {
			x.SortItem = segments(layout, schema.Segment{Item: path.SortItem})
		}
		add(x, schema.Segment{Item: path.Item})
	}
	for _, item := range set.Indexes {
		if item.Keywords != nil {
			continue
		}
		x := Index{Name: item.Name, Kind: IndexItem, Unique: item.Unique, SkipEmpty: item.SkipEmpty, RightJustified: item.RightJustified}
		add(x, item.Segments...)
	}
	return indexes
}

func segments(layout *codec.Layout, parts ...schema.Segment) (all []Segment) {
	for _, part := range parts {
		for _, column := range columnsOf(layout, part.Item) {
			all = append(all, newSegment(layout, column, part))
		}
	}
	return all
}

// columnsOf prefers an item's own name, which may be another item's name in SQL.
func columnsOf(layout *codec.Layout, name string) (columns []int) {
	for i, column := range layout.Columns {
		if column.Item.Name == name {
			columns = append(columns, i)
		}
	}
	if columns == nil {
		return layout.Lookup(name)
	}
	return columns
}

// findHead joins the leading X, U and B segments, as TPI does.
func (x *Index) findHead() {
	joinable := func(s Segment) bool { return s.IsText() && s.isPlain() }
	x.head, x.inHead = x.Segments[0], 1
	for joinable(x.head) && x.inHead < len(x.Segments) && joinable(x.Segments[x.inHead]) {
		x.head.Type.Length += x.Segments[x.inHead].Type.Length
		x.inHead++
	}
}

// HeadSegments returns how many segments a text argument describes.
func (x *Index) HeadSegments() int { return x.inHead }

// IsClassic reports whether the key is one that IMAGE or Eloquence could have.
func (x *Index) IsClassic() bool {
	return !slices.ContainsFunc(x.Segments, func(s Segment) bool { return !s.isPlain() || codec.Domain(s.Type).Kind.IsTemporal() })
}

// Size returns the bytes of a whole key in an argument, or 0 if that varies.
func (x *Index) Size() (size int) {
	for _, s := range x.Segments {
		if s.Type.Size() == 0 {
			return 0
		}
		size += s.Type.Size()
	}
	return size
}

// Resolve returns the index that DBFIND means by a name in a mode, or nil.
// An index item and a search item may share a name; the mode then decides.
func Resolve(indexes []*Index, name string, mode int) *Index {
	prefersIndexItem := mode != 4 && mode != 10 && mode != 24
	for _, matches := range [...]func(*Index, string) bool{(*Index).isNamed, (*Index).isSpelledInSQL} {
		var other *Index
		for _, x := range indexes {
			if !matches(x, name) {
				continue
			}
			if (x.Kind == IndexItem) == prefersIndexItem {
				return x
			}
			other = cmp.Or(other, x)
		}
		if other != nil {
			return other
		}
	}
	return nil
}

func (x *Index) isNamed(name string) bool { return strings.EqualFold(x.Name, name) }

func (x *Index) isSpelledInSQL(name string) bool {
	if x.Kind == IndexItem {
		return strings.EqualFold(sqlname.Of(x.Name), name)
	}
	return strings.EqualFold(x.layout.Columns[x.Segments[0].Column].Name, name) ||
		x.Kind == MasterKey && strings.EqualFold(name, schema.PrimaryKey)
}
