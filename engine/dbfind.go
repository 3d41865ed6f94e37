package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// DBFind qualifies the entries of a set that DBGET 5 and 6 will read. The item
// is a key item, a search item or an index. The argument is one of:
//
//   - []byte, which is passed as it is;
//   - a string, which is put into the database's character set;
//   - a number or a time.Time, which takes the form that the mode needs;
//   - a []any of those, one for each segment, or for each end in modes 11 and 22;
//   - for modes 4 and 24, an [index.Structured] or the result of [Compare].
//
// Mode 12 searches a keyword index. Mode 14 carries the working set of the set
// that the argument names along the path or foreign key that the item names.
// [And], [Or] and [AndNot] around any argument make the call a step that builds
// on the set's working set, and mode 13 undoes the last such step.
//
// The condition is NoEntry if nothing qualifies. Whatever the outcome, the set
// has no current record afterwards, and DBGET reads no earlier working set.
func (b *Base) DBFind(ctx context.Context, set string, mode int, item string, argument any) (Status, error) {
	status := Status{call: dbFind, mode: mode}
	err := b.withWalk(set, func(tx *core.Tx, s *core.Set) (*walk, error) {
		p := b.positionIn(s)
		var next selection
		err := cmp.Or(ctx.Err(), b.find(&next, tx, s, mode, item, argument))
		if before := p.selected; err != nil && isStep(mode, argument) {
			defer func() { p.selected = before }() // a mistyped step does not cost those before it
		}
		if err = cmp.Or(p.rewind(), err); err != nil {
			return nil, err
		}
		w, err := b.walkOf(ctx, tx, &next, mode)
		if p.selected = next; err != nil {
			return nil, err
		}
		if err := w.measure(ctx, next.Index, &status); err != nil {
			return nil, err
		}
		if p.walk = w; w.chosen == nil && next.Index.Kind == index.SearchItem {
			p.path = next.Index.Name
		}
		return w, nil
	})
	return status.after(err)
}

// withWalk gives start a snapshot, which it closes unless start has made a walk of it.
func (b *Base) withWalk(set string, start func(*core.Tx, *core.Set) (*walk, error)) (err error) {
	if err := b.checkOpen(); err != nil {
		return err
	}
	tx, err := b.caller.Snapshot()
	if err != nil {
		return err
	}
	var w *walk
	defer func() {
		if w == nil {
			err = cmp.Or(err, tx.Close())
		}
	}()
	s, err := b.setNamed(tx.Catalog(), set)
	if err == nil {
		w, err = start(tx, s)
	}
	return err
}

// measure fills in the status of a DBFIND.
func (w *walk) measure(ctx context.Context, x *index.Index, status *Status) error {
	if w.chosen != nil {
		return w.measureChosen(status)
	}
	first, err := w.end(ctx, w.search, w.search.FromEnd)
	switch isDetail := w.set.Kind == schema.Detail; {
	case err != nil:
		return err
	case first == "":
		return w.checkChainHead(ctx, x)
	case !w.search.Counts && isDetail:
		status.Count, status.Backward, status.Forward = Uncounted, Uncounted, Uncounted
		return nil
	case !w.search.Counts:
		status.Count = Uncounted
		return nil
	case isDetail:
		last, err := w.end(ctx, w.search, true)
		if status.Backward, status.Forward = core.NumberOf(last), core.NumberOf(first); err != nil {
			return err
		}
	}
	count, err := w.search.Count(ctx, w.tx.View, w.tree.Space)
	status.Count = uint64(count)
	return err
}

// checkChainHead decides on a search that found nothing: a master entry with an empty chain is no failure.
func (w *walk) checkChainHead(ctx context.Context, x *index.Index) error {
	for i, p := range w.set.ToMasters {
		if w.set.Keys[i] != x || w.search.Method != index.Chain {
			continue
		}
		// A search item has its master's type, so the same bounds serve there.
		if heads, err := w.search.Count(ctx, w.tx.View, p.Master.KeyTree().Space); heads > 0 || err != nil {
			return err
		}
	}
	return dberr.In(dberr.Image(NoEntry, dberr.DoesNotExist, "no entry of %s qualifies by %s", w.set.Name, x.Name), w.set.Table, x.Name)
}
