// Package keyword says what the words of a text are, and reads the two
// languages that search for them: DBFIND's mode 12, and MATCH … AGAINST.
//
// A [Query] means what [Query.Matches] says of a record's words. An index only
// finds those records faster.
package keyword

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/dbfind/dbfind/internal/value"
)

// Words are those of a record in order, with "" after each item, so that no phrase spans two.
type Words []string

// Append adds the words of one item.
func (w Words) Append(text string) Words { return append(split(w, text, ""), "") }

// fold gives one spelling to texts that differ in case, or in how their accents are composed.
func fold(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(value.Fold(norm.NFD.String(text)))
		}
	}
	return strings.ToUpper(text)
}

// role is what a character does in a text.
type role uint8

const (
	separates role = iota
	joins          // a letter, a digit or _
	stands         // of a script that is written without blanks, where each character counts as a word
	follows        // an accent
	stretches      // a wildcard, which belongs to whatever it touches
)

func roleOf(r rune, wildcards string) role {
	switch {
	case 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_':
		return joins
	case r < utf8.RuneSelf && wildcards != "" && strings.ContainsRune(wildcards, r):
		return stretches
	case r < utf8.RuneSelf:
		return separates
	case unicode.IsMark(r):
		return follows
	case !unicode.IsLetter(r) && !unicode.IsNumber(r):
		return separates
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar):
		return stands
	default:
		return joins
	}
}

// split appends the folded words of a text. It is part of the stored format.
func split(words []string, text, wildcards string) []string {
	text = fold(text)
	start, last := 0, separates
	for at, r := range text {
		own := roleOf(r, wildcards)
		switch {
		case own == follows:
			continue
		case last == separates:
			start = at
		case own == separates || own != stretches && last != stretches && (own == stands || last == stands):
			words, start = append(words, text[start:at]), at
		}
		last = own
	}
	if last != separates {
		words = append(words, text[start:])
	}
	return words
}
