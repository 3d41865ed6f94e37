package translate

import (
	"math"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
)

// tpiCharacters have a meaning in modes 1 and 21, and TPI has no escape.
const tpiCharacters = "@?#<>="

// spell returns a part of an index's first segment as modes 1 and 21 take it, if they can.
func spell(x *index.Index, p index.Part) (string, bool) {
	segment := &x.Segments[0]
	switch {
	case p.Kind == index.Null || !segment.IsText() && p.Kind == index.Prefix:
		return "", false
	case !segment.IsText():
		return spellNumber(segment, p.Bytes)
	case strings.ContainsAny(p.Bytes, tpiCharacters):
		return "", false
	case p.Kind == index.Prefix || x.HeadSegments() > 1:
		// A blank before the @ would make it an exact search.
		return p.Bytes + "@", !strings.HasSuffix(p.Bytes, " ")
	case segment.Type.Size() > 0:
		return strings.TrimRight(p.Bytes, " "), true
	default:
		return p.Bytes, true
	}
}

func spellNumber(segment *index.Segment, bytes string) (string, bool) {
	v := codec.Decode(segment.Type, bytes)
	if v.Kind() != value.Float {
		return index.ASCII(v), true
	}
	// The digits of a float32 are friendlier, where they lead back to the same bytes.
	short := value.FormatFloat(v.Float(), 32)
	if again, err := codec.Encode(segment.Type, value.NewText(short)); err == nil && again == bytes {
		return short, true
	}
	return v.String(), !math.IsInf(v.Float(), 0)
}

// spellSpan returns the argument of modes 1 and 21 for a span of the first segment, if there is one.
func spellSpan(x *index.Index, s *span) (string, bool) {
	var terms []string
	spelled := true
	add := func(operator string, p index.Part) {
		text, ok := spell(x, p)
		terms, spelled = append(terms, operator+text), spelled && ok
	}
	// A pattern says its own prefix, and every term leaves NULL out.
	implies := func(term string) bool {
		pattern, positive := strings.CutPrefix(term, "==")
		return s.low.Bytes == "" || positive && strings.HasPrefix(strings.TrimPrefix(pattern, "<<"), s.low.Bytes) &&
			!strings.ContainsAny(s.low.Bytes, tpiCharacters)
	}
	switch {
	case s.isOnePart() && s.low.Kind == index.Prefix && slices.ContainsFunc(s.terms, implies):
	case s.isOnePart():
		add("==", s.low.Part)
	default:
		if s.hasLow() {
			add(">=", s.low.Part)
		}
		if s.hasLow() && s.low.After {
			add("<>", s.low.Part)
		}
		if s.hasHigh() {
			add("<=", s.high.Part)
		}
		if s.hasHigh() && !s.high.After {
			add("<>", s.high.Part)
		}
	}
	argument := strings.Join(append(terms, s.terms...), "")
	// The first == is implied, unless no value stands between it and the next operator.
	if rest, ok := strings.CutPrefix(argument, "=="); ok && (len(terms) == 0 || terms[0] != "==" || rest == "") {
		argument = rest
	}
	return argument, spelled
}
