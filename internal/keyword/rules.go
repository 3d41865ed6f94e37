package keyword

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// Rules say which words an index leaves out. The zero Rules keep all.
type Rules struct {
	MinLength int
	StopWords []string // folded, sorted and distinct
}

// NewRules takes the stop words as a user wrote them.
func NewRules(minLength int, stopWords []string) Rules {
	words := split(nil, strings.Join(stopWords, " "), "")
	slices.Sort(words)
	return Rules{minLength, slices.Compact(words)}
}

// MaxMinLength is far above any use, and catches a slip of the finger.
const MaxMinLength = 32

// CheckRules reports what is wrong with the arguments of NewRules.
func CheckRules(minLength int, stopWords []string) error {
	if minLength < 0 || minLength > MaxMinLength {
		return dberr.New(dberr.BadDefinition, "the shortest word cannot have %d characters; write a number up to %d", minLength, MaxMinLength)
	}
	for _, word := range stopWords {
		if !value.IsPrintable(word) {
			return dberr.New(dberr.BadText, "the stop word %s has a character that cannot be printed; write it in UTF-8", dberr.Quote(word))
		}
	}
	return nil
}

// Keeps reports whether the index has a word.
func (r Rules) Keeps(word string) bool {
	if word == "" || r.MinLength > 1 && utf8.RuneCountInString(word) < r.MinLength {
		return false
	}
	_, stops := slices.BinarySearch(r.StopWords, word)
	return !stops
}

// covers reports whether the index has every word that a Word, Pattern or Range describes.
func (r Rules) covers(q *Query) bool {
	shortest := 1
	if q.Kind != Range {
		shortest = max(1, utf8.RuneCountInString(q.Text)-strings.Count(q.Text, "@"))
	}
	return shortest >= r.MinLength && !slices.ContainsFunc(r.StopWords, q.Takes)
}

// Prune drops from a query the words that the index leaves out. It returns nil if nothing remains.
func (r Rules) Prune(q *Query) *Query {
	switch q.Kind {
	case All, Any:
		return mapTerms(q.Kind, q.Terms, r.Prune)
	case Not:
		return r.Prune(q.Terms[0]).Negated()
	case Word:
		if !r.Keeps(q.Text) {
			return nil
		}
	}
	return q
}

func mapTerms(kind Kind, terms []*Query, change func(*Query) *Query) *Query {
	changed := make([]*Query, len(terms))
	for i, term := range terms {
		changed[i] = change(term)
	}
	return join(kind, changed...)
}

// Clues returns what the index can tell of the records that have a phrase, or nil for nothing.
func (r Rules) Clues(phrase *Query) *Query {
	return join(All, slices.DeleteFunc(slices.Clone(phrase.Terms), func(term *Query) bool { return !r.covers(term) })...)
}

// Widen returns a query that finds in an index every record that q matches
// under no rules, and reports whether it finds no other. If the index has
// further items, it is wider. Nil stands for all records.
func (r Rules) Widen(q *Query, isWider bool) (_ *Query, exact bool) {
	switch q.Kind {
	case All, Any:
		exact = true
		lacksOne := false
		widened := mapTerms(q.Kind, q.Terms, func(term *Query) *Query {
			term, same := r.Widen(term, isWider)
			exact, lacksOne = exact && same, lacksOne || term == nil
			return term
		})
		if q.Kind == All || !lacksOne {
			return widened, exact
		}
	case Not:
		if _, exact := r.Widen(q.Terms[0], isWider); exact {
			return q, true
		}
	case Phrase:
		if r.Clues(q) != nil {
			return q, !isWider
		}
	default:
		if r.covers(q) {
			return q, !isWider
		}
	}
	return nil, false
}
