package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
)

// walk is a working set, and a pointer into it.
//
// It keeps the snapshot of its DBFIND, so no write can make it miss or repeat
// an entry. Contents come from there too, until the caller writes, locks or
// begins a transaction. From then on they are current, lest an update be lost,
// and an entry that is gone or no longer qualifies is passed over.
type walk struct {
	tx     *core.Tx
	set    *core.Set
	tree   *core.Tree
	search index.Search
	epoch  uint64
	// chosen is set in place of the tree and the search, where the records go by number.
	chosen *selection
	number uint64 // of the chosen record that was read last

	at string // the entry that was read last; "" before the first read
	// Modes 1nn to 5nn put the pointer at one end. After the others it is at both, as in a chain.
	oneEnd bool

	stream  core.WorkingSet
	heading heading // of the stream, if it is moving
	moving  bool
	ctx     callContext
}

// callContext lets a stream that outlives a call watch the context of the present one.
type callContext struct{ context.Context }

// heading is the way that a read goes.
type heading struct {
	backward bool
	beyond   bool // past the ends of the working set, through the whole index
}

// newWalk takes over a snapshot.
func (b *Base) newWalk(tx *core.Tx, set *core.Set, t *core.Tree, search index.Search) *walk {
	return &walk{tx: tx, set: set, tree: t, search: search, epoch: b.caller.Epoch, stream: tx.WorkingSet(t, search)}
}

func (w *walk) close() error {
	if w == nil {
		return nil
	}
	return cmp.Or(w.stream.Stop(), w.tx.Close())
}

// moveTo puts the pointer on an entry, or back to its start.
func (w *walk) moveTo(entry string) { w.at, w.moving = entry, false }

// end returns the first or last entry of a search in the walk's snapshot, or "".
func (w *walk) end(ctx context.Context, search index.Search, last bool) (string, error) {
	probe := w.tx.WorkingSet(w.tree, search)
	probe.Start(ctx, last)
	entry := string(probe.Next())
	return entry, probe.Stop()
}

// next returns the next entry, or "". The caller sets w.at if it takes it.
func (w *walk) next(ctx context.Context, h heading) (string, error) {
	if w.ctx.Context = ctx; !w.moving || w.heading != h {
		if err := cmp.Or(w.stream.Stop(), w.start(h)); err != nil || !w.moving {
			return "", err
		}
	}
	if entry := w.stream.Next(); entry != nil {
		return string(entry), nil
	}
	err := w.stream.Stop()
	w.stream, w.moving = w.tx.WorkingSet(w.tree, w.search), false
	return "", err
}

func (w *walk) start(h heading) (err error) {
	w.moving = false
	search, from := w.search, w.at
	leaves := from == "" && w.oneEnd && h.backward != search.FromEnd
	if leaves && !h.beyond {
		return nil
	}
	if h.beyond {
		search = w.tree.All()
	}
	switch {
	case leaves:
		from, err = w.end(&w.ctx, w.search, !h.backward)
	case from == "" && h.beyond:
		var first string
		if first, err = w.end(&w.ctx, w.search, h.backward); h.backward {
			search = search.Within(store.Range{High: first + "\x00"})
		} else {
			search = search.Within(store.Range{Low: first})
		}
	}
	if from != "" {
		search = search.Beyond(from, store.Direction(h.backward))
	}
	if err == nil {
		w.stream.Search, w.heading, w.moving = search, h, true
		w.stream.Start(&w.ctx, h.backward)
	}
	return err
}

// found is a record, with the state and the tree that it was read in.
type found struct {
	tx     *core.Tx
	tree   *core.Tree
	number uint64 // 0 at the end
	record string
}

// advance moves a walk to its next record. The set is that of now, the caller's present state.
func (b *Base) advance(ctx context.Context, w *walk, now *core.Tx, set *core.Set, h heading) (found, error) {
	f, live := found{tx: w.tx, tree: w.tree}, w.epoch != b.caller.Epoch || now.Catalog().Generation != w.tx.Catalog().Generation
	if w.chosen != nil {
		return w.advanceByNumber(ctx, now, live, h)
	}
	if live {
		if f.tx, f.tree = now, set.TreeIn(w.tree.Space); f.tree == nil {
			return f, dberr.In(dberr.Image(NoWorkingSet, dberr.UnknownIndex,
				"%s or its index %s has been redefined since the DBFIND; find again", set.Name, w.tree.Name), set.Table, w.tree.Name)
		}
	}
	for {
		entry, err := w.next(ctx, h)
		if entry == "" {
			return f, err
		}
		number := recordnumber.Of(entry)
		if f.record, err = f.tx.Record(set, number); err != nil {
			w.moveTo(w.at)
			return f, err
		}
		if !live || f.record != "" && (h.beyond || core.Qualifies(now, f.tree, &w.search, number, f.record)) {
			w.at, f.number = entry, number
			return f, nil
		}
	}
}
