package index

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
)

// test matches one segment of a key against a pattern. NULL passes no test.
type test struct {
	before   []Segment
	segment  *Segment
	pattern  wildcard.Pattern
	operator string // ==, >=, <= or <>
	unit     wildcard.Unit
	trimmed  bool // the pattern sees the text without its padding
}

// Like narrows the search to the keys whose segment is, or is not, LIKE a
// pattern in the segment's character set. This is the filter on the key: it
// spares the reading of records.
func (s *Search) Like(segment int, pattern wildcard.Pattern, negated bool) {
	x := s.index
	domain := codec.Domain(x.Segments[segment].Type)
	t := test{
		before: x.Segments[:segment], segment: &x.Segments[segment], pattern: slices.Clone(pattern), operator: "==",
		unit: domain.Kind == value.Text && domain.Charset == value.UTF8, trimmed: domain.Padded,
	}
	for i := range t.pattern {
		t.pattern[i].Text = t.segment.fold(t.pattern[i].Text)
	}
	if negated {
		t.operator = "<>"
	}
	s.tests = append(slices.Clip(s.tests), t)
}

// failedTest returns the first test that an entry fails, or nil. It leaves that test's text in buffer.
func (s *Search) failedTest(entry []byte, buffer *[]byte) *test {
	for i := range s.tests {
		t, rest := &s.tests[i], entry
		for j := range t.before {
			*buffer, _, rest = t.before[j].read((*buffer)[:0], rest)
		}
		text, isNull, _ := t.segment.read((*buffer)[:0], rest)
		if t.trimmed {
			text = bytes.TrimRight(text, " ")
		}
		if *buffer = text; isNull || !t.passes(borrowed(text)) {
			return t
		}
	}
	return nil
}

// borrowed returns a string that must not outlive the present key. A copy would double the cost of each.
func borrowed(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

func (t *test) passes(text string) bool {
	switch t.operator {
	case ">=":
		return t.compare(text).order >= 0
	case "<=":
		return t.compare(text).order <= 0
	default:
		return t.pattern.Match(text, t.unit) == (t.operator == "==")
	}
}

// difference is where a text first departs from a pattern.
type difference struct {
	order   int    // of the text against the pattern; 0 if they agree up to the first @
	at      int    // where the part that differs starts in the text
	literal string // that part, if it is one and its place among the keys is certain
}

// compare orders a text against a pattern in which a wildcard equals whatever it matches.
func (t *test) compare(text string) difference {
	at, certain := 0, true
	for _, part := range t.pattern {
		rest := text[at:]
		switch {
		case part.Kind == wildcard.Many:
			return difference{}
		case rest == "" || len(rest) < len(part.Text) && strings.HasPrefix(part.Text, rest):
			return difference{order: -1}
		case part.Kind == wildcard.Literal && !strings.HasPrefix(rest, part.Text):
			d := difference{order: strings.Compare(rest, part.Text), at: at}
			if certain {
				d.literal = part.Text
			}
			return d
		case part.Kind == wildcard.Literal:
			at += len(part.Text)
		case part.Kind == wildcard.Digit && (rest[0] < '0' || rest[0] > '9'):
			return difference{order: cmp.Compare(rest[0], '0')}
		default:
			size := t.unit.Size(rest)
			// A stray byte may start a whole character in the next key.
			certain = certain && (t.unit == wildcard.Byte || size > 1 || rest[0] < utf8.RuneSelf)
			at += size
		}
	}
	return difference{order: cmp.Compare(len(text), at)}
}

// skip returns the entries that may still pass, after one whose text failed, going in direction d.
// With ??00123, a key AB00007 leads to AB00123, and AB00124 to the first key past AB. It overwrites the text.
func (t *test) skip(text []byte, d store.Direction) (store.Range, bool) {
	if t.operator != "==" || len(t.before) > 0 || t.segment.RightJustified {
		return store.Range{}, false
	}
	diff := t.compare(borrowed(text))
	if diff.literal == "" || t.segment.Type.Size() > 0 && diff.at+len(diff.literal) > t.segment.Type.Size() {
		return store.Range{}, false
	}
	rising := (d == store.Forward) != t.segment.Descending
	next := Edge{Part{Prefix, borrowed(text[:diff.at])}, rising}
	if diff.order < 0 == rising {
		next = Edge{Part{Prefix, borrowed(append(text[:diff.at], diff.literal...))}, !rising}
	}
	if rising {
		return t.segment.between(nil, next, After(anyValue))
	}
	return t.segment.between(nil, Before(anyValue), next)
}
