package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// maxCascade bounds the stack that a long list of self-references can take.
const maxCascade = 10_000

// foreignKey joins the columns of a child to those of its parent. The parent's
// set is nil while that table does not exist, as in the middle of a dump.
type foreignKey struct {
	*schema.ForeignKey
	child, parent KeyEnd
}

type KeyEnd struct {
	Set      *Set
	Tree     *Tree
	Segments []index.Segment // the leading ones of tree
}

func (c *Catalog) linkForeignKeys(child *Set) error {
	for i := range child.ForeignKeys {
		fk := &foreignKey{ForeignKey: &child.ForeignKeys[i]}
		if err := fk.link(child, c.Set(fk.Parent)); err != nil {
			return dberr.In(dberr.Prefix(err, "the foreign key %s of %s", fk.Name, child.Table), child.Table, fk.Name)
		}
		child.references = append(child.references, fk)
		if parent := fk.parent.Set; parent != nil {
			parent.referrers = append(parent.referrers, fk)
		}
	}
	return nil
}

func (fk *foreignKey) link(child, parent *Set) (err error) {
	if fk.child, err = child.endOn(fk.Columns); err != nil || parent == nil {
		return err
	}
	if parent.Kind == schema.Automatic {
		return dberr.New(dberr.BadForeignKey, "%s is an automatic master, whose entries come and go; refer to another table", parent.Table)
	}
	if fk.parent, err = parent.endOn(fk.ParentColumns); err != nil {
		return err
	}
	for i, own := range fk.child.Segments {
		a, b := child.Layout.Columns[own.Column], parent.Layout.Columns[fk.parent.Segments[i].Column]
		if codec.Domain(a.Type) != codec.Domain(b.Type) {
			return dberr.New(dberr.BadForeignKey, "%s is %s and %s.%s is %s; give them one kind of type and one collation",
				a.Name, codec.SQLType(a.Type), parent.Table, b.Name, codec.SQLType(b.Type))
		}
	}
	return nil
}

// endOn finds a tree that starts with the named columns.
func (s *Set) endOn(names []string) (KeyEnd, error) {
	for _, t := range s.Trees {
		if len(t.Segments) >= len(names) && !t.SkipEmpty && slices.EqualFunc(t.Segments[:len(names)], names, func(segment index.Segment, name string) bool {
			return segment.Start == 0 && slices.Equal(s.Layout.Lookup(name), []int{segment.Column})
		}) {
			return KeyEnd{s, t, t.Segments[:len(names)]}, nil
		}
	}
	return KeyEnd{}, dberr.New(dberr.IndexNeeded, "%s needs an index that starts with (%s); keep or create one", s.Table, strings.Join(names, ", "))
}

// values returns the key in a record, or nil if there is no record or part of the key is NULL.
func (end KeyEnd) values(record string) []value.Value {
	if record == "" {
		return nil
	}
	values := make([]value.Value, len(end.Segments))
	for i, segment := range end.Segments {
		if values[i] = end.Set.Layout.Value(record, segment.Column); values[i].IsNull() {
			return nil
		}
	}
	return values
}

func (end KeyEnd) same(a, b []value.Value) bool {
	for i := range min(len(a), len(b)) {
		if value.Compare(a[i], b[i], codec.Domain(end.Segments[i].Type).Collation) != 0 {
			return false
		}
	}
	return len(a) == len(b)
}

// first returns the number of the first record with a key, or 0.
func (end KeyEnd) first(tx *Tx, key []value.Value) (uint64, error) {
	if end.Set == nil {
		return 0, nil
	}
	r, possible := end.rangeOf(key)
	if !possible {
		return 0, nil
	}
	found, err := tx.View.First(end.Tree.Space, r, store.Forward)
	if found == "" {
		return 0, err
	}
	return recordnumber.Of(found), err
}

