package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// DBUpdate changes the listed items of the current record. List and buffer are
// as in [Base.DBPut]. A master's key may not change, and a detail's search and
// sort items only while critical item update is on; see [Base.DBControl].
func (b *Base) DBUpdate(ctx context.Context, set, list string, buffer any) (Status, error) {
	status := Status{call: dbUpdate, mode: 1}
	err := b.writing(ctx, core.Unbounded, set, &status, func(tx *core.Tx, s *core.Set) error {
		p := b.positionIn(s)
		items, err := b.bind(tx.Catalog(), s, &p.list, list, buffer, false)
		if err != nil {
			return err
		}
		old, err := p.current(tx, s)
		if err != nil {
			return err
		}
		record, err := b.updated(tx.Catalog(), items, old)
		if err != nil {
			return err
		}
		status.Length, status.Count, status.Backward, status.Forward = items.halfwords(record), p.last.Count, p.last.Backward, p.last.Forward
		return asCritical(tx.Update(s, p.last.Record, record))
	})
	return status.after(err)
}

// updated returns a record with the buffer laid over it, if the caller may make that change.
func (b *Base) updated(c *core.Catalog, items binding, old string) (string, error) {
	set := items.set
	fields := set.Layout.Fields(old)
	if err := items.send(fields); err != nil {
		return "", err
	}
	for i, field := range fields {
		var err error
		switch item := set.Layout.Columns[i].Item; {
		case item.OnUpdate != "" && !slices.Contains(items.columns, i):
			err = dberr.Image(MissingItem, dberr.NoDefault, "only SQL can evaluate the ON UPDATE of %s; add the item to the list", item.Name)
		case field == set.Layout.Field(old, i):
		case !b.caller.Class.MayUpdateColumn(set, i):
			err = dberr.Image(ReadOnlyItem, dberr.ColumnDenied, "user class %d may not change the item %s; use another password", b.caller.Class, item.Name)
		case item.Name == set.Key:
			err = dberr.Image(CriticalItem, dberr.NotWritable, "%s is the key of %s; delete the entry and put another", item.Name, set.Name)
		case set.IsCritical(i) && !b.updatesCritical(c):
			err = dberr.Image(CriticalItem, dberr.NotWritable, "%s is a search or sort item; turn critical item update on with DBCONTROL 5", item.Name)
		}
		if err != nil {
			return "", dberr.In(err, "", set.Layout.Columns[i].Item.Name)
		}
	}
	record, err := set.Layout.Record(fields)
	if err == nil {
		err = b.checkCovered(set, old, false)
	}
	if err == nil {
		err = b.checkCovered(set, record, false)
	}
	return record, err
}

// asCritical gives IMAGE's one condition to an update whose new chain has no master entry and cannot get one.
func asCritical(err error) error {
	if e, ok := errors.AsType[*Error](err); ok && e.Condition > NoMaster {
		critical := *e
		critical.Condition = CriticalItem
		return &critical
	}
	return err
}

// DBDelete deletes the current record. Serial and chained reads go on from where it was.
func (b *Base) DBDelete(ctx context.Context, set string) (Status, error) {
	status := Status{call: dbDelete, mode: 1}
	var p *position
	err := b.writing(ctx, core.Unbounded, set, &status, func(tx *core.Tx, s *core.Set) error {
		p = b.positionIn(s)
		record, err := p.current(tx, s)
		if err != nil {
			return err
		}
		if err := b.checkCovered(s, record, s.Kind != schema.Detail); err != nil {
			return err
		}
		if s.Kind == schema.Detail {
			status.Count, status.Backward, status.Forward = p.last.Count, p.last.Backward, p.last.Forward
		}
		return tx.Delete(s, p.last.Record)
	})
	if err == nil {
		p.hasCurrent = false
	}
	return status.after(err)
}
