package index

import "github.com/dbfind/dbfind/internal/dberr"

// AppendCalculated appends the key of the master entry whose key item holds some bytes.
func (x *Index) AppendCalculated(dst []byte, bytes string) ([]byte, error) {
	part, err := x.head.fit(Part{Whole, bytes}, dberr.BadFirstLength)
	if err != nil {
		return nil, x.blame(err)
	}
	return x.head.append(dst, part), nil
}

// OnlyKey returns the key of a search for one value of a unique index, which needs no walk. It reports false for any other search.
func (s *Search) OnlyKey() (string, bool) {
	if !s.unique || len(s.ranges) == 0 || len(s.tests) > 0 {
		return "", false
	}
	return s.ranges[0].Low, true
}
