package expr

import (
	"math"

	"github.com/dbfind/dbfind/internal/value"
)

// WholeNumber returns v as an integer, if it is one or is text that spells one.
// A number above the range of int64 gives the highest.
func WholeNumber(v value.Value) (int64, bool) {
	if v.Kind() == value.Int {
		return v.Int(), true
	}
	n, err := v.Number()
	if err != nil || n.IsNull() {
		return 0, false
	}
	n, finite := n.Exact()
	if !finite || value.Compare(n, n.Round(0), value.Collation{}) != 0 {
		return 0, false
	}
	if n, fits := n.Round(0).Integer(); fits && n.Kind() == value.Int {
		return n.Int(), true
	}
	return math.MaxInt64, n.Sign() > 0
}
