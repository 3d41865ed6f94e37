package core

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// WorkingSet is the entries that a DBFIND qualified, in one state of the
// database. The Tx must not write while they are being read.
type WorkingSet struct {
	Search index.Search

	tx     *Tx
	space  store.Space
	cursor index.Cursor
}

// Find is DBFIND on one of a set's Keys. It reads nothing yet, and reuses the memory of w.
func (tx *Tx) Find(w *WorkingSet, set *Set, x *index.Index, mode int, argument string, settings index.Settings) (err error) {
	w.tx, w.space = tx, set.TreeFor(x).Space
	if w.Search, err = x.Compile(mode, argument, settings); err != nil {
		return dberr.In(err, set.Table, "")
	}
	return nil
}

// Count returns how many entries qualify.
func (w *WorkingSet) Count(ctx context.Context) (int64, error) {
	return w.Search.Count(ctx, w.tx.View, w.space)
}

// Extent returns how many keys a walk would visit at most.
func (w *WorkingSet) Extent() (int64, error) { return w.Search.Extent(w.tx.View, w.space) }

// Start begins a walk from the first entry, as DBGET 5 makes, or from the last, as DBGET 6 does.
func (w *WorkingSet) Start(ctx context.Context, backward bool) {
	w.cursor.Open(ctx, &w.Search, w.tx.View, w.space, store.Direction(backward))
}

// Next returns the next entry of the walk, which is valid until the next
// call, or nil at the end or after an error. Stop tells which.
func (w *WorkingSet) Next() []byte { return w.cursor.Next() }

// Stop ends the walk, and returns the error that cut it short, if any.
func (w *WorkingSet) Stop() error { return w.cursor.Close() }

// Visited returns how many keys all walks have looked at.
func (w *WorkingSet) Visited() int64 { return w.cursor.Visited }

// WorkingSet returns the entries of a search in a tree.
func (tx *Tx) WorkingSet(t *Tree, search index.Search) WorkingSet {
	return WorkingSet{Search: search, tx: tx, space: t.Space}
}
