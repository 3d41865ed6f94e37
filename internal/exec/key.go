package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Key computes the bytes by which the current row is sorted, grouped or hashed.
type Key []KeyPart

// KeyPart is one value of a Key.
type KeyPart struct {
	Eval       expr.Eval
	Domain     value.Domain
	Descending bool
}

// Append adds the key of the current row, and reports whether a part of it is NULL.
func (k Key) Append(dst []byte) (key []byte, hasNull bool) {
	for i := range k {
		v := k[i].Eval()
		dst, hasNull = k[i].append(dst, v), hasNull || v.IsNull()
	}
	return dst, hasNull
}

func (p *KeyPart) append(dst []byte, v value.Value) []byte {
	start := len(dst)
	if dst = p.Domain.AppendKey(dst, v); p.Descending {
		value.Invert(dst[start:])
	}
	return dst
}
