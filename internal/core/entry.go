package core

import (
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// maxKeyBytes bounds the key of a TEXT or BLOB column, whose type does not.
const maxKeyBytes = 16 << 10

// Entry is a record's place in one tree. Its text is "" if the tree leaves the record out.
type Entry struct {
	Text    string
	keySize int
	hasNull bool
}

func (e Entry) Key() string { return e.Text[:e.keySize] }

func (tx *Tx) EntryOf(t *Tree, record string, number uint64) Entry {
	key, hasNull := t.AppendKey(tx.scratch[:0], record)
	if t.SkipEmpty && string(key) == t.emptyKey {
		return Entry{}
	}
	tx.scratch = t.CompleteEntry(key, record, number)
	return Entry{string(tx.scratch), len(key), hasNull}
}

// firstWith returns the number of the first record with a key, or leading part of one, or 0.
func (tx *Tx) firstWith(t *Tree, key string) (uint64, error) {
	found, err := tx.View.First(t.Space, store.Prefixed(key), store.Forward)
	if found == "" {
		return 0, err
	}
	return recordnumber.Of(found), err
}

// addEntry returns, with the error, the record that holds a unique key already.
func (tx *Tx) addEntry(set *Set, t *Tree, e Entry, record string) (holder uint64, err error) {
	switch {
	case e.Text == "":
		return 0, nil
	case e.keySize > maxKeyBytes:
		return 0, dberr.In(dberr.New(dberr.KeyTooLong, "the key of %s has %d bytes, and at most %d fit; index a prefix of the column",
			t.Name, e.keySize, maxKeyBytes), set.Table, t.Name)
	case t.Unique && !e.hasNull:
		if holder, err = tx.firstWith(t, e.Key()); err != nil {
			return 0, err
		}
		if holder != 0 {
			return holder, tx.duplicateError(set, t, record)
		}
	}
	tx.Writer.AddEntry(t.Space, e.Text)
	if t.watchesBytes {
		return 0, tx.watchBytes(set, t, record)
	}
	return 0, nil
}

func (tx *Tx) removeEntry(t *Tree, e Entry) {
	if e.Text != "" {
		tx.Writer.RemoveEntry(t.Space, e.Text)
	}
}

func (tx *Tx) duplicateError(set *Set, t *Tree, record string) error {
	name := t.Name
	if t.Kind == index.MasterKey {
		name = schema.PrimaryKey
	}
	return dberr.In(dberr.Image(dberr.Duplicate, dberr.DuplicateKey, "Duplicate entry '%s' for key '%s.%s'; give each row its own",
		tx.showKey(set, t.Segments, record), set.Table, name), set.Table, t.Name)
}

// showKey spells a record's key for a message, with ? for what the writer's class may not read.
func (tx *Tx) showKey(set *Set, segments []index.Segment, record string) string {
	values := make([]string, len(segments))
	for i, segment := range segments {
		if !tx.class.MayReadColumn(set, segment.Column) {
			values[i] = "?"
			continue
		}
		values[i] = strings.Replace(dberr.Quote(set.Layout.Value(record, segment.Column).String())[1:], `"…`, `…"`, 1)
		values[i] = strings.TrimSuffix(values[i], `"`)
	}
	return strings.Join(values, "-")
}

func NumberOf(entry string) uint64 {
	if entry == "" {
		return 0
	}
	return recordnumber.Of(entry)
}
