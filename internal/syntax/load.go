package syntax

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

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
			p.plain, p.upper = p.text, upperASCII(p.text)
			p.dropVersionTokens()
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

func (p *parser) dropVersionTokens() {
	isVersion := func(t token) bool { return t.kind == versionToken }
	if !slices.ContainsFunc(p.tokens, isVersion) {
		return
	}
	plain := []byte(p.text)
	for _, t := range p.tokens {
		if !isVersion(t) {
			continue
		}
		if strings.HasSuffix(p.text[:t.start], "--") {
			fail(t.at(), dberr.Syntax, `"--" before this would read as a comment once stored; write "- -"`)
		}
		for i := t.start; i < t.end; i++ {
			plain[i] = ' '
		}
	}
	p.plain, p.tokens = string(plain), slices.DeleteFunc(p.tokens, isVersion)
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