// rangeOf returns the entries with a key, and false if the columns cannot hold it.
func (end KeyEnd) rangeOf(key []value.Value) (store.Range, bool) {
	parts := make([]index.Part, len(key))
	for i, v := range key {
		t := end.Set.Layout.Columns[end.Segments[i].Column].Type
		bytes, err := codec.Encode(t, v)
		if fits := err == nil && value.Compare(codec.Decode(t, bytes), v, codec.Domain(t).Collation) == 0; !fits {
			return store.Range{}, false
		}
		parts[i] = index.Part{Kind: index.Whole, Bytes: bytes}
	}
	last := len(parts) - 1
	return end.Tree.Range(parts[:last], index.Before(parts[last]), index.After(parts[last]))
}

func (fk *foreignKey) String() string {
	return fmt.Sprintf("a foreign key constraint fails (`%s`, CONSTRAINT `%s` FOREIGN KEY (`%s`) REFERENCES `%s` (`%s`))",
		fk.child.Set.Table, fk.Name, strings.Join(fk.Columns, "`, `"), fk.Parent, strings.Join(fk.ParentColumns, "`, `"))
}

// checkReferences sees that a new or changed record has its parents.
func (tx *Tx) checkReferences(set *Set, old, record string) error {
	if tx.SkipForeignKeys {
		return nil
	}
	for _, fk := range set.references {
		if err := tx.checkReference(fk, old, record); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) checkReference(fk *foreignKey, old, record string) error {
	key := fk.child.values(record)
	if key == nil || fk.child.same(key, fk.child.values(old)) {
		return nil
	}
	if parent, err := fk.parent.first(tx, key); parent != 0 || err != nil {
		return err
	}
	return dberr.In(dberr.New(dberr.NoParent, "Cannot add or update a child row: %s; add '%s' to %s first",
		fk, tx.showKey(fk.child.Set, fk.child.Segments, record), fk.Parent), fk.child.Set.Table, fk.Name)
}

// followReferrers acts on the children of a record that has changed, or has gone if record is "".
func (tx *Tx) followReferrers(set *Set, old, record string) error {
	if tx.SkipForeignKeys || len(set.referrers) == 0 {
		return nil
	}
	if tx.depth == maxCascade {
		return dberr.New(dberr.TooLarge, "foreign keys cascade more than %d deep; delete from the far end first", maxCascade)
	}
	tx.depth++
	defer func() { tx.depth-- }()
	for _, fk := range set.referrers {
		key := fk.parent.values(old)
		if key == nil || fk.parent.same(key, fk.parent.values(record)) {
			continue
		}
		for {
			child, err := fk.child.first(tx, key)
			if child == 0 && err == nil {
				break
			}
			if err == nil {
				err = tx.follow(fk, child, old, record)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// follow takes one child off its parent's old key.
func (tx *Tx) follow(fk *foreignKey, number uint64, oldParent, parent string) error {
	set, action := fk.child.Set, fk.OnUpdate
	if parent == "" {
		action = fk.OnDelete
	}
	switch {
	case action == schema.Cascade && parent == "":
		return tx.Delete(set, number)
	case action != schema.Cascade && action != schema.SetNull:
		return dberr.In(dberr.New(dberr.StillReferenced, "Cannot delete or update a parent row: %s; change the rows that refer to '%s' first",
			fk, tx.showKey(fk.parent.Set, fk.parent.Segments, oldParent)), fk.parent.Set.Table, fk.Name)
	}
	record, err := tx.Record(set, number)
	if err != nil {
		return err
	}
	fields, before := set.Layout.Fields(record), fk.child.values(record)
	for i, segment := range fk.child.Segments {
		var v value.Value
		if action == schema.Cascade {
			v = fk.parent.Set.Layout.Value(parent, fk.parent.Segments[i].Column)
		}
		if fields[segment.Column], err = set.Layout.Columns[segment.Column].Encode(v); err != nil {
			return err
		}
	}
	if record, err = set.Layout.Record(fields); err != nil {
		return err
	}
	if fk.child.same(before, fk.child.values(record)) {
		return dberr.New(dberr.NoParent, "Cannot add or update a child row: %s; the new key would be rounded in %s", fk, set.Table)
	}
	return tx.Update(set, number, record)
}
