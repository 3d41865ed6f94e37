package engine

import (
	"context"
	"iter"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

// source is one compiled DBFIND on an index: a search of a tree, or a query of words.
type source struct {
	index *index.Index

	tree   *tree
	search index.Search

	words *wordTree
	query *keyword.Query
}

// compile returns the relation that a leading operator of mode 12 asks for.
func (s *source) compile(set *Set, x *index.Index, mode int, argument string, settings index.Settings) (relation keyword.Relation, err error) {
	if x.Keywords == nil || mode != index.KeywordMode {
		*s = source{index: x}
		if s.search, err = x.Compile(mode, argument, settings); err != nil {
			return relation, dberr.In(err, set.Table, x.Name)
		}
		s.tree = set.treeFor(x)
		return relation, nil
	}
	*s = source{index: x, words: set.wordTrees[slices.Index(set.Keywords, x)]}
	if relation, s.query, err = keyword.Parse(x.Segments[0].Type.Charset.Decode(argument)); err == nil {
		if s.query = s.words.rules.Prune(s.query); s.query == nil {
			err = badArgument("the index leaves out every word of %s, as a stop word or as too short; search for another", dberr.Quote(argument))
		}
	}
	if err != nil {
		err = dberr.In(dberr.Prefix(err, "DBFIND on %s", x.Name), set.Table, x.Name)
	}
	return relation, err
}

// compileAlone is compile where there is no working set to build on.
func (s *source) compileAlone(set *Set, x *index.Index, mode int, argument string, settings index.Settings) error {
	relation, err := s.compile(set, x, mode, argument, settings)
	if err == nil && relation != keyword.Replaces {
		err = dberr.In(dberr.Image(NoWorkingSet, dberr.BadArgument,
			"DBFIND on %s: a leading AND or OR builds on a working set, and here there is none; remove it", x.Name), set.Table, x.Name)
	}
	return err
}

func (s *source) space() store.Space {
	if s.words != nil {
		return s.words.space
	}
	return s.tree.space
}

func (s *source) admits(tx *Tx, number uint64, record string) bool {
	if s.words != nil {
		return s.query.Matches(s.words.wordsOf(nil, record), s.words.rules)
	}
	return qualifies(tx, s.tree, &s.search, number, record)
}

func (s *source) records(r *reading, among *recordset.Set) *recordset.Set {
	if s.words != nil {
		return (&wordSearch{reading: r, wordTree: s.words}).find(s.query, among)
	}
	var all recordset.Builder
	var cursor index.Cursor
	cursor.Open(r.ctx, &s.search, r.tx.view, s.tree.space, store.Forward)
	for entry := cursor.Next(); entry != nil && r.ok(nil); entry = cursor.Next() {
		all.Add(index.RecordNumber(entry))
	}
	r.ok(cursor.Close())
	return all.Set().Among(among)
}

// numbers yields the records in the order of the index, and those of a keyword index by number.
func (s *source) numbers(ctx context.Context, tx *Tx) iter.Seq2[uint64, error] {
	return func(yield func(uint64, error) bool) {
		r := reading{ctx: ctx, tx: tx}
		var cursor index.Cursor
		next := func() uint64 { return numberOf(string(cursor.Next())) }
		if s.words != nil {
			next = s.records(&r, nil).Walk()
		} else {
			cursor.Open(ctx, &s.search, tx.view, s.tree.space, store.Forward)
		}
		for number := next(); number != 0 && r.err == nil; number = next() {
			if !yield(number, nil) {
				return
			}
		}
		if !r.ok(cursor.Close()) {
			yield(0, r.err)
		}
	}
}
