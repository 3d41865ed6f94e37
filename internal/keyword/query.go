package keyword

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/wildcard"
)

// Kind tells the parts of a Query apart.
type Kind uint8

// The kinds of query. The first three each describe one word.
const (
	Word    Kind = iota // Text
	Pattern             // Text, with @ ? and #
	Range               // from Text to Last; an end that is "" is open, and Last may end in @
	Phrase              // Terms, words or patterns, side by side
	All                 // of Terms
	Any                 // of Terms
	Not                 // Terms[0]
)

// Query is a condition on the words of a record. It never changes.
type Query struct {
	Kind       Kind
	Text, Last string
	Terms      []*Query

	pattern wildcard.Pattern
}

const wildcards = "@?#"

func wordOrPattern(text string) *Query {
	if !strings.ContainsAny(text, wildcards) {
		return &Query{Kind: Word, Text: text}
	}
	return &Query{Kind: Pattern, Text: text, pattern: wildcard.TPI(text)}
}

// phraseOf returns nil for no words.
func phraseOf(words []string) *Query {
	terms := make([]*Query, len(words))
	for i, word := range words {
		terms[i] = wordOrPattern(word)
	}
	return join(Phrase, terms...)
}

// join passes over the terms that are nil, and returns nil if all are.
func join(kind Kind, terms ...*Query) *Query {
	var kept []*Query
	for _, term := range terms {
		if term != nil && term.Kind == kind {
			kept = append(kept, term.Terms...)
		} else if term != nil {
			kept = append(kept, term)
		}
	}
	switch len(kept) {
	case 0:
		return nil
	case 1:
		return kept[0]
	default:
		return &Query{Kind: kind, Terms: kept}
	}
}

// Negated returns the opposite of q, and nil for nil.
func (q *Query) Negated() *Query {
	if q == nil {
		return nil
	}
	return &Query{Kind: Not, Terms: []*Query{q}}
}

// Matches reports whether a record qualifies. Outside a phrase, only the words that the rules keep are seen.
func (q *Query) Matches(words Words, rules Rules) bool {
	matches := func(term *Query) bool { return term.Matches(words, rules) }
	switch q.Kind {
	case All:
		return !slices.ContainsFunc(q.Terms, func(term *Query) bool { return !matches(term) })
	case Any:
		return slices.ContainsFunc(q.Terms, matches)
	case Not:
		return !matches(q.Terms[0])
	case Phrase:
		for n := len(q.Terms); len(words) >= n; words = words[1:] {
			if slices.EqualFunc(q.Terms, words[:n], (*Query).Takes) {
				return true
			}
		}
		return false
	default:
		return slices.ContainsFunc(words, func(word string) bool { return q.Takes(word) && rules.Keeps(word) })
	}
}

// Takes reports whether a Word, Pattern or Range describes a word.
func (q *Query) Takes(word string) bool {
	switch {
	case q.Kind == Word || word == "":
		return word == q.Text && word != ""
	case q.Kind == Pattern:
		return q.pattern.Match(word, wildcard.Character)
	case q.isNumeric():
		return isDigits(word) && compareNumbers(word, q.Text) >= 0 && (q.Last == "" || compareNumbers(word, q.Last) <= 0)
	}
	last, isPrefix := strings.CutSuffix(q.Last, "@")
	return word >= q.Text && (word <= last || (isPrefix || last == "") && strings.HasPrefix(word, last))
}

// Bounds returns where the words that Takes may accept lie: from first, up to the last that starts with last.
func (q *Query) Bounds() (first, last string) {
	switch {
	case q.Kind == Word:
		return q.Text, q.Text
	case q.Kind == Pattern && q.pattern[0].Kind == wildcard.Digit || q.Kind == Range && q.isNumeric():
		return "0", "9"
	case q.Kind == Pattern:
		prefix, _ := q.pattern.Prefix()
		return prefix, prefix
	default:
		return q.Text, strings.TrimSuffix(q.Last, "@")
	}
}

func (q *Query) isNumeric() bool { return isDigits(q.Text) && isDigits(q.Last) }

func isDigits(text string) bool { return strings.TrimLeft(text, "0123456789") == "" }

func compareNumbers(a, b string) int {
	a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// String returns the query as an argument of mode 12.
func (q *Query) String() string {
	texts := make([]string, len(q.Terms))
	for i, term := range q.Terms {
		switch texts[i] = term.String(); {
		case q.Kind == Phrase:
			texts[i] = term.Text
		case term.Kind == All || term.Kind == Any:
			texts[i] = "(" + texts[i] + ")"
		}
	}
	switch q.Kind {
	case All:
		return strings.Join(texts, " AND ")
	case Any:
		return strings.Join(texts, " OR ")
	case Not:
		return "NOT " + texts[0]
	case Range:
		return q.Text + ":" + q.Last
	case Phrase:
		// Between quotes a wildcard is none.
		if text := strings.Join(texts, "-"); strings.ContainsAny(text, wildcards) {
			return text
		}
		return `"` + strings.Join(texts, " ") + `"`
	}
	if q.Text == "AND" || q.Text == "OR" || q.Text == "NOT" {
		return `"` + q.Text + `"`
	}
	return q.Text
}
