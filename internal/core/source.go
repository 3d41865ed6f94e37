package core

import (
	"context"
	"iter"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/internal/store"
)

// Source is one compiled DBFIND on an index: a search of a tree, or a query of words.
type Source struct {
	Index *index.Index

	Tree   *Tree
	Search index.Search

	words *wordTree
	query *keyword.Query
}

// Compile returns the relation that a leading operator of mode 12 asks for.
func (s *Source) Compile(set *Set, x *index.Index, mode int, argument string, settings index.Settings) (relation keyword.Relation, err error) {
	if x.Keywords == nil || mode != index.KeywordMode {
		*s = Source{Index: x}
		if s.Search, err = x.Compile(mode, argument, settings); err != nil {
			return relation, dberr.In(err, set.Table, x.Name)
		}
		s.Tree = set.TreeFor(x)
		return relation, nil
	}
	*s = Source{Index: x, words: set.WordTrees[slices.Index(set.Keywords, x)]}
	if relation, s.query, err = keyword.Parse(x.Segments[0].Type.Charset.Decode(argument)); err == nil {
		if s.query = s.words.rules.Prune(s.query); s.query == nil {
			err = dberr.Image(dberr.BadIndexArgument, dberr.BadArgument, "the index leaves out every word of %s, as a stop word or as too short; search for another", dberr.Quote(argument))
		}
	}
	if err != nil {
		err = dberr.In(dberr.Prefix(err, "DBFIND on %s", x.Name), set.Table, x.Name)
	}
	return relation, err
}

// CompileAlone is Compile where there is no working set to build on.
func (s *Source) CompileAlone(set *Set, x *index.Index, mode int, argument string, settings index.Settings) error {
	relation, err := s.Compile(set, x, mode, argument, settings)
	if err == nil && relation != keyword.Replaces {
		err = dberr.In(dberr.Image(dberr.NoWorkingSet, dberr.BadArgument,
			"DBFIND on %s: a leading AND or OR builds on a working set, and here there is none; remove it", x.Name), set.Table, x.Name)
	}
	return err
}

func (s *Source) Space() store.Space {
	if s.words != nil {
		return s.words.Space
	}
	return s.Tree.Space
}

func (s *Source) Admits(tx *Tx, number uint64, record string) bool {
	if s.words != nil {
		return s.query.Matches(s.words.wordsOf(nil, record), s.words.rules)
	}
	return Qualifies(tx, s.Tree, &s.Search, number, record)
}

func (s *Source) Records(r *Reading, among *recordset.Set) *recordset.Set {
	if s.words != nil {
		return (&wordSearch{Reading: r, wordTree: s.words}).find(s.query, among)
	}
	var all recordset.Builder
	var cursor index.Cursor
	cursor.Open(r.Ctx, &s.Search, r.Tx.View, s.Tree.Space, store.Forward)
	for entry := cursor.Next(); entry != nil && r.OK(nil); entry = cursor.Next() {
		all.Add(recordnumber.Of(entry))
	}
	r.OK(cursor.Close())
	return all.Set().Among(among)
}

// Numbers yields the records in the order of the index, and those of a keyword index by number.
func (s *Source) Numbers(ctx context.Context, tx *Tx) iter.Seq2[uint64, error] {
	return func(yield func(uint64, error) bool) {
		r := Reading{Ctx: ctx, Tx: tx}
		var cursor index.Cursor
		next := func() uint64 { return NumberOf(string(cursor.Next())) }
		if s.words != nil {
			next = s.Records(&r, nil).Walk()
		} else {
			cursor.Open(ctx, &s.Search, tx.View, s.Tree.Space, store.Forward)
		}
		for number := next(); number != 0 && r.Err == nil; number = next() {
			if !yield(number, nil) {
				return
			}
		}
		if !r.OK(cursor.Close()) {
			yield(0, r.Err)
		}
	}
}

func Qualifies(tx *Tx, t *Tree, search *index.Search, number uint64, record string) bool {
	e := tx.EntryOf(t, record, number)
	return e.Text != "" && search.Contains([]byte(e.Text))
}
