package core

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/schema"
)

// Class is a user class, from 1 to 63, or Creator.
type Class int

// Creator may do everything.
const Creator Class = 64

// An absent list lets every class read and none write.
func (c Class) reads(a *schema.Access) bool {
	return a == nil || slices.Contains(a.Read, int(c)) || c.writes(a)
}

func (c Class) writes(a *schema.Access) bool {
	return c == Creator || a != nil && slices.Contains(a.Write, int(c))
}

// MayRead reports whether the class may know of a set.
func (c Class) MayRead(set *Set) bool { return c.reads(set.Access) }

// MayWrite reports whether the class may add and delete entries, and so do anything with their items.
func (c Class) MayWrite(set *Set) bool { return c.writes(set.Access) }

// MayReadColumn reports whether the class may read a column.
func (c Class) MayReadColumn(set *Set, column int) bool {
	return c.MayWrite(set) || c.MayRead(set) && c.reads(set.Layout.Columns[column].Item.Access)
}

// MayUpdateColumn reports whether the class may change a column.
func (c Class) MayUpdateColumn(set *Set, column int) bool {
	return c.MayWrite(set) || c.MayRead(set) && c.writes(set.Layout.Columns[column].Item.Access)
}

// MaySearch reports whether the class may read every item in the key of an index.
func (c Class) MaySearch(set *Set, x *index.Index) bool {
	return !slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return !c.MayReadColumn(set, s.Column) })
}
