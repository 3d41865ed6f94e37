package index

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Operator is the first two bytes of a structured argument.
type Operator string

// The operators. Any other "@c" is a wildcard search with the wildcard c.
const (
	Equal          Operator = "= "
	Less           Operator = "< "
	LessOrEqual    Operator = "<="
	Greater        Operator = "> "
	GreaterOrEqual Operator = ">="
	Between        Operator = "[]"
	OpenRange      Operator = "()"
	PartialKey     Operator = "PK"
	Wildcard       Operator = "@ " // with the database's wildcard
	ClosedOpen     Operator = "[)" // version 1 only
	OpenClosed     Operator = "(]" // version 1 only
)

// IsRange reports whether the operator takes two arguments.
func (op Operator) IsRange() bool {
	return op == Between || op == OpenRange || op == ClosedOpen || op == OpenClosed
}

// Structured is the argument of DBFIND modes 4 and 24.
//
// In version 0, which is IMAGE's, First and Second are the bytes of an item.
// Version 1 serves any index: each is a list of parts, made by [JoinParts].
// All parts but the last must equal the key's; the operator applies to the last.
type Structured struct {
	Operator      Operator
	Version       int
	First, Second string
}

const structuredHeader = 8

func structuredError(c dberr.Condition, format string, args ...any) error {
	return dberr.Image(c, dberr.BadArgument, format, args...)
}

// Bytes returns the argument as DBFIND takes it: the operator, then the version
// and the two lengths as big-endian halfwords, then First and Second.
func (a Structured) Bytes() ([]byte, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	b := append(make([]byte, 0, structuredHeader+len(a.First)+len(a.Second)), a.Operator...)
	for _, n := range [...]int{a.Version, len(a.First), len(a.Second)} {
		b = binary.BigEndian.AppendUint16(b, uint16(n))
	}
	return append(append(b, a.First...), a.Second...), nil
}

// ParseStructured reads a structured argument. As in IMAGE, the buffer may be longer than its contents.
func ParseStructured(argument []byte) (Structured, error) { return parseStructured(string(argument)) }

func halfword(s string) int { return int(s[0])<<8 | int(s[1]) }

func parseStructured(argument string) (a Structured, err error) {
	if len(argument) < structuredHeader {
		return a, structuredError(dberr.BadFirstLength,
			"a structured argument has a header of %d bytes, and this has %d in all", structuredHeader, len(argument))
	}
	a = Structured{Operator: Operator(argument[:2]), Version: halfword(argument[2:])}
	first, second, data := halfword(argument[4:]), halfword(argument[6:]), argument[structuredHeader:]
	switch err := a.check(); {
	case err != nil:
		return a, err
	case first > len(data):
		return a, structuredError(dberr.BadFirstLength, "the first length is %d, and only %d bytes follow", first, len(data))
	case second > 0 && !a.Operator.IsRange():
		return a, a.needlessSecond()
	case first+second > len(data):
		return a, structuredError(dberr.BadSecondLength, "the second length is %d, and only %d bytes are left", second, len(data)-first)
	}
	a.First, a.Second = data[:first], data[first:first+second]
	return a, nil
}

func (a Structured) needlessSecond() error {
	return structuredError(dberr.NeedlessArgument2, "the operator %q takes one value; make the second length 0", a.Operator)
}

func (a Structured) check() error {
	op := a.Operator
	isWildcard := len(op) == 2 && op[0] == '@' && a.Version == 0
	known := slices.Contains([]Operator{Equal, Less, LessOrEqual, Greater, GreaterOrEqual, Between, OpenRange, PartialKey}, op)
	switch {
	case a.Version != 0 && a.Version != 1:
		return structuredError(dberr.BadVersion, "a structured argument has version 0 or 1, not %d", a.Version)
	case isWildcard && op[1] != 0 && (op[1] < ' ' || op[1] > '~'):
		return structuredError(dberr.BadWildcard, "the wildcard %q is not a printable ASCII character", op[1:])
	case !known && !isWildcard && (a.Version == 0 || !op.IsRange()):
		return structuredError(dberr.BadOperator, `version %d has no operator %q; use "= ", "< ", "<=", "> ", ">=", "[]", "()" or "PK"`, a.Version, op)
	case a.Second != "" && !op.IsRange():
		return a.needlessSecond()
	case max(len(a.First), len(a.Second)) > math.MaxUint16:
		return structuredError(dberr.ArgumentTooLong, "a value has at most %d bytes; shorten it", math.MaxUint16)
	default:
		return nil
	}
}

