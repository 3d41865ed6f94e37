package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
)

// wordTree is the stored entries of a keyword index: for each distinct word of
// a record, the word, a zero byte and the record number. Places within the text
// are not kept, which keeps the index small; a phrase is checked in the record.
type wordTree struct {
	*Tree
	set   *Set
	rules keyword.Rules
}

// A longer word is stored as its first bytes and a mark that no text has. A search checks those in the record.
const (
	MaxWordBytes = 128
	cutMark      = "\xFF"
	wordEnds     = "\x00"
)

func storedWord(word string) string {
	if len(word) > MaxWordBytes {
		return word[:MaxWordBytes] + cutMark
	}
	return word
}

func (c *Catalog) addWordTrees(set *Set, known, stored storedSet) {
	set.Keywords, set.allTrees = index.KeywordsOf(set.Set, set.Layout), slices.Clone(set.Trees)
	for _, x := range set.Keywords {
		t := &wordTree{Tree: &Tree{Index: x}, set: set, rules: keyword.NewRules(x.Keywords.MinLength, x.Keywords.StopWords)}
		// The signature is part of the stored format. Twins are told apart by a + for each earlier one.
		signature := strings.TrimSpace(fmt.Sprintf("words %s from %d %s", signatureOf(x), t.rules.MinLength, strings.Join(t.rules.StopWords, " ")))
		for stored.Trees[signature] != 0 {
			signature += "+"
		}
		t.Space, t.words = c.spaceOr(known.Trees[signature]), t
		set.WordTrees, set.allTrees, stored.Trees[signature] = append(set.WordTrees, t), append(set.allTrees, t.Tree), t.Space
	}
}

func (s *Set) checkKeywords() error {
	for _, x := range s.Indexes {
		if x.Keywords == nil {
			continue
		}
		if err := keyword.CheckRules(x.Keywords.MinLength, x.Keywords.StopWords); err != nil {
			return dberr.In(dberr.Prefix(err, "the keyword index %s", x.Name), s.Table, x.Name)
		}
		for _, segment := range index.Resolve(s.Keywords, x.Name, index.KeywordMode).Segments {
			if x.Unique || x.SkipEmpty || x.RightJustified || segment.Start > 0 || segment.Descending || codec.Domain(segment.Type).Kind != value.Text {
				return dberr.In(dberr.New(dberr.BadKeywordColumn,
					"Column '%s' cannot be part of FULLTEXT index %s, which takes whole text columns, without an order or UNIQUE; change one of the two",
					s.Layout.Columns[segment.Column].Name, x.Name), s.Table, x.Name)
			}
		}
	}
	return nil
}

// HasSpace reports whether a space holds the records or an index of the set.
func (s *Set) HasSpace(space store.Space) bool {
	return s.Space == space || slices.ContainsFunc(s.allTrees, func(t *Tree) bool { return t.Space == space })
}

func (t *wordTree) wordsOf(words keyword.Words, record string) keyword.Words {
	for i := range t.Segments {
		if field := t.set.Layout.Field(record, t.Segments[i].Column); !field.Null {
			words = words.Append(t.Segments[i].Type.Charset.Decode(field.Bytes))
		}
	}
	return words
}

// storedWords returns in order the words under which a record has entries. The record "" has none.
func (t *wordTree) storedWords(record string) []string {
	if record == "" {
		return nil
	}
	words := slices.DeleteFunc(t.wordsOf(make(keyword.Words, 0, 16), record), func(word string) bool { return !t.rules.Keeps(word) })
	for i := range words {
		words[i] = storedWord(words[i])
	}
	slices.Sort(words)
	return slices.Compact(words)
}

func (t *wordTree) AppendEntry(dst []byte, stored string, number uint64) []byte {
	return t.CompleteEntry(append(append(dst, stored...), wordEnds...), "", number)
}

func (t *wordTree) entriesOf(record string, number uint64) (entries []Entry) {
	for _, word := range t.storedWords(record) {
		entries = append(entries, Entry{Text: string(t.AppendEntry(nil, word, number)), keySize: len(word) + len(wordEnds)})
	}
	return entries
}

// changeWords takes the entries of a record from its old state to its new one, either of which may be "".
func (tx *Tx) changeWords(trees []*wordTree, number uint64, old, record string) {
	for _, t := range trees {
		differs := func(s index.Segment) bool {
			return t.set.Layout.Field(old, s.Column) != t.set.Layout.Field(record, s.Column)
		}
		if old != "" && record != "" && !slices.ContainsFunc(t.Segments, differs) {
			continue
		}
		change := func(words, others []string, write func(store.Space, string)) {
			for _, word := range words {
				if _, stays := slices.BinarySearch(others, word); !stays {
					tx.scratch = t.AppendEntry(tx.scratch[:0], word, number)
					write(t.Space, string(tx.scratch))
				}
			}
		}
		before, after := t.storedWords(old), t.storedWords(record)
		change(before, after, tx.Writer.RemoveEntry)
		change(after, before, tx.Writer.AddEntry)
	}
}
