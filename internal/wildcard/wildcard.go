// Package wildcard matches the patterns of SQL's LIKE and of TPI arguments.
package wildcard

import (
	"strings"
	"unicode/utf8"
)

// Kind says what a Part matches.
type Kind uint8

// The kinds of part.
const (
	Literal Kind = iota // its Text
	One                 // any one character
	Digit               // one of 0 to 9
	Many                // any run of characters, or none
)

// Part is one step of a Pattern.
type Part struct {
	Kind Kind
	Text string
}

// Pattern is a sequence of parts in normal form: literals are joined, and
// Many is never followed by Many or One. So a search may advance byte by byte
// without counting part of a character as a whole one.
type Pattern []Part

// Append adds a part, and keeps the normal form.
func (p Pattern) Append(part Part) Pattern {
	if part.Kind == Literal && part.Text == "" {
		return p
	}
	if len(p) > 0 {
		switch last := &p[len(p)-1]; {
		case last.Kind == Literal && part.Kind == Literal:
			last.Text += part.Text
			return p
		case last.Kind == Many && part.Kind == Many:
			return p
		case last.Kind == Many && part.Kind == One:
			last.Kind, part.Kind = One, Many
		}
	}
	return append(p, part)
}

// Like reads a LIKE pattern. An empty escape means none; an escape at the very
// end stands for itself, as in MySQL.
func Like(text, escape string) Pattern {
	var p Pattern
	var literal []byte
	for text != "" {
		escaped := escape != "" && len(text) > len(escape) && strings.HasPrefix(text, escape)
		if escaped {
			text = text[len(escape):]
		}
		if c := text[0]; escaped || c != '%' && c != '_' {
			literal = append(literal, c)
		} else {
			kind := One
			if c == '%' {
				kind = Many
			}
			p = p.Append(Part{Text: string(literal)}).Append(Part{Kind: kind})
			literal = literal[:0]
		}
		text = text[1:]
	}
	return p.Append(Part{Text: string(literal)})
}

// Prefix splits off the literal text that every match starts with.
func (p Pattern) Prefix() (prefix string, rest Pattern) {
	if len(p) > 0 && p[0].Kind == Literal {
		return p[0].Text, p[1:]
	}
	return "", p
}

// IsAnything reports whether p matches every text.
func (p Pattern) IsAnything() bool { return len(p) == 1 && p[0].Kind == Many }

// IsOpenEnded reports whether p ends in Many.
func (p Pattern) IsOpenEnded() bool { return len(p) > 0 && p[len(p)-1].Kind == Many }

// Count returns how many parts of p are of a kind.
func (p Pattern) Count(kind Kind) int {
	n := 0
	for _, part := range p {
		if part.Kind == kind {
			n++
		}
	}
	return n
}

// Width returns the fewest bytes that a match has.
func (p Pattern) Width() int {
	n := p.Count(One) + p.Count(Digit)
	for _, part := range p {
		n += len(part.Text)
	}
	return n
}

// Unit says what One matches.
type Unit bool

// The units.
const (
	Byte      Unit = false
	Character Unit = true // of UTF-8; a stray byte counts as one
)

// Size returns the length of the first unit of a text that is not empty.
func (u Unit) Size(text string) int {
	if u == Byte || text[0] < utf8.RuneSelf {
		return 1
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}

// Match reports whether p matches all of text. It only ever returns to the
// latest Many, so the time is at most the product of the two lengths.
func (p Pattern) Match(text string, unit Unit) bool {
	part, at := 0, 0
	retryPart, retryAt := -1, 0
	for part < len(p) || at < len(text) {
		if part < len(p) && p[part].Kind == Many {
			if part++; part == len(p) {
				return true
			}
			retryPart, retryAt = part, at
		}
		if part < len(p) {
			if size := p[part].match(text[at:], unit); size > 0 {
				part, at = part+1, at+size
				continue
			}
		}
		if retryPart < 0 || retryAt == len(text) {
			return false
		}
		retryAt++
		part, at = retryPart, retryAt
	}
	return true
}

// match returns how many bytes at the start of text the part takes, or 0.
func (p Part) match(text string, unit Unit) int {
	switch {
	case text == "":
		return 0
	case p.Kind == One:
		return unit.Size(text)
	case p.Kind == Digit && '0' <= text[0] && text[0] <= '9':
		return 1
	case p.Kind == Literal && strings.HasPrefix(text, p.Text):
		return len(p.Text)
	default:
		return 0
	}
}
