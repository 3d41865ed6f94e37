package engine

import (
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// DBPut adds an entry, and makes it the current record. The list is as in
// [Base.DBGet], and must have every key, search and sort item. The buffer is a
// []byte, a []any of values, or a struct. Items that are not listed become
// binary zeros with a []byte, as in IMAGE, and otherwise blanks or zero.
func (b *Base) DBPut(ctx context.Context, set, list string, buffer any) (Status, error) {
	status := Status{call: dbPut, mode: 1}
	var p *position
	var at place
	err := b.writing(ctx, b.spanOfPut(set, list, buffer), set, &status, func(tx *core.Tx, s *core.Set) (err error) {
		p = b.positionIn(s)
		at, err = b.put(tx, s, list, buffer)
		return err
	})
	if err != nil {
		return status.after(err)
	}
	at.status.call, at.status.mode = dbPut, 1
	return at.status.after(p.jumpTo(at))
}

// writing runs one of DBPUT, DBUPDATE and DBDELETE on a set that the caller may change in that way.
// Only DBPUT can be brief, since the others may cascade along foreign keys.
func (b *Base) writing(ctx context.Context, span core.Span, name string, status *Status, change func(*core.Tx, *core.Set) error) error {
	if err := b.checkWrites(status.call == dbUpdate); err != nil {
		return err
	}
	return b.caller.WriteWithin(ctx, span, func(tx *core.Tx) error {
		set, err := b.setNamed(tx.Catalog(), name)
		if err != nil {
			return err
		}
		status.Record = b.positionIn(set).last.Record
		switch err = ctx.Err(); {
		case err != nil:
		case set.Kind == schema.Automatic:
			err = set.RefuseAutomatic()
		case status.call != dbUpdate && !b.caller.Class.MayWrite(set):
			err = dberr.Image(NoWriteAccess, dberr.TableDenied, "user class %d may not add to or delete from %s; use another password", b.caller.Class, set.Name)
		case status.call != dbDelete && len(set.Checks) > 0:
			err = dberr.New(dberr.Unsupported, "%s has a CHECK constraint, which only SQL can evaluate; write it with SQL", set.Name)
		default:
			err = change(tx, set)
		}
		return dberr.In(err, set.Table, "")
	})
}

func (b *Base) put(tx *core.Tx, set *core.Set, list string, buffer any) (at place, err error) {
	items, err := b.bind(tx.Catalog(), set, &b.positionIn(set).list, list, buffer, false)
	if err != nil {
		return at, err
	}
	record, err := newRecord(tx, items)
	if err != nil {
		return at, err
	}
	if err := b.checkCovered(set, record, set.Kind != schema.Detail); err != nil {
		return at, err
	}
	number, err := tx.Put(set, record)
	if err != nil {
		return at, err
	}
	if at, err = locate(tx, set, b.currentPath(set), number, record); err == nil && at.space != 0 {
		var count int64
		count, err = tx.View.Count(at.space, store.Prefixed(at.entry.Key()))
		at.status.Count = uint64(count)
	}
	at.status.Length = items.halfwords(record)
	return at, err
}

func newRecord(tx *core.Tx, items binding) (_ string, err error) {
	fields := make([]codec.Field, len(items.set.Layout.Columns))
	for i := range fields {
		if !slices.Contains(items.columns, i) {
			if fields[i], err = unlisted(tx, items.set, i, items.isRaw()); err != nil {
				return "", err
			}
		}
	}
	if err := items.send(fields); err != nil {
		return "", err
	}
	// As in SQL, 0 asks for the next number; a struct has no other way to.
	for _, i := range items.columns {
		if column := &items.set.Layout.Columns[i]; column.Item.AutoIncrement && codec.Decode(column.Type, fields[i].Bytes).Sign() == 0 {
			if fields[i], err = unlisted(tx, items.set, i, false); err != nil {
				return "", err
			}
		}
	}
	return items.set.Layout.Record(fields)
}

// unlisted returns what DBPUT gives a column that its list leaves out.
func unlisted(tx *core.Tx, set *core.Set, at int, raw bool) (codec.Field, error) {
	column := &set.Layout.Columns[at]
	switch item := column.Item; {
	case item.AutoIncrement:
		tally, err := tx.Tally(set)
		if err != nil {
			return codec.Field{}, err
		}
		return column.Encode(value.NewUint(tally.AutoIncrement + 1))
	case item.Nullable && (item.Default == "" || strings.EqualFold(item.Default, "NULL")):
		return codec.Field{Null: true}, nil
	case item.Declared != "" || item.Default != "" || set.IsCritical(at) || set.Independent:
		return codec.Field{}, dberr.In(dberr.Image(MissingItem, dberr.NoDefault, "DBPUT on %s needs the item %s; add it to the list", set.Name, item.Name), "", item.Name)
	case raw:
		return codec.Field{Bytes: strings.Repeat("\x00", column.Type.Size())}, nil
	default:
		return codec.Field{Bytes: codec.Zero(column.Type.Stored())}, nil
	}
}
