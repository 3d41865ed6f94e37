package syntax

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// parser reads one statement at a time, in one pass over its tokens.
//
// Its methods match phrases: keywords and symbols in upper case with one blank
// between them, such as "IF NOT EXISTS".
type parser struct {
	lexer lexer
	piece
	plain  string  // text with blanks for the ends of /*! … */, so that any part of it can stand alone
	upper  string  // text with its ASCII letters in upper case
	tokens []token // the last is an endToken
	next   int

	nesting    int
	outline    outline
	converter  converter
	params     []ParamName
	paramIndex map[ParamName]int
	literals   []Literal // allocated ahead, in one block
}

func (p *parser) at() At          { return p.tokens[p.next].at() }
func (p *parser) kind() tokenKind { return p.tokens[p.next].kind }
func (p *parser) key() string     { return p.keyAt(p.next) }

// kindAhead returns the kind of the token after the next one.
func (p *parser) kindAhead() tokenKind { return p.tokens[min(p.next+1, len(p.tokens)-1)].kind }
func (p *parser) keyAhead() string     { return p.keyAt(p.next + 1) }

// keyAt returns a token in upper case, or "" past the last. A quoted token
// keeps its quotes, and so never equals a keyword.
func (p *parser) keyAt(i int) string {
	if i >= len(p.tokens) {
		return ""
	}
	return p.upper[p.tokens[i].start:p.tokens[i].end]
}

// spelling returns the next token as it was written.
func (p *parser) spelling() string { return p.text[p.tokens[p.next].start:p.tokens[p.next].end] }

// take passes the next token, which must not be the end, and returns it as it was written.
func (p *parser) take() string {
	text := p.spelling()
	p.next++
	return text
}

// match returns how many tokens the phrase covers, or 0 if it does not come next.
func (p *parser) match(phrase string) int {
	for i := p.next; ; i++ {
		key := p.keyAt(i)
		switch {
		case key == phrase:
			return i + 1 - p.next
		case len(key) >= len(phrase) || phrase[len(key)] != ' ' || phrase[:len(key)] != key:
			return 0
		}
		phrase = phrase[len(key)+1:]
	}
}

// sees reports whether one of the phrases comes next.
func (p *parser) sees(phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return p.match(phrase) > 0 })
}

// which passes the first of the phrases that comes next and returns it, or else "".
func (p *parser) which(phrases ...string) string {
	for _, phrase := range phrases {
		if n := p.match(phrase); n > 0 {
			p.next += n
			return phrase
		}
	}
	return ""
}

// accept passes the first of the phrases that comes next, if any does.
func (p *parser) accept(phrases ...string) bool { return p.which(phrases...) != "" }

// expect is which, for a place where one of the phrases must come.
func (p *parser) expect(phrases ...string) string {
	phrase := p.which(phrases...)
	if phrase == "" {
		p.expected(alternatives(phrases))
	}
	return phrase
}

// alternatives lists phrases for a message: ON or USING, "," or ")".
func alternatives(phrases []string) string {
	var b strings.Builder
	for i, phrase := range phrases {
		switch {
		case i > 0 && i == len(phrases)-1:
			b.WriteString(" or ")
		case i > 0:
			b.WriteString(", ")
		}
		if !startsName(int(phrase[0])) {
			phrase = dberr.Quote(phrase)
		}
		b.WriteString(phrase)
	}
	return b.String()
}

// textFrom returns what was written from the given token up to the next one.
func (p *parser) textFrom(first int) string {
	return p.plain[p.tokens[first].start:p.tokens[p.next-1].end]
}

// list reads one or more items with commas between them.
func list[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

// enclosedList reads a list in parentheses.
func enclosedList[T any](p *parser, item func() T) []T {
	p.expect("(")
	items := list(p, item)
	p.expect(",", ")")
	return items
}
