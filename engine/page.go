package engine

import (
	"encoding/base64"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// Page is a run of an index, as the leaf that Revelation's BTREE.READ returns.
type Page struct {
	Values []IndexValue // in the order of the index
	Found  bool         // the first value is the very one that Read was given
	// Next and Previous lead to the neighbouring pages, and are "" at the ends of the index.
	Next, Previous Token
}

// IndexValue is one value of an index. One with many records may go on in the next page.
type IndexValue struct {
	Value []any // of each segment
	Keys  []RecordKey
}

// RecordKey names a record.
type RecordKey struct {
	Number uint64
	// Key is the key item of a master, if the user class may read it. In an
	// independent index it is the reference: one value, or a []any of several.
	Key any
}

// Token is a place in an index and a direction, as text that is safe in a URL.
// It holds the key that it stands beside.
type Token string

// Read returns a page of at most size records, from where [Cursor.Seek] would
// go with a key, or from the start without one. It does not move the cursor.
func (c *Cursor) Read(size int, key ...any) (Page, error) {
	if err := c.check(); err != nil {
		return Page{}, err
	}
	if len(key) == 0 {
		return c.page(size, "", store.Forward)
	}
	probe := *c
	first, err := probe.seek(key)
	if err != nil {
		return Page{}, err
	}
	if first == "" {
		last, err := c.jump(c.index.All(), true)
		if first = last + "\x00"; err != nil {
			return Page{}, err
		}
	}
	page, err := c.page(size, first, store.Forward)
	page.Found = probe.exact
	return page, err
}

// Resume returns the page that a token leads to. Another cursor on the index
// takes it too, even after a restart; then a record whose key has changed
// meanwhile shows under its new key, and every other exactly once.
func (c *Cursor) Resume(size int, token Token) (Page, error) {
	if err := c.check(); err != nil {
		return Page{}, err
	}
	bytes, err := base64.RawURLEncoding.DecodeString(string(token))
	for _, d := range [...]store.Direction{store.Forward, store.Backward} {
		if edge, ok := strings.CutPrefix(string(bytes), c.tokenHead(d)); ok && edge != "" && err == nil {
			return c.page(size, edge, d)
		}
	}
	return Page{}, badArgument("this is no token of the index %s as it is now; start again with Read", c.index.Name)
}

func (c *Cursor) tokenHead(d store.Direction) string {
	head := []byte{'>'}
	if d == store.Backward {
		head[0] = '<'
	}
	return string(binary.BigEndian.AppendUint32(head, uint32(c.walk.tree.Space)))
}

// sideOf returns the entries from an edge on, or those before it.
func (c *Cursor) sideOf(edge string, d store.Direction) index.Search {
	if d == store.Backward {
		return c.index.All().Within(store.Range{High: edge})
	}
	return c.index.All().Within(store.Range{Low: edge})
}

// token returns "" if there is nothing on that side of the edge.
func (c *Cursor) token(edge string, d store.Direction) (Token, error) {
	if edge == "" {
		return "", nil
	}
	if beyond, err := c.walk.end(c.ctx, c.sideOf(edge, d), bool(d)); beyond == "" {
		return "", err
	}
	return Token(base64.RawURLEncoding.EncodeToString([]byte(c.tokenHead(d) + edge))), nil
}

func (c *Cursor) page(size int, edge string, d store.Direction) (page Page, err error) {
	if size < 1 {
		return page, badArgument("a page cannot have %d records; ask for at least one", size)
	}
	// A token holds a whole entry, and so the sort item.
	if slices.ContainsFunc(c.index.SortItem, func(s index.Segment) bool { return !c.base.caller.Class.MayReadColumn(c.walk.set, s.Column) }) {
		return page, badList(c.walk.set, "the chains of %s are sorted by an item that this user class may not read; move the cursor, or use another password", c.index.Name)
	}
	run := c.walk.tx.WorkingSet(c.walk.tree, c.sideOf(edge, d))
	run.Start(c.ctx, bool(d))
	var entries []string
	for entry := run.Next(); entry != nil && len(entries) < size; entry = run.Next() {
		entries = append(entries, string(entry))
	}
	if err := run.Stop(); err != nil {
		return page, err
	}
	if d == store.Backward {
		slices.Reverse(entries)
	}
	low, high := edge, edge
	if len(entries) > 0 {
		low, high = entries[0], entries[len(entries)-1]+"\x00"
	}
	if page.Previous, err = c.token(low, store.Backward); err != nil {
		return page, err
	}
	if page.Next, err = c.token(high, store.Forward); err != nil {
		return page, err
	}
	page.Values, err = c.valuesOf(entries)
	return page, err
}

func (c *Cursor) valuesOf(entries []string) (values []IndexValue, err error) {
	w, key := c.walk, ""
	for _, entry := range entries {
		record, err := w.tx.Record(w.set, core.NumberOf(entry))
		if err != nil {
			return nil, err
		}
		if key == "" || !strings.HasPrefix(entry, key) {
			key = w.tx.KeyOf(w.tree, record)
			values = append(values, IndexValue{Value: segmentValues(w.set, c.index, record)})
		}
		last := &values[len(values)-1]
		last.Keys = append(last.Keys, c.base.recordKey(w.set, core.NumberOf(entry), record))
	}
	return values, nil
}

// segmentValues returns a record's key in the form that Seek takes.
func segmentValues(set *core.Set, x *index.Index, record string) []any {
	values := make([]any, len(x.Segments))
	for i, s := range x.Segments {
		if field := set.Layout.Field(record, s.Column); !field.Null {
			values[i] = goValue(codec.Decode(s.Type, s.Substring(field.Bytes)))
		}
	}
	return values
}

func (b *Base) recordKey(set *core.Set, number uint64, record string) RecordKey {
	if set.Independent {
		return RecordKey{number, b.referenceOf(set, record)}
	}
	if set.Kind == schema.Detail || !b.caller.Class.MaySearch(set, set.Keys[0]) {
		return RecordKey{Number: number}
	}
	return RecordKey{number, segmentValues(set, set.Keys[0], record)[0]}
}
