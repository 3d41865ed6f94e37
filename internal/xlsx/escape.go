package xlsx

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A workbook spells a character that XML lacks as _x001B_.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(spelled string) string {
		code, _ := strconv.ParseUint(spelled[2:6], 16, 16) // the pattern has seen to that
		return string(rune(code))
	})
}

var startsEscape = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}`)

func appendEscaped(dst []byte, text string) []byte {
	for at, r := range text {
		switch {
		case r == '<' || r == '>' || r == '&' || r == '"' || r == '\r':
			dst = fmt.Appendf(dst, "&#%d;", r)
		case r < ' ' && r != '\t' && r != '\n', r == 0xFFFE, r == 0xFFFF, r == '_' && startsEscape.MatchString(text[at:]):
			dst = fmt.Appendf(dst, "_x%04X_", r)
		default:
			dst = append(dst, string(r)...)
		}
	}
	return dst
}