// JoinParts returns a value for a structured argument of version 1: for each
// part its kind in one byte, its length in a big-endian halfword, and its bytes.
func JoinParts(parts ...Part) string {
	var b []byte
	for _, part := range parts {
		b = append(binary.BigEndian.AppendUint16(append(b, byte(part.Kind)), uint16(len(part.Bytes))), part.Bytes...)
	}
	return string(b)
}

// SplitParts is the reverse of [JoinParts]. It reports false for a malformed list.
func SplitParts(joined string) (parts []Part, ok bool) {
	for joined != "" {
		if len(joined) < 3 || len(joined) < 3+halfword(joined[1:]) {
			return nil, false
		}
		part := Part{PartKind(joined[0]), joined[3 : 3+halfword(joined[1:])]}
		joined = joined[3+len(part.Bytes):]
		if part.Kind != Whole && part != (Part{Kind: Null}) && (part.Kind != Prefix || joined != "") {
			return nil, false
		}
		parts = append(parts, part)
	}
	return parts, true
}

// structured compiles modes 4 and 24.
func (s *Search) structured(argument string, settings Settings) error {
	if err := s.index.needBTree(); err != nil {
		return err
	}
	a, err := parseStructured(argument)
	switch {
	case err != nil:
		return err
	case a.Version == 0:
		return s.structuredItem(a, settings)
	default:
		return s.structuredParts(a)
	}
}

func (s *Search) structuredItem(a Structured, settings Settings) error {
	head := &s.index.head
	first, second := Part{Whole, a.First}, Part{Whole, a.Second}
	if size := head.Type.Size(); size > 0 && len(a.First) <= size && a.Operator.IsRange() && len(a.First) != len(a.Second) {
		return structuredError(dberr.BadSecondLength, "the two values have %d and %d bytes; give them one length", len(a.First), len(a.Second))
	}
	if a.Operator == PartialKey {
		first.Kind = Prefix
	}
	first, err := head.fit(first, dberr.BadFirstLength)
	if err == nil && a.Operator.IsRange() {
		second, err = head.fit(second, dberr.BadSecondLength)
	}
	if err != nil {
		return err
	}
	if a.Operator[0] == '@' {
		if !head.IsText() {
			return structuredError(dberr.BadOperator, "a wildcard search needs a text key, and this is %s; use a range", head.Type)
		}
		if c := a.Operator[1]; c > ' ' {
			settings.Wildcard = c
		}
		if at := strings.IndexByte(a.First, settings.wildcard()); at >= 0 {
			if first, err = head.fit(Part{Prefix, a.First[:at]}, dberr.BadFirstLength); err != nil {
				return err
			}
		}
	}
	low, high := a.Operator.edges(first, second)
	s.qualify(head.between(nil, low, high))
	return nil
}

func (s *Search) structuredParts(a Structured) error {
	first, err := s.index.parts(a.First, a.Operator == PartialKey, dberr.BadFirstLength)
	if err != nil {
		return err
	}
	last, second := len(first)-1, first
	if a.Operator.IsRange() {
		if second, err = s.index.parts(a.Second, false, dberr.BadSecondLength); err != nil {
			return err
		}
		if len(second) != len(first) || !slices.Equal(first[:last], second[:last]) {
			return structuredError(dberr.BadSecondLength, "the two values may differ only in their last part")
		}
	}
	low, high := a.Operator.edges(first[last], second[last])
	s.qualify(s.index.Range(first[:last], low, high))
	return nil
}

func (x *Index) parts(joined string, endsInPrefix bool, badLength dberr.Condition) ([]Part, error) {
	parts, ok := SplitParts(joined)
	if !ok || len(parts) == 0 || len(parts) > len(x.Segments) {
		return nil, structuredError(badLength, "give 1 to %d parts, each a mark (V, N, or P for the last), a length and its bytes", len(x.Segments))
	}
	if last := &parts[len(parts)-1]; endsInPrefix && last.Kind == Whole {
		last.Kind = Prefix
	}
	for i, part := range parts {
		var err error
		if parts[i], err = x.Segments[i].fit(part, badLength); err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// edges returns the two ends of what an operator qualifies. An open end stops short of NULL.
func (op Operator) edges(first, second Part) (low, high Edge) {
	switch op {
	case Less, LessOrEqual:
		return Before(anyValue), Edge{first, op == LessOrEqual}
	case Greater, GreaterOrEqual:
		return Edge{first, op == Greater}, After(anyValue)
	case Between, OpenRange, ClosedOpen, OpenClosed:
		return Edge{first, op[0] == '('}, Edge{second, op[1] == ']'}
	default:
		return Before(first), After(first)
	}
}
