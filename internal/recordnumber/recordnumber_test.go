package recordnumber

import (
	"math"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestNumbersSortAndReadBack(t *testing.T) {
	const key = "\x81k\xFF"
	check.Equal(t, string(Append(nil, 300)), "\x82\x02\x2C")
	previous := ""
	for _, number := range []uint64{0, 1, 127, 128, 1<<14 - 1, 1 << 14, 1234567, 1<<21 - 1, 1 << 21, math.MaxUint64} {
		entry := Append([]byte(key), number)
		check.Equal(t, previous < string(entry), true)
		check.Equal(t, Of(entry), number)
		check.Equal(t, string(Trim(entry)), key)
		short, ok := OfThreeDigits(entry[len(key):])
		check.Equal(t, ok, 1<<14 <= number && number < 1<<21)
		check.Equal(t, short == number || !ok, true)
		previous = string(entry)
	}
}
