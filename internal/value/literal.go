package value

import (
	"encoding/hex"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

var escaper = strings.NewReplacer(`'`, `''`, `\`, `\\`)

// Literal returns SQL that reads back as v, in printable characters only.
func (v Value) Literal() string {
	switch {
	case v.kind == Float && !strings.Contains(v.String(), "e") && !math.IsInf(v.Float(), 0) && v.Float() != float64(int32(v.Float())):
		return v.String() + "e0"
	case v.kind <= Float:
		return v.String()
	case v.kind == Bytes:
		return hexLiteral(v.s)
	case v.kind == Text && !IsPrintable(v.s):
		return "_utf8mb4 " + hexLiteral(v.s)
	default:
		return "'" + escaper.Replace(v.String()) + "'"
	}
}

func hexLiteral(s string) string { return "X'" + strings.ToUpper(hex.EncodeToString([]byte(s))) + "'" }

// IsPrintable reports whether s is UTF-8 without control characters.
func IsPrintable(s string) bool {
	return utf8.ValidString(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) })
}
