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

// AppendOnlyKey appends the key that a DBFIND names, if that is one value of a unique index item and so needs no walk.
// It reports false for any other call, and leaves a bad one to Compile.
func (x *Index) AppendOnlyKey(dst []byte, mode int, argument string) ([]byte, bool) {
	if x.Kind != IndexItem || !x.Unique || len(x.Segments) > 1 || mode != 1 && mode != 21 {
		return nil, false
	}
	t, rest, err := cutTerm(argument)
	if err != nil || rest != "" || t.operator != "==" {
		return nil, false
	}
	part, pattern, err := x.readTerm(t)
	if err != nil || pattern != nil || part.Kind != Whole {
		return nil, false
	}
	return x.head.append(dst, part), true
}
