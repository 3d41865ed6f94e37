package index

import (
	"math"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
)

// Describe returns an argument as SQL that DBFIND() takes. It is
// read out of the bytes, and is the bytes in hexadecimal if it would not lead
// back to them.
func (x *Index) Describe(mode int, argument string) string {
	var n Native
	switch {
	case x.Keywords != nil:
		n.First = []Term{{Value: readText(x.Segments[0], argument)}}
	case isStructured(mode):
		n = readStructured(x, argument)
	case isASCII(x, mode) || argument == "":
		n.First = []Term{{Value: readText(x.Segments[0], argument)}}
	default:
		n.First = readSegments(x, argument, mode == 11 || mode == 22)
	}
	isFinite := !slices.ContainsFunc(slices.Concat(n.First, n.Second), func(t Term) bool {
		return t.Value.Kind() == value.Float && math.IsInf(t.Value.Float(), 0)
	})
	if len(n.First) > 0 && isFinite {
		again, err := n.Argument(x, mode)
		// The modes that take one key in binary put the padding of its last text back.
		last := &x.Segments[(len(n.First)-1)%len(x.Segments)]
		isPadded := !isStructured(mode) && !isASCII(x, mode) && last.IsText() && last.Type.Size() > 0
		if padding, ok := strings.CutPrefix(argument, again); err == nil && ok && (padding == "" || isPadded && strings.Trim(padding, " ") == "") {
			return n.sql()
		}
	}
	return value.NewBytes(argument).Literal()
}

func readText(s Segment, bytes string) value.Value {
	if text := s.Type.Charset.Decode(bytes); value.IsPrintable(text) {
		return value.NewText(text)
	}
	return value.NewBytes(bytes)
}

// readWhole returns the value in the bytes of a segment, or those bytes if they hold none.
func readWhole(s Segment, bytes string) value.Value {
	switch size := s.Type.Size(); {
	case s.IsText() && size > 0:
		return readText(s, strings.TrimRight(bytes, " "))
	case s.IsText():
		return readText(s, bytes)
	case len(bytes) != size || codec.CheckBytes(s.Type, bytes) != nil:
		return value.NewBytes(bytes)
	default:
		return codec.Decode(s.Type, bytes)
	}
}

func readSegments(x *Index, argument string, twoKeys bool) (terms []Term) {
	for i := 0; argument != "" && (i < len(x.Segments) || twoKeys && i < 2*len(x.Segments)); i++ {
		s := x.Segments[i%len(x.Segments)]
		size := s.Type.Size()
		if size == 0 || size > len(argument) {
			return append(terms, Term{Value: readText(s, argument)})
		}
		terms, argument = append(terms, Term{Value: readWhole(s, argument[:size])}), argument[size:]
	}
	return terms
}

func readStructured(x *Index, argument string) Native {
	a, err := ParseStructured([]byte(argument))
	if err != nil {
		return Native{}
	}
	read := func(joined string) (terms []Term) {
		parts := []Part{{Kind: Whole, Bytes: joined}}
		if a.Version == 1 {
			parts, _ = SplitParts(joined)
		}
		for i, part := range parts[:min(len(parts), len(x.Segments))] {
			implied := i == len(parts)-1 && (a.Operator == PartialKey || a.Operator[0] == '@')
			switch {
			case part.Kind == Null:
				terms = append(terms, Term{})
			case part.Kind == Prefix || implied:
				terms = append(terms, Term{readText(x.Segments[i], part.Bytes), !implied})
			default:
				terms = append(terms, Term{Value: readWhole(x.Segments[i], part.Bytes)})
			}
		}
		return terms
	}
	n := Native{Operator: a.Operator, First: read(a.First)}
	if a.Operator.IsRange() {
		n.Second = read(a.Second)
	}
	return n
}

// sql returns n as SQL.
func (n Native) sql() string {
	if n.Operator == "" {
		return showTerms(n.First)
	}
	text := "STRUCTURED(" + value.NewText(strings.TrimSpace(string(n.Operator))).Literal() + ", " + showTerms(n.First)
	if len(n.Second) > 0 {
		text += ", " + showTerms(n.Second)
	}
	return text + ")"
}

func showTerms(terms []Term) string {
	texts := make([]string, len(terms))
	for i, term := range terms {
		if texts[i] = term.Value.Literal(); term.Prefix {
			texts[i] = "PREFIX(" + texts[i] + ")"
		}
	}
	if len(texts) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
