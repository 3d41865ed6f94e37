package engine

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Lock is a lock descriptor: the entries of a set whose item compares with a
// value, whether they exist or not. "@" stands for every set, or every entry.
type Lock struct {
	Set, Item string
	Operator  string // "=", "<=" or ">="
	Value     any    // a Go value, or the item's bytes
}

// lock is on the database if set is 0, on the set if item is "", and else on entries.
type lock struct {
	set          uint32
	item         string
	typ          schema.Type
	value        value.Value
	below, above bool // the values on that side are locked too
}

// DBLock locks the database in modes 1 and 2, the Set of each descriptor in 3
// and 4, and the described entries in 5 and 6. It takes all or nothing. Odd
// modes wait, and even ones say at once what is in the way.
//
// Locks are advisory: they hold off other DBLOCKs, and no read or write.
func (b *Base) DBLock(ctx context.Context, mode int, descriptors ...Lock) (Status, error) {
	status := Status{call: dbLock, mode: mode}
	var wanted []lock
	err := b.reading(func(tx *core.Tx) (err error) {
		wanted, err = b.locksOf(tx.Catalog(), mode, descriptors)
		return cmp.Or(err, ctx.Err())
	})
	if err == nil {
		err = b.db.folder.locks.acquire(ctx, b, wanted, mode%2 == 1)
	}
	b.caller.Epoch++
	status.Length = len(wanted)
	return status.after(err)
}

// DBUnlock releases all the caller's locks. In a transaction that has written, it must wait for the end of that.
func (b *Base) DBUnlock() (Status, error) {
	status, err := Status{call: dbUnlock, mode: 1, Length: len(b.locks)}, b.checkOpen()
	if b.caller.Written && len(b.locks) > 0 {
		err = dberr.Image(UnlockTooEarly, dberr.TransactionState, "others cannot see the transaction's writes yet; end it before DBUNLOCK")
	} else {
		b.unlock()
	}
	return status.after(err)
}

func (b *Base) unlock() {
	if len(b.locks) > 0 {
		b.db.folder.locks.release(b)
	}
}

func badLock(c Condition, format string, args ...any) error {
	return dberr.Image(c, dberr.BadArgument, format, args...)
}

func (b *Base) locksOf(c *core.Catalog, mode int, descriptors []Lock) ([]lock, error) {
	switch {
	case mode < 1 || mode > 6:
		return nil, badMode("DBLOCK has no mode %d; use 1 to 6", mode)
	case mode <= 2 != (len(descriptors) == 0):
		return nil, badLock(BadLockCount, "DBLOCK mode %d has %d descriptors; give modes 1 and 2 none, and the others at least one", mode, len(descriptors))
	case mode <= 2:
		return []lock{{}}, nil
	}
	locks := make([]lock, len(descriptors))
	for i, d := range descriptors {
		if mode > 4 && bare(d.Set) == "@" {
			continue
		}
		set, err := b.setNamed(c, d.Set)
		switch {
		case err != nil && mode > 4:
			err = badLock(BadLockSet, "%s has no set %s that this user class may read; check the name", c.Name, dberr.Quote(d.Set))
		case err == nil && mode > 4 && bare(d.Item) != "@":
			locks[i], err = b.entryLock(c, set, d)
		case err == nil:
			locks[i].set = set.ID
		}
		if err != nil {
			return nil, err
		}
	}
	return locks, nil
}

func (b *Base) entryLock(c *core.Catalog, set *core.Set, d Lock) (l lock, err error) {
	columns, err := b.columnsNamed(c, set, bare(d.Item))
	if err != nil {
		return l, badLock(BadLockItem, "%s has no item %s that this user class may read; check the name", set.Name, dberr.Quote(d.Item))
	}
	column, operator := &set.Layout.Columns[columns[0]], strings.Trim(d.Operator, " ")
	l = lock{set: set.ID, item: column.Name, typ: column.Type.Stored(), below: operator == "<=", above: operator == ">="}
	switch {
	case column.Item.Count > 1:
		return l, badLock(CompoundLockItem, "%s is a compound item; lock by a simple one", column.Item.Name)
	case operator != "=" && !l.below && !l.above:
		return l, badLock(BadLockOperator, "a lock has no operator %s; use =, <= or >=", dberr.Quote(d.Operator))
	}
	v, err := valueOf(reflect.ValueOf(d.Value))
	bytes := v.String()
	if err == nil && !v.IsNull() && v.Kind() != value.Bytes {
		bytes, err = codec.Encode(l.typ, v)
	}
	if size := l.typ.Size(); err != nil || v.IsNull() || size > 0 && len(bytes) != size || codec.CheckBytes(l.typ, bytes) != nil {
		return l, badLock(BadLockValue, "%.70s is no value of the item %s; give one of type %s", v.Literal(), column.Item.Name, l.typ)
	}
	l.value = codec.Decode(l.typ, bytes)
	return l, nil
}

func (l *lock) holds(v value.Value) bool {
	order := value.Compare(v, l.value, codec.Domain(l.typ).Collation)
	return order == 0 || order < 0 && l.below || order > 0 && l.above
}

// refuses returns the condition that a held lock gives another caller's request, or 0.
func (l *lock) refuses(wanted *lock) Condition {
	switch {
	case l.set == 0 || wanted.set == 0:
		return BaseLocked
	case l.set != wanted.set:
		return 0
	case l.item == "":
		return SetLocked
	case wanted.item == "":
		return SetHasLocks
	case l.item != wanted.item:
		return OtherItemLocked
	case l.holds(wanted.value) || wanted.holds(l.value):
		return EntriesLocked
	default:
		return 0
	}
}

// checkCovered sees that in DBOPEN mode 1 the caller has locked a record, or its whole set.
func (b *Base) checkCovered(set *core.Set, record string, wholeSet bool) error {
	covers := func(l lock) bool {
		if l.set != set.ID || l.item == "" {
			return l.set == 0 || l.set == set.ID
		}
		columns := set.Layout.Lookup(l.item)
		if wholeSet || len(columns) != 1 || set.Layout.Columns[columns[0]].Type.Stored() != l.typ {
			return false
		}
		field := set.Layout.Field(record, columns[0])
		return !field.Null && l.holds(codec.Decode(l.typ, field.Bytes))
	}
	if b.mode != sharedModify || slices.ContainsFunc(b.locks, covers) {
		return nil
	}
	return dberr.Image(NoCoveringLock, dberr.NotWritable,
		"DBOPEN mode 1 writes under locks, and none covers this entry of %s; lock it, or the set to add or delete a master", set.Name)
}
