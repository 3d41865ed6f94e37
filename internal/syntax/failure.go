package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

// failure carries the first error out of the parser's recursion, as a panic that catch ends.
type failure struct{ err error }

func fail(at At, code dberr.Code, format string, args ...any) {
	panic(failure{dberr.At(at.Position(), code, format, args...)})
}

// catch also turns a panic of the library into an error, which spares the host program.
func catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case failure:
		*err = r.err
	default:
		*err = dberr.New(dberr.Internal, "the SQL parser failed: %v", r)
	}
}

func unsupported(at At, feature string) {
	fail(at, dberr.Unsupported, "%s is not supported", feature)
}

// refuse fails if one of the phrases comes next, and names it.
func (p *parser) refuse(phrases ...string) {
	for _, phrase := range phrases {
		p.refuseAs(phrase, phrase)
	}
}

// refuseAs fails if the phrase comes next, and names the feature that it starts.
func (p *parser) refuseAs(phrase, feature string) {
	if p.sees(phrase) {
		unsupported(p.at(), feature)
	}
}

// refuseAfter is refuse for phrases that need the words before them to make sense.
func (p *parser) refuseAfter(context string, phrases ...string) {
	at := p.at()
	if phrase := p.which(phrases...); phrase != "" {
		unsupported(at, context+" "+phrase)
	}
}

// refuseFor is refuseAs for a feature that has a substitute.
func (p *parser) refuseFor(phrase, feature, substitute string) {
	if p.sees(phrase) {
		fail(p.at(), dberr.Unsupported, "%s is not supported; use %s", feature, substitute)
	}
}

// expected fails at the next token.
func (p *parser) expected(what string) {
	if p.kind() == endToken {
		fail(p.at(), dberr.Syntax, "expected %s, found the end of the statement", what)
	}
	found := p.spelling()
	checkCharacters(p.at(), p.kind(), found)
	fail(p.at(), dberr.Syntax, "expected %s, found %s", what, dberr.Quote(found))
}

func (p *parser) expectEnd() {
	if p.kind() != endToken {
		p.expected("the end of the statement")
	}
}

func failUnclosed(t token, text string) {
	what := "quote"
	if strings.HasPrefix(text, "/*") {
		what = "comment"
	}
	fail(t.at(), dberr.Syntax, "the %s that starts here is never closed", what)
}

// checkCharacters explains a token that comes of a wrong encoding, or of a word processor.
func checkCharacters(at At, kind tokenKind, text string) {
	if kind != wordToken && kind != quotedToken {
		return
	}
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		fail(at, dberr.Syntax, "found %s, which is not UTF-8 text; convert the script to UTF-8", dberr.Quote(text))
	}
	if i := strings.IndexFunc(text, looksLikePunctuation); i >= 0 && kind == wordToken {
		r, _ := utf8.DecodeRuneInString(text[i:])
		at.Column += utf8.RuneCountInString(text[:i])
		fail(at, dberr.Syntax, "found the character %#U; type a plain blank, quote or sign in its place", r)
	}
}
