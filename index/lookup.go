package index

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
)

// Calculated returns the record number of the first entry whose key item holds some bytes, or 0.
func (x *Index) Calculated(view *store.View, space store.Space, bytes string) (uint64, error) {
	part, err := x.head.fit(Part{Whole, bytes}, dberr.BadFirstLength)
	if err != nil {
		return 0, dberr.In(dberr.Prefix(err, "DBFIND on %s", x.Name), "", x.Name)
	}
	var key [64]byte
	return firstWith(view, space, x.head.append(key[:0], part))
}

// Only spares a walk where a search is for one value of a unique key. It returns the record number,
// or 0, and reports false for any other search.
func (s *Search) Only(view *store.View, space store.Space) (number uint64, ok bool, err error) {
	if !s.unique || len(s.ranges) == 0 || len(s.tests) > 0 {
		return 0, false, nil
	}
	var key [64]byte
	number, err = firstWith(view, space, append(key[:0], s.ranges[0].Low...))
	return number, true, err
}

func firstWith(view *store.View, space store.Space, key []byte) (uint64, error) {
	var room [64]byte
	entry, err := view.AppendFirst(room[:0], space, key)
	if len(entry) == 0 {
		return 0, err
	}
	return recordnumber.Of(entry), err
}
