package translate

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/wildcard"
	"github.com/dbfind/dbfind/schema"
)

// patternOf returns a LIKE's pattern in the character set of its column. At a
// character that the set lacks, the pattern is cut short and is not whole.
func (t *translation) patternOf(like Like) (encoded wildcard.Pattern, whole, ok bool) {
	column := t.Layout.Columns[like.Column].Type
	text, escape := t.Operands[like.Pattern], t.Operands[like.Escape]
	if !codec.Domain(column).Kind.IsString() || text.IsNull() || len(text.String()) > maxConstant ||
		escape.IsNull() || utf8.RuneCountInString(escape.String()) > 1 {
		return nil, false, false
	}
	pattern := wildcard.Like(text.String(), escape.String())
	if column.Charset == schema.UTF8 {
		return pattern, true, true
	}
	for _, part := range pattern {
		part.Text, whole = column.Charset.Encode(part.Text)
		if encoded = encoded.Append(part); !whole {
			return encoded.Append(wildcard.Part{Kind: wildcard.Many}), false, true
		}
	}
	return encoded, true, true
}

func (a atom) like(like Like, negated bool) ([]span, fidelity) {
	if a.Operands[like.Pattern].IsNull() {
		return nil, precise
	}
	pattern, whole, ok := a.patternOf(like)
	if !ok {
		return nil, unknown
	}
	if a.cannotMatch(pattern) {
		if negated {
			return exactly(a.segment, anyValue), precise
		}
		return nil, precise
	}
	part, exact := a.prefixOf(pattern)
	term := ""
	if _, rest := pattern.Prefix(); len(rest) > 0 && !rest.IsAnything() && a.speaksTPI {
		term, exact = a.spellPattern(pattern)
	}
	f := superset
	if exact && whole {
		f = precise
	}
	switch {
	case !negated && term != "":
		return withTerm(exactly(a.segment, part), "=="+term), f
	case !negated:
		return exactly(a.segment, part), f
	case f != precise:
		// Turning a superset inside out would lose rows, which no filter brings back.
		return exactly(a.segment, anyValue), superset
	case term != "":
		return withTerm(exactly(a.segment, anyValue), "<>"+term), precise
	default:
		return a.excluding(part), precise
	}
}

// cannotMatch reports whether no value of the column is LIKE the pattern.
func (a atom) cannotMatch(pattern wildcard.Pattern) bool {
	size, padded := a.column.Size(), codec.Domain(a.column).Padded
	return size > 0 && pattern.Width() > size ||
		a.column.Kind == schema.B && pattern.Width() < size && pattern.Count(wildcard.Many) == 0 ||
		padded && len(pattern) > 0 && strings.HasSuffix(pattern[len(pattern)-1].Text, " ")
}

// prefixOf returns what all matches of a pattern start with, and whether that is all there is to it.
func (a atom) prefixOf(pattern wildcard.Pattern) (p index.Part, exact bool) {
	prefix, rest := pattern.Prefix()
	p = index.Part{Kind: index.Prefix, Bytes: prefix}
	if size := a.column.Size(); len(rest) == 0 || size > 0 && len(prefix) == size {
		p.Kind, p.Bytes = index.Whole, prefix+strings.Repeat(" ", max(0, size-len(prefix)))
	}
	// In a key, the blank of 'VAN %' cannot be told from padding.
	endsInPadding := codec.Domain(a.column).Padded && strings.HasSuffix(prefix, " ")
	return p, len(rest) == 0 || rest.IsAnything() && !endsInPadding
}

// spellPattern returns a TPI term that qualifies all that is LIKE a pattern,
// or "", and whether it qualifies no more.
func (a atom) spellPattern(pattern wildcard.Pattern) (term string, exact bool) {
	isPaddedKey := a.column.Kind == schema.X || a.column.Kind == schema.U
	if slices.ContainsFunc(pattern, func(p wildcard.Part) bool { return strings.ContainsAny(p.Text, tpiCharacters) }) ||
		isPaddedKey && a.column.Charset == schema.UTF8 && pattern.Count(wildcard.One) > 0 && a.HeldMultiByte(a.index) {
		return "", false
	}
	pieces := []string{""} // the text between the wildcards for any run
	for _, part := range pattern {
		switch part.Kind {
		case wildcard.Many:
			pieces = append(pieces, "")
		case wildcard.One:
			pieces[len(pieces)-1] += "?"
		default:
			pieces[len(pieces)-1] += part.Text
		}
	}
	// TPI sees the end of the item only if the key ends there, and if no B item's blanks are taken for padding.
	joined := a.index.HeadSegments() > 1
	open, exact := pattern.IsOpenEnded(), true
	if open {
		pieces = pieces[:len(pieces)-1]
	}
	switch {
	case joined && (len(pieces) > 1 || !open):
		pieces, open, exact = pieces[:1], true, false
	case len(pieces) > 3 || len(pieces) == 3 && open || len(pieces) > 1 && !open && a.column.Kind == schema.B:
		pieces, open, exact = pieces[:2], true, false
	}
	last := pieces[len(pieces)-1]
	// ? and a blank match padding too, where _ and a blank of LIKE do not.
	if seesPadding := isPaddedKey && (open || len(pieces) == 1); seesPadding && strings.TrimRight(last, "? ") != last {
		exact = false
	}
	switch {
	case len(pieces) == 1 && !open:
		return last, exact
	case len(pieces) == 1 && !strings.HasSuffix(last, " "):
		return last + "@", exact
	case len(pieces) == 1:
		return "<<" + last + "@>>", exact
	case len(pieces) == 2 && !open:
		return "<<" + pieces[0] + "@@" + last + ">>", exact
	default:
		return "<<" + strings.Join(pieces, "@") + ">>", exact
	}
}
