package index

import (
	"cmp"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// KeywordMode is the DBFIND mode that searches a keyword index.
const KeywordMode = 12

// KeywordsOf returns the keyword indexes of a set.
func KeywordsOf(set *schema.Set, layout *codec.Layout) (indexes []*Index) {
	for _, item := range set.Indexes {
		if item.Keywords != nil {
			x := &Index{Name: item.Name, Kind: IndexItem, Keywords: item.Keywords, layout: layout, Segments: segments(layout, item.Segments...)}
			x.findHead()
			indexes = append(indexes, x)
		}
	}
	return indexes
}

// ResolveAny is Resolve among keys and keyword indexes. Mode 12 prefers the latter.
func ResolveAny(keys, keywords []*Index, name string, mode int) *Index {
	key, words := Resolve(keys, name, mode), Resolve(keywords, name, mode)
	if mode == KeywordMode {
		return cmp.Or(words, key)
	}
	return cmp.Or(key, words)
}

// keywordArgument uses the character set of the first item.
func (n Native) keywordArgument(x *Index) (argument string, err error) {
	switch first := n.First[0]; {
	case n.Operator != "" || len(n.First) > 1 || first.Prefix || first.Value.IsNull():
		err = badArgument("mode 12 takes one text; write the words and operators in it")
	case first.Value.Kind() == value.Bytes:
		argument = first.Value.String()
	default:
		argument, err = encodeText(x, first.Value)
	}
	if err != nil {
		return "", dberr.In(dberr.Prefix(err, "DBFIND on %s", x.Name), "", x.Name)
	}
	return argument, nil
}
