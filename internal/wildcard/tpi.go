package wildcard

import "strings"

var tpiKinds = map[byte]Kind{'?': One, '#': Digit, '@': Many}

// TPI reads a pattern with ?, # and @, which has no escape.
func TPI(text string) (p Pattern) {
	for {
		at := strings.IndexAny(text, "?#@")
		if at < 0 {
			return p.Append(Part{Text: text})
		}
		p = p.Append(Part{Text: text[:at]}).Append(Part{Kind: tpiKinds[text[at]]})
		text = text[at+1:]
	}
}
