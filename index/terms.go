package index

import (
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
	"github.com/dbfind/dbfind/schema"
)

// term is one operator and value of a TPI argument. A key must satisfy them all.
type term struct {
	operator string // ==, >=, <= or <>
	text     string
	enclosed bool // in << >>
}

// filler is what a caller's buffer may hold after an argument.
const filler = " \x00"

func startsWithOperator(s string) bool {
	return len(s) >= 2 && (s[1] == '=' && (s[0] == '=' || s[0] == '>' || s[0] == '<') || s[:2] == "<>")
}

// cutTerm takes the first term off an argument.
func cutTerm(argument string) (t term, rest string, err error) {
	t.operator = "=="
	if startsWithOperator(argument) {
		t.operator, argument = argument[:2], argument[2:]
	} else if argument != "" && strings.IndexByte("<>=", argument[0]) >= 0 && !strings.HasPrefix(argument, "<<") {
		return t, "", badArgument("TPI has no operator %q; use ==, >=, <= or <>, or modes 1nn to 5nn", argument[:1])
	}
	if inner, ok := strings.CutPrefix(argument, "<<"); ok {
		if t.text, rest, t.enclosed = strings.Cut(inner, ">>"); !t.enclosed {
			return t, "", badArgument("<< is never closed; end the pattern with >>")
		}
		if rest = strings.TrimLeft(rest, filler); rest != "" && !startsWithOperator(rest) {
			return t, "", badArgument("%s follows >>; put an operator before it", dberr.Quote(rest))
		}
		return t, rest, nil
	}
	end := 0
	for end < len(argument) && !startsWithOperator(argument[end:]) {
		end++
	}
	t.text = argument[:end]
	return t, argument[end:], nil
}

// terms compiles modes 1 and 21 on an index item.
func (s *Search) terms(argument string) error {
	head := &s.index.head
	within, possible, bounded := store.Range{}, true, false
	var holes []store.Range
	for first := true; first || argument != ""; first = false {
		t, rest, err := cutTerm(argument)
		if err != nil {
			return err
		}
		argument = rest
		part, pattern, err := s.index.readTerm(t)
		if err != nil {
			return err
		}
		low, high := Before(part), After(part)
		if first && rest == "" && t.operator == "==" && pattern == nil {
			s.qualify(head.between(nil, low, high))
			return nil
		}
		switch t.operator {
		case ">=":
			high = After(anyValue)
		case "<=":
			low = Before(anyValue)
		}
		r, exists := head.between(nil, low, high)
		if pattern != nil {
			s.tests = append(s.tests, test{
				segment: head, pattern: pattern, operator: t.operator,
				unit: head.unit(), trimmed: t.enclosed && !pattern.IsOpenEnded() && head.Type.Size() > 0,
			})
		}
		if t.operator != "<>" {
			var overlaps bool
			within, overlaps = intersect(within, r)
			bounded = true
			possible = possible && exists && overlaps
		} else if pattern == nil && exists {
			holes = append(holes, r)
		}
	}
	if !bounded {
		within, possible = head.between(nil, Before(anyValue), After(anyValue)) // which leaves NULL out
	}
	if possible {
		s.ranges = subtract(within, holes)
	}
	return nil
}

// readTerm returns the values that a term describes. Where that takes a
// pattern, the part is the prefix that all its matches share.
func (x *Index) readTerm(t term) (Part, wildcard.Pattern, error) {
	head := &x.head
	if !head.IsText() {
		bytes, err := head.readNumber(t)
		return Part{Whole, bytes}, nil, err
	}
	text, err := x.termText(t)
	if err != nil {
		return Part{}, nil, err
	}
	if !strings.ContainsAny(text, "?#@") {
		return Part{Whole, text}, nil, nil
	}
	pattern := wildcard.TPI(head.fold(text))
	if head.RightJustified {
		if t.operator == ">=" || t.operator == "<=" {
			return Part{}, nil, scatteredPrefix()
		}
		return anyValue, pattern, nil
	}
	prefix, rest := pattern.Prefix()
	if size := head.Type.Size(); size > 0 {
		prefix = prefix[:min(size, len(prefix))]
	}
	if rest.IsAnything() && !t.enclosed {
		pattern = nil
	}
	return Part{Prefix, prefix}, pattern, nil
}

// termText spells a term out: with its padding, and with any @ that is implied.
func (x *Index) termText(t term) (string, error) {
	if t.enclosed {
		switch wildcards := strings.Count(t.text, "@"); {
		case t.operator == ">=" || t.operator == "<=":
			return "", badArgument("%s cannot take a pattern in << >>; give a value or a prefix", t.operator)
		case wildcards > 2:
			return "", badArgument("<< >> holds at most two @, and this has %d", wildcards)
		case wildcards == 1:
			return t.text + "@", nil
		case wildcards == 2:
			return t.text, nil
		}
	}
	text, after, open := strings.Cut(t.text, "@")
	if strings.Trim(after, filler) != "" {
		return "", badArgument("%s follows the @; write <<%s>> to search for both parts", dberr.Quote(after), "A@B")
	}
	if ended, ok := strings.CutSuffix(text, " "); ok && open {
		text, open = ended, false
	}
	if size := x.head.Type.Size(); size > 0 && len(text) > size {
		if strings.Trim(text[size:], " ") != "" && x.inHead == len(x.Segments) {
			return "", badArgument("%s has %d bytes, and the key only %d; shorten it", dberr.Quote(text), len(text), size)
		}
		text = text[:size]
	}
	switch {
	case open:
		return text + "@", nil
	case t.enclosed && strings.ContainsAny(text, "?#"):
		return text, nil
	case x.head.Type.Kind == schema.Char:
		return strings.TrimRight(text, " "), nil
	default:
		return x.head.padded(text), nil
	}
}

// readNumber converts the ASCII number, date or time of a term to the bytes of the segment.
func (s *Segment) readNumber(t term) (string, error) {
	if bytes, ok := codec.ParseInteger(s.Type, t.text); ok && !t.enclosed {
		return bytes, nil
	}
	kind := codec.Domain(s.Type).Kind
	alphabet := "+-.0123456789"
	if kind == value.Float {
		alphabet += "Ee"
	} else if kind.IsTemporal() {
		alphabet += ":T"
	}
	text := strings.TrimLeft(t.text, " ")
	rest := strings.TrimLeft(text, alphabet)
	number := text[:len(text)-len(rest)]
	rest = strings.TrimPrefix(strings.TrimLeft(rest, filler), "@")
	v, err := codec.Domain(s.Type).Coerce(value.NewText(number))
	if t.enclosed || err != nil || v.Kind().IsString() || strings.Trim(rest, filler) != "" && s.Type.Kind != schema.Z {
		return "", badArgument("%s is no value of type %s; write it in ASCII, with only a blank, @ or an operator after it",
			dberr.Quote(t.text), s.Type)
	}
	bytes, err := codec.Encode(s.Type, v)
	if err != nil || kind != value.Float && value.Compare(codec.Decode(s.Type, bytes), v, value.Collation{}) != 0 {
		return "", badArgument("%s does not fit type %s", dberr.Quote(number), s.Type)
	}
	return bytes, nil
}
