package index

import (
	"encoding/binary"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

// The first byte of a rank in AR order.
const (
	blankRank = iota + 1
	negativeRank
	numberRank
	textRank
)

// justifiedRank returns bytes that put texts in AR order: blanks, then the
// numbers by value, then all else as if it were right-justified.
func justifiedRank(text string) string {
	if text = strings.Trim(text, " "); text == "" {
		return string(rune(blankRank))
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	if !negative {
		unsigned = strings.TrimPrefix(text, "+")
	}
	whole, fraction, _ := strings.Cut(unsigned, ".")
	if digits := whole + fraction; digits == "" || strings.Trim(digits, "0123456789") != "" {
		return string(binary.BigEndian.AppendUint32([]byte{textRank}, uint32(len(text)))) + text
	}
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	rank := binary.BigEndian.AppendUint32([]byte{numberRank}, uint32(len(whole)))
	rank = append(rank, whole+fraction+"."...) // the point sorts below every digit
	if negative && whole+fraction != "" {
		value.Invert(rank)
		rank[0] = negativeRank
	}
	return string(rank)
}

func scatteredPrefix() error {
	return badArgument("in AR order the values with one prefix do not lie together; give a whole value, or a pattern in mode 21")
}
