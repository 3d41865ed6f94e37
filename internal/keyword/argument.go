package keyword

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Relation says what a search does to the working set before it.
type Relation uint8

// The relations.
const (
	Replaces Relation = iota
	Narrows
	Widens
	Subtracts
)

// These bound the stack that a search can take. One level of MATCH can become three of mode 12.
const maxDepth, maxMatchDepth = 100, 32

// reader goes through the text of a search. After its first fault it acts as if the text had ended.
type reader struct {
	text, rest      string
	depth, maxDepth int
	fault           string
}

func (r *reader) fail(format string, args ...any) {
	if r.fault == "" {
		at := utf8.RuneCountInString(r.text[:len(r.text)-len(r.rest)]) + 1
		r.fault = fmt.Sprintf("character %d of %s: %s", at, dberr.Quote(r.text), fmt.Sprintf(format, args...))
	}
	r.rest = ""
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == ',' }

// token returns what comes next: a parenthesis, a quote, or all up to one of those or a blank.
func (r *reader) token() string {
	r.rest = strings.TrimLeftFunc(r.rest, isBlank)
	end := strings.IndexFunc(r.rest, func(c rune) bool { return isBlank(c) || c == '(' || c == ')' || c == '"' })
	if end < 0 {
		return r.rest
	}
	return r.rest[:max(1, end)]
}

func (r *reader) accept(token string) bool {
	next := r.token()
	found := strings.EqualFold(next, token)
	if found {
		r.rest = r.rest[len(next):]
	}
	return found
}

func (r *reader) atEnd() bool { return r.token() == "" || r.token() == ")" }

// nested reads what lies one level deeper.
func (r *reader) nested(read func() *Query) *Query {
	if r.depth++; r.depth > r.maxDepth {
		r.fail("the search nests more than %d deep; flatten it", r.maxDepth)
	}
	defer func() { r.depth-- }()
	return read()
}

// enclosed reads on from an opening parenthesis.
func (r *reader) enclosed(read func() *Query) *Query {
	q := r.nested(read)
	if !r.accept(")") {
		r.fail("a parenthesis is still open; close it")
	}
	return q
}

// quoted reads on from an opening quote.
func (r *reader) quoted() *Query {
	text, rest, closed := strings.Cut(r.rest, `"`)
	if r.rest = rest; !closed {
		r.fail("a quote is still open; close it")
	}
	return phraseOf(split(nil, text, ""))
}

func (r *reader) finish() {
	if r.token() != "" {
		r.fail("this parenthesis closes none; remove it")
	}
}

// Parse reads an argument of DBFIND mode 12.
func Parse(argument string) (relation Relation, q *Query, err error) {
	argument = terminated(argument)
	r := &reader{text: argument, rest: argument, maxDepth: maxDepth}
	switch {
	case r.accept("OR"):
		relation = Widens
	case r.accept("AND"):
		relation = Narrows
	}
	q = r.alternatives()
	if r.finish(); r.fault != "" {
		return relation, nil, dberr.Image(dberr.BadIndexArgument, dberr.BadArgument, "%s", r.fault)
	}
	return relation, q, nil
}

// terminated cuts an argument where it ends in a program's buffer: at a NUL, or a semicolon outside quotes.
func terminated(argument string) string {
	inQuotes := false
	for i := range len(argument) {
		if c := argument[i]; c == 0 || c == ';' && !inQuotes {
			return argument[:i]
		} else if c == '"' {
			inQuotes = !inQuotes
		}
	}
	return argument
}

func (r *reader) alternatives() *Query {
	terms := []*Query{r.conjunction()}
	for r.accept("OR") {
		terms = append(terms, r.conjunction())
	}
	return join(Any, terms...)
}

func (r *reader) conjunction() *Query {
	terms := []*Query{r.term()}
	for !r.atEnd() && !strings.EqualFold(r.token(), "OR") {
		r.accept("AND")
		terms = append(terms, r.term())
	}
	return join(All, terms...)
}

func (r *reader) term() (q *Query) {
	// Punctuation by itself, as in SMITH & SONS, separates words here as it does in a record.
	for q == nil && r.fault == "" {
		switch token := r.token(); {
		case r.atEnd() || strings.EqualFold(token, "AND") || strings.EqualFold(token, "OR"):
			r.fail("a word is missing; write one, and put AND, OR or NOT in quotes to search for it")
		case r.accept("NOT"):
			q = r.nested(r.term).Negated()
		case r.accept("("):
			q = r.enclosed(r.alternatives)
		case r.accept(`"`):
			q = r.quoted()
		case len(token) > 1 && (token[0] == '+' || token[0] == '-') || strings.Contains(token, "*"):
			r.fail("+, - and * belong to MATCH; write AND, NOT and @, or put the text in quotes")
		case strings.Contains(token, ":"):
			q = r.wordRange(token)
		default:
			q, r.rest = phraseOf(split(nil, token, wildcards)), r.rest[len(token):]
		}
	}
	return q
}

func (r *reader) wordRange(token string) *Query {
	first, last, _ := strings.Cut(fold(token), ":")
	q := &Query{Kind: Range, Text: strings.TrimSuffix(first, "@"), Last: last}
	isEnd := func(text string) bool {
		return text == "" || strings.Join(split(nil, text, ""), "") == text
	}
	if last = strings.TrimSuffix(last, "@"); q.Text+last == "" || !isEnd(q.Text) || !isEnd(last) {
		r.fail("a range is FIRST:LAST, with at least one end and no wildcard but a final @; put other text in quotes")
		return nil
	}
	r.rest = r.rest[len(token):]
	return q
}
