package keyword

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Against is the text of MATCH … AGAINST.
type Against struct {
	Query  *Query // nil if no record can match
	scored []*Query
}

// ParseAgainst reads MySQL's boolean mode, or else its natural language mode, in which any word or phrase suffices.
func ParseAgainst(text string, boolean bool) (a Against, err error) {
	if !boolean {
		return natural(text), nil
	}
	r := &reader{text: text, rest: text, maxDepth: maxMatchDepth}
	a.Query = a.group(r, true)
	if r.finish(); r.fault != "" {
		return Against{}, dberr.New(dberr.Syntax, "AGAINST, at %s", r.fault)
	}
	return a, nil
}

func natural(text string) (a Against) {
	pieces := strings.Split(text, `"`)
	for i, piece := range pieces {
		words := split(nil, piece, "")
		if isQuoted := i%2 == 1 && i < len(pieces)-1; isQuoted && len(words) > 0 {
			a.scored = append(a.scored, phraseOf(words))
			continue
		}
		for _, word := range words {
			a.scored = append(a.scored, wordOrPattern(word))
		}
	}
	a.Query = join(Any, a.scored...)
	return a
}

// group reads terms up to a closing parenthesis. A record needs all those with
// a +, or if there is no such any of the plain ones, and none of those with a -.
func (a *Against) group(r *reader, scores bool) *Query {
	var required, optional, excluded []*Query
	for !r.atEnd() {
		operator := r.rest[0]
		if strings.IndexByte("+-~<>", operator) >= 0 {
			r.rest = r.rest[1:]
		}
		switch q, isTerm := a.term(r, scores && operator != '-' && operator != '~'); {
		case !isTerm:
		case operator == '+':
			required = append(required, q)
		case operator == '-':
			excluded = append(excluded, q.Negated())
		default:
			optional = append(optional, q)
		}
	}
	if required == nil {
		required = []*Query{join(Any, optional...)}
	}
	if slices.Contains(required, nil) {
		return nil
	}
	return join(All, slices.Concat(required, excluded)...)
}

// term reports false for punctuation without a word.
func (a *Against) term(r *reader, scores bool) (q *Query, isTerm bool) {
	switch token := r.token(); {
	case r.atEnd():
		r.fail("an operator needs a word after it; add one, or remove the operator")
	case r.accept("("):
		return r.enclosed(func() *Query { return a.group(r, scores) }), true
	case r.accept(`"`):
		if q = r.quoted(); strings.HasPrefix(r.token(), "@") {
			r.fail("a search by distance is not supported; leave out the @ and its number")
		}
	case strings.IndexByte("+-~<>", token[0]) >= 0:
		r.fail("a word takes one operator; remove the others")
	default:
		q = r.truncated(token)
	}
	if q != nil && scores {
		a.scored = append(a.scored, q)
	}
	return q, q != nil
}

// truncated reads a token in which a word may end in *. As in MySQL, one at its start means nothing.
func (r *reader) truncated(token string) *Query {
	var words []string
	for _, starred := range split(nil, token, "*") {
		switch pieces := split(nil, starred, ""); {
		case len(pieces) > 1:
			r.fail("a * stands only at the end of a word; use DBFIND mode 12 for other patterns")
			return nil
		case len(pieces) == 1 && strings.HasSuffix(starred, "*"):
			words = append(words, pieces[0]+"@")
		default:
			words = append(words, pieces...)
		}
	}
	r.rest = r.rest[len(token):]
	return phraseOf(words)
}

// Score returns 0 if a record does not match, and else how many of the sought words and phrases it has, at least 1.
func (a Against) Score(words Words) (score int) {
	if a.Query == nil || !a.Query.Matches(words, Rules{}) {
		return 0
	}
	for _, term := range a.scored {
		if term.Matches(words, Rules{}) {
			score++
		}
	}
	return max(1, score)
}
