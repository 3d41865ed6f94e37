package core

import (
	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
)

// keyRoom is enough for most keys and entries, which then take no memory but the stack's.
type keyRoom [64]byte

// Calculated is the calculated read, DBGET 7: it returns the master entry
// whose key item holds the given bytes, or number 0.
func (tx *Tx) Calculated(master *Set, bytes string) (number uint64, record string, err error) {
	var room keyRoom
	key, err := master.KeyTree().AppendCalculated(room[:0], bytes)
	if err == nil {
		number, record, err = tx.recordWith(master, master.KeyTree(), key)
	}
	return number, record, dberr.In(err, master.Table, "")
}

// CalculatedNumber is Calculated without reading the record.
func (tx *Tx) CalculatedNumber(master *Set, bytes string) (number uint64, err error) {
	var room keyRoom
	key, err := master.KeyTree().AppendCalculated(room[:0], bytes)
	if err == nil {
		number, err = tx.numberWith(master.KeyTree(), key)
	}
	return number, dberr.In(err, master.Table, "")
}

// FindOnly is DBFIND and DBGET 5 in one, for one value of a unique index item. It returns
// that entry, or number 0, and reports false for any other call.
func (tx *Tx) FindOnly(set *Set, x *index.Index, mode int, argument string) (number uint64, record string, ok bool, err error) {
	var room keyRoom
	key, ok := x.AppendOnlyKey(room[:0], mode, argument)
	if ok {
		number, record, err = tx.recordWith(set, set.TreeFor(x), key)
	}
	return number, record, ok, err
}

// recordWith returns the record with a key of a unique tree, or number 0.
func (tx *Tx) recordWith(set *Set, t *Tree, key []byte) (number uint64, record string, err error) {
	if number = t.lockstep.guess(key); number != 0 {
		// A page that cannot be read may not be the one that is needed, which the index will tell.
		if record, err := tx.Record(set, number); err == nil && record != "" && t.isKeyOf(record, key) {
			t.lockstep.learn(key, number)
			return number, record, nil
		}
	}
	number, err = tx.numberWith(t, key)
	if t.lockstep.learn(key, number); number != 0 {
		record, err = tx.Record(set, number)
	}
	return number, record, err
}

func (t *Tree) isKeyOf(record string, key []byte) bool {
	var room keyRoom
	own, _ := t.AppendKey(room[:0], record)
	return string(own) == string(key)
}

// numberWith is firstWith for a key on the stack. Writers keep to that one, as a tree with pending writes would have the key copied.
func (tx *Tx) numberWith(t *Tree, key []byte) (uint64, error) {
	var room keyRoom
	entry, err := tx.View.AppendFirst(room[:0], t.Space, key)
	if len(entry) == 0 {
		return 0, err
	}
	return recordnumber.Of(entry), err
}
