package engine

import (
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/schema"
)

// maxKeyBytes bounds the key of a TEXT or BLOB column, whose type does not.
const maxKeyBytes = 16 << 10

// entry is a record's place in one tree. Its text is "" if the tree leaves the record out.
type entry struct {
	text    string
	keySize int
	hasNull bool
}

func (e entry) key() string { return e.text[:e.keySize] }

func (tx *Tx) entryOf(t *tree, record string, number uint64) entry {
	key, hasNull := t.AppendKey(tx.scratch[:0], record)
	if t.SkipEmpty && string(key) == t.emptyKey {
		return entry{}
	}
	tx.scratch = t.CompleteEntry(key, record, number)
	return entry{string(tx.scratch), len(key), hasNull}
}

// firstWith returns the number of the first record with a key, or leading part of one, or 0.
func (tx *Tx) firstWith(t *tree, key string) (uint64, error) {
	found, err := tx.view.First(t.space, store.Prefixed(key), store.Forward)
	if found == "" {
		return 0, err
	}
	return index.RecordNumber(found), err
}

// addEntry returns, with the error, the record that holds a unique key already.
func (tx *Tx) addEntry(set *Set, t *tree, e entry, record string) (holder uint64, err error) {
	switch {
	case e.text == "":
		return 0, nil
	case e.keySize > maxKeyBytes:
		return 0, dberr.In(dberr.New(dberr.KeyTooLong, "the key of %s has %d bytes, and at most %d fit; index a prefix of the column",
			t.Name, e.keySize, maxKeyBytes), set.Table, t.Name)
	case t.Unique && !e.hasNull:
		if holder, err = tx.firstWith(t, e.key()); err != nil {
			return 0, err
		}
		if holder != 0 {
			return holder, tx.duplicateError(set, t, record)
		}
	}
	tx.writer.AddEntry(t.space, e.text)
	if t.watchesBytes {
		return 0, tx.watchBytes(set, t, record)
	}
	return 0, nil
}

func (tx *Tx) removeEntry(t *tree, e entry) {
	if e.text != "" {
		tx.writer.RemoveEntry(t.space, e.text)
	}
}

func (tx *Tx) duplicateError(set *Set, t *tree, record string) error {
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
