package value

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Collation says how text compares. The zero Collation compares bytes.
type Collation struct {
	Padded    bool    // as if blanks followed without end
	CaseBlind bool    // after Fold
	Charset   Charset // in the byte order of this character set
}

// Compare orders two texts.
func (c Collation) Compare(a, b string) int {
	if c.CaseBlind {
		// Most comparisons end within ASCII, and so need no folded copies.
		for ; a != "" && b != "" && a[0]|b[0] < utf8.RuneSelf; a, b = a[1:], b[1:] {
			if x, y := unicode.ToUpper(rune(a[0])), unicode.ToUpper(rune(b[0])); x != y {
				return cmp.Compare(x, y)
			}
		}
		if a != "" && b != "" {
			a, b = Fold(a), Fold(b)
		}
	}
	if c.Charset != UTF8 {
		return c.compareByCharset(a, b)
	}
	n := min(len(a), len(b))
	if order := strings.Compare(a[:n], b[:n]); order != 0 {
		return order
	}
	return c.compareEnds(a[n:], b[n:])
}

func (c Collation) compareByCharset(a, b string) int {
	for a != "" && b != "" {
		x, sizeA := c.Charset.weight(a)
		y, sizeB := c.Charset.weight(b)
		if x != y {
			return cmp.Compare(x, y)
		}
		a, b = a[sizeA:], b[sizeB:]
	}
	return c.compareEnds(a, b)
}

// compareEnds orders what is left of two texts when one has run out.
func (c Collation) compareEnds(a, b string) int {
	if !c.Padded {
		return cmp.Compare(len(a), len(b))
	}
	firstNonBlank := func(s string) byte {
		if s = strings.TrimLeft(s, " "); s != "" {
			return s[0]
		}
		return ' '
	}
	return cmp.Compare(firstNonBlank(a), firstNonBlank(b))
}

// Canonical returns the one spelling of all the texts that equal s.
func (c Collation) Canonical(s string) string {
	if c.Padded {
		s = strings.TrimRight(s, " ")
	}
	if c.CaseBlind {
		s = Fold(s)
	}
	return s
}

// Fold maps each character to the upper case of its lower case. It keeps the
// number of characters, and any bytes that are not UTF-8.
func Fold(s string) string { return MapCharacters(s, foldCharacter) }

func foldCharacter(r rune) rune { return unicode.ToUpper(unicode.ToLower(r)) }

// MapCharacters is strings.Map, except that it keeps bytes that are not UTF-8.
func MapCharacters(s string, change func(rune) rune) string {
	mapped := make([]byte, 0, len(s))
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError {
			mapped = append(mapped, s[:size]...)
		} else {
			mapped = utf8.AppendRune(mapped, change(r))
		}
		s = s[size:]
	}
	return string(mapped)
}
