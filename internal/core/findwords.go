package core

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/recordset"
)

// KeywordSet is the records that a DBFIND in mode 12 qualifies, in one state of the database.
type KeywordSet struct {
	source  Source
	tx      *Tx
	visited int64
}

// FindWords is DBFIND mode 12 on one of a set's Keywords. It reads nothing yet.
func (tx *Tx) FindWords(k *KeywordSet, set *Set, x *index.Index, mode int, argument string) error {
	k.tx = tx
	return k.source.CompileAlone(set, x, mode, argument, index.Settings{})
}

// Extent returns at most how many records qualify.
func (k *KeywordSet) Extent(ctx context.Context) (int64, error) {
	search := wordSearch{Reading: &Reading{Ctx: ctx, Tx: k.tx}, wordTree: k.source.words}
	n := search.extent(k.source.query)
	return n, search.Err
}

// Count returns how many records qualify. For one word it adds up stored counts.
func (k *KeywordSet) Count(ctx context.Context) (int64, error) {
	if isWhole(k.source.query) {
		return k.Extent(ctx)
	}
	records, err := k.Records(ctx, nil)
	return records.Len(), err
}

// Records returns those that qualify among some, or among all if that is nil.
func (k *KeywordSet) Records(ctx context.Context, among *recordset.Set) (*recordset.Set, error) {
	r := Reading{Ctx: ctx, Tx: k.tx}
	records := k.source.Records(&r, among)
	k.visited += r.visited
	return records, r.Err
}

// Admits reports whether a record qualifies.
func (k *KeywordSet) Admits(record string) bool { return k.source.Admits(k.tx, 0, record) }

// Visited returns how many keys all searches have looked at.
func (k *KeywordSet) Visited() int64 { return k.visited }
