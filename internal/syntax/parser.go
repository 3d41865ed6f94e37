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

func newParser(text string, start dberr.Position) *parser {
	return &parser{
		lexer:  lexer{src: text, position: start},
		tokens: make([]token, 0, min(len(text)/2+2, 64)),
	}
}

// load moves to the next statement, and reports whether there is one.
func (p *parser) load() bool {
	for !p.last {
		p.tokens, p.next, p.params, p.paramIndex = p.tokens[:0], 0, nil, nil
		var err error
		if p.piece, err = p.lexer.statement(p.addToken); err != nil {
			panic(failure{err})
		}
		if p.text != "" {
			p.upper = upperASCII(p.text)
			p.findQueries()
			return true
		}
	}
	return false
}

func (p *parser) addToken(t token) {
	if t.kind == unclosedToken {
		failUnclosed(t, p.lexer.src[p.lexer.base+int(t.start):])
	}
	if len(p.tokens) == cap(p.tokens) {
		p.tokens = slices.Grow(p.tokens, len(p.tokens)) // append alone grows a long slice by only a quarter
	}
	p.tokens = append(p.tokens, t)
}

// upperASCII keeps every byte at its offset, which strings.ToUpper does not.
func upperASCII(text string) string {
	upper := []byte(text)
	for i, c := range upper {
		if 'a' <= c && c <= 'z' {
			upper[i] = c - 'a' + 'A'
		}
	}
	return string(upper)
}

// findQueries sets opensQuery, which tells ((SELECT 1) UNION SELECT 2) from
// ((SELECT 1) + 2) at the first parenthesis, so that the parser never backtracks.
func (p *parser) findQueries() {
	open := make([]int, 0, 16)
	for i := range p.tokens {
		switch p.keyAt(i) {
		case "(":
			p.tokens[i].opensQuery = startsQuery(p.keyAt(i+1), p.keyAt(i+2))
			open = append(open, i)
		case ")":
			if len(open) == 0 {
				continue
			}
			inner := open[len(open)-1]
			open = open[:len(open)-1]
			if p.tokens[inner].opensQuery && inner > 0 && p.keyAt(inner-1) == "(" && followsQuery(p.keyAt(i+1)) {
				p.tokens[inner-1].opensQuery = true
			}
		}
	}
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
	tokens := p.tokens[first:p.next]
	if !p.versioned {
		return p.text[tokens[0].start:tokens[len(tokens)-1].end]
	}
	// The text may hold one end of /*! … */ without the other, so leave out all comments.
	var b strings.Builder
	for i, t := range tokens {
		if i > 0 && t.start > tokens[i-1].end {
			b.WriteByte(' ')
		}
		b.WriteString(p.text[t.start:t.end])
	}
	return b.String()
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
