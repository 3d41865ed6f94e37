package index

import (
	"cmp"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Native is an argument made of values, as SQL's DBFIND() takes it: a value, a row
// of values, or STRUCTURED(Operator, First [, Second]) around those.
type Native struct {
	Operator      Operator // "" without STRUCTURED
	First, Second []Term
}

// Term is a value for one segment, or PREFIX(value).
type Term struct {
	Value  value.Value
	Prefix bool
}

func isStructured(mode int) bool { return mode == 4 || mode == 24 }

func isASCII(x *Index, mode int) bool {
	return x.Kind == IndexItem && (mode == 1 || mode == 21)
}

// Argument returns the bytes that a mode takes for n on an index.
func (n Native) Argument(x *Index, mode int) (argument string, err error) {
	first, single := n.First[0].Value, n.Operator == "" && len(n.First) == 1 && !n.First[0].Prefix
	switch {
	case x.Keywords != nil && mode == KeywordMode:
		return n.keywordArgument(x)
	case n.Operator != "" && !isStructured(mode):
		err = badArgument("STRUCTURED is the argument of modes 4 and 24; add one of them as the third argument")
	case evaluated(mode) == 0: // the modes x00 ignore their argument
	case single && first.IsNull() && !isStructured(mode):
		err = badArgument("mode %d needs a value, and has nil; pass one, or find NULL in mode 4 or 24", mode)
	case single && first.Kind() == value.Bytes:
		argument = first.String()
	case single && first.Kind() == value.Text && isStructured(mode):
		err = badArgument("mode %d takes a binary argument; pass bytes, or use STRUCTURED('= ', value) in SQL or Compare in Go", mode)
	case isStructured(mode):
		argument, err = n.structured(x)
	case isASCII(x, mode) && !single:
		err = badArgument("mode %d takes one value; use a mode from 100 to 599 for several", mode)
	case isASCII(x, mode) && first.Kind() != value.Text:
		argument = ASCII(first)
	case isASCII(x, mode):
		argument, err = encodeText(x, first)
	case single && first.Kind() == value.Text && !codec.Domain(x.Segments[0].Type).Kind.IsTemporal():
		argument, err = bareText(x, mode, first)
	default:
		argument, err = n.binary(x, mode)
	}
	if err != nil {
		// No argument fits a mode that does not exist, so that is the fault to report.
		return "", dberr.In(dberr.Prefix(cmp.Or(x.checkMode(mode), err), "DBFIND on %s", x.Name), "", x.Name)
	}
	return argument, nil
}

// ASCII returns a number, date or time as modes 1 and 21 take it: without a blank, which would end it.
func ASCII(v value.Value) string {
	if !v.Kind().IsTemporal() {
		return v.String()
	}
	return strings.Replace(v.String(), " ", "T", 1)
}

// charsetOf returns the character set of an index's text. SQL's own types are always UTF-8.
func charsetOf(x *Index) schema.Charset {
	for _, s := range x.Segments {
		if s.IsText() && s.Type.Kind != schema.B {
			return s.Type.Charset
		}
	}
	return schema.UTF8
}

func encodeText(x *Index, v value.Value) (string, error) { return inCharset(charsetOf(x), v) }

func inCharset(charset schema.Charset, v value.Value) (string, error) {
	text, ok := charset.Encode(v.String())
	if !ok {
		return "", badArgument("%s has a character that %s lacks", dberr.Quote(v.String()), charset)
	}
	return text, nil
}

// evaluated returns the bytes that one of the modes 1nn to 5nn looks at, or -1 for all.
func evaluated(mode int) int {
	switch nn := max(mode, -mode) % 100; {
	case max(mode, -mode) < 100 || nn == 99:
		return -1
	case mode > 0:
		return 2 * nn
	default:
		return nn
	}
}

// bareText passes text as it is, unless the mode would read a binary number out of it.
func bareText(x *Index, mode int, v value.Value) (string, error) {
	left := evaluated(mode)
	for _, s := range x.Segments {
		// A length that cuts the number is the engine's to refuse, as a bad mode.
		if left == 0 || s.Type.Size() == 0 || 0 < left && left < s.Type.Size() || x.Size() > 0 && evaluated(mode) > x.Size() {
			break
		}
		if !s.IsText() && s.Type.Kind != schema.Z {
			return "", textForNumber(s, v)
		}
		left -= s.Type.Size()
	}
	return encodeText(x, v)
}

func textForNumber(s Segment, v value.Value) error {
	return badArgument("this mode takes a binary %s, and %s is text; pass a number, a row of values, or bytes", s.Type, dberr.Quote(v.String()))
}

// binary lays the values on the segments, one each. Modes 11 and 22 take two keys, or one for both ends.
func (n Native) binary(x *Index, mode int) (string, error) {
	terms, keys := n.First, 1
	if mode == 11 || mode == 22 {
		if keys = 2; len(terms) == len(x.Segments) {
			terms = append(terms[:len(terms):len(terms)], terms...)
		}
	}
	if len(terms) > keys*len(x.Segments) {
		return "", badArgument("there are %d values, and mode %d takes %d", len(terms), mode, keys*len(x.Segments))
	}
	var b strings.Builder
	for i, term := range terms {
		if term.Prefix || term.Value.IsNull() {
			return "", badArgument("NULL and PREFIX belong inside STRUCTURED, with mode 4 or 24")
		}
		segment := x.Segments[i%len(x.Segments)]
		if keys == 1 && i < len(terms)-1 && segment.Type.Size() == 0 {
			return "", badArgument("in mode %d no value can follow one of type %s, whose length varies; use mode 4 or 24", mode, segment.Type)
		}
		if size := evaluated(mode); i == 0 && segment.Type.Kind == schema.Z && 0 < size && size < segment.Type.Length {
			segment.Type.Length = size
		}
		bytes, err := segmentBytes(segment, term.Value, i < len(terms)-1 || keys == 2)
		if err != nil {
			return "", err
		}
		b.WriteString(bytes)
	}
	return b.String(), nil
}

func segmentBytes(s Segment, v value.Value, padded bool) (bytes string, err error) {
	switch kind := codec.Domain(s.Type).Kind; {
	case v.Kind() == value.Bytes:
		bytes = v.String()
	case kind.IsString():
		bytes, err = inCharset(s.Type.Charset, v)
	case kind.IsNumber() && v.Kind() == value.Text:
		return "", textForNumber(s, v)
	default:
		if v, err = codec.Domain(s.Type).Coerce(v); err == nil {
			bytes, err = codec.Encode(s.Type, v)
		}
		if err != nil || kind != value.Float && value.Compare(codec.Decode(s.Type, bytes), v, value.Collation{}) != 0 {
			return "", badArgument("%s does not fit type %s", v.Literal(), s.Type)
		}
	}
	if size := s.Type.Size(); padded && size > 0 && len(bytes) > size {
		return "", dberr.Image(dberr.ArgumentTooLong, dberr.BadArgument, "%s is too long for type %s", dberr.Quote(v.String()), s.Type)
	} else if padded && s.IsText() {
		bytes += strings.Repeat(" ", max(0, size-len(bytes)))
	}
	return bytes, err
}

// structured uses IMAGE's version of the argument where that can say the same.
func (n Native) structured(x *Index) (string, error) {
	a := Structured{Operator: n.Operator}
	if a.Operator == "" {
		a.Operator = Equal
	} else if len(a.Operator) == 1 {
		a.Operator += " "
	}
	isWildcard := a.Operator[0] == '@'
	isSimple := func(terms []Term) bool {
		return len(terms) == 0 || len(terms) == 1 && !terms[0].Prefix && !terms[0].Value.IsNull()
	}
	classic := x.Kind != IndexItem && x.IsClassic() && a.Operator != ClosedOpen && a.Operator != OpenClosed
	if !isSimple(n.First) || !isSimple(n.Second) || !classic && !isWildcard {
		a.Version = 1
	}
	var err error
	if a.First, err = structuredValue(x, a, n.First); err != nil {
		return "", err
	}
	if a.Second, err = structuredValue(x, a, n.Second); err != nil {
		return "", err
	}
	bytes, err := a.Bytes()
	return string(bytes), err
}

func structuredValue(x *Index, a Structured, terms []Term) (string, error) {
	if len(terms) > len(x.Segments) {
		return "", badArgument("there are %d values, and the key has %d segments", len(terms), len(x.Segments))
	}
	parts := make([]Part, len(terms))
	for i, term := range terms {
		isPrefix := term.Prefix || i == len(terms)-1 && (a.Operator == PartialKey || a.Operator[0] == '@')
		var err error
		switch {
		case term.Value.IsNull():
			parts[i] = Part{Kind: Null}
		case isPrefix && term.Value.String() == "":
			parts[i] = anyValue
		case isPrefix:
			parts[i].Kind = Prefix
			parts[i].Bytes, err = segmentBytes(x.Segments[i], term.Value, false)
		default:
			parts[i].Kind = Whole
			parts[i].Bytes, err = segmentBytes(x.Segments[i], term.Value, true)
		}
		if err != nil {
			return "", err
		}
	}
	if a.Version == 0 && len(parts) > 0 {
		return parts[0].Bytes, nil
	}
	return JoinParts(parts...), nil
}
