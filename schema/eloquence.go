package schema

import (
	"strconv"

	"github.com/dbfind/dbfind/internal/dberr"
)

// ParseEloquence is Parse for Eloquence's own dialect, in which the sizes of
// numbers count bytes, reals are IEEE, and a comment ends with its line. The
// schema has TurboIMAGE's types, and so prints in that dialect.
func ParseEloquence(text string) (*Schema, error) {
	return parse(scanner{lines: splitLines(decode(text)), native: true})
}

var nativeNumbers = map[string]Type{
	"I": {Kind: I, Length: 1}, "I2": {Kind: I, Length: 1}, "D": {Kind: I, Length: 2}, "I4": {Kind: I, Length: 2}, "I8": {Kind: I, Length: 4},
	"K": {Kind: K, Length: 1}, "K2": {Kind: K, Length: 1}, "K4": {Kind: K, Length: 2}, "K8": {Kind: K, Length: 4},
	"S": {Kind: E, Length: 2}, "R4": {Kind: E, Length: 2}, "E4": {Kind: E, Length: 2},
	"L": {Kind: E, Length: 4}, "R8": {Kind: E, Length: 4}, "E8": {Kind: E, Length: 4},
}

// nativeType returns TurboIMAGE's type for Eloquence's, and passes the format number by which its QUERY displays the item.
func (p *parser) nativeType(written Type, start dberr.Position) Type {
	if ahead := p.scanner; ahead.accept("(") && ahead.take(isDigit) != "" && ahead.accept(")") {
		p.scanner = ahead
	}
	spelled := string(written.Kind)
	if written.Length > 1 {
		spelled += strconv.Itoa(written.Length)
	}
	if t, ok := nativeNumbers[spelled]; ok {
		return t
	}
	if k := written.Kind; k != X && k != U && k != B && k != Z && k != P {
		p.fail(start, "%s is no type in Eloquence's dialect; write I2, I4, I8, K2, K4, K8, R4, R8, I, D, S or L, or X, U, B, Z or P with a length", dberr.Quote(spelled))
	}
	return written
}
