package translate

import (
	"unicode/utf8"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// maxConstant keeps every argument within the 16-bit lengths of a structured one.
const maxConstant = 4000

// fidelity says how well spans stand for a condition.
type fidelity uint8

const (
	unknown  fidelity = iota // the spans say nothing
	superset                 // they hold every value that passes
	precise                  // and no other
)

// atom is one comparison, seen from one segment.
type atom struct {
	*translation
	column  schema.Type
	segment *index.Segment // all of the column
	// speaksTPI is set where a span may have terms.
	speaksTPI bool
}

func (t *translation) regionOfAtom(c Condition, negated bool) (r region, exact bool) {
	r = everything
	for i := range t.index.Segments {
		segment := &t.index.Segments[i]
		if !c.mentions(segment.Column) {
			continue
		}
		a := atom{t, t.Layout.Columns[segment.Column].Type, segment, i == 0 && t.index.Kind == index.IndexItem && t.isFaithful(*segment)}
		if segment.Start > 0 {
			a.segment = &index.Segment{Type: a.column.Stored(), Nullable: segment.Nullable}
		}
		spans, f := a.spans(c, negated)
		if segment.Start > 0 && f != unknown {
			spans, f = cutTo(segment, spans)
		}
		switch {
		case f == unknown:
		case len(spans) == 0:
			return nil, true
		default:
			r, _ = r.intersect(region{boxOf(i, spans)})
			exact = exact || f == precise && t.isFaithful(*segment)
		}
	}
	return r, exact
}

func (a atom) spans(c Condition, negated bool) ([]span, fidelity) {
	switch c := c.(type) {
	case Like:
		return a.like(c, negated)
	case Compare:
		operand := a.Operands[c.Operand]
		switch {
		case c.Op != syntax.NullSafeEqual && negated:
			return a.compare(opposites[c.Op], operand)
		case c.Op != syntax.NullSafeEqual:
			return a.compare(c.Op, operand)
		case operand.IsNull():
			return a.isNull(negated)
		case negated:
			return nil, unknown
		default:
			return a.compare(syntax.Equal, operand)
		}
	default:
		return a.isNull(negated)
	}
}

func (a atom) isNull(negated bool) ([]span, fidelity) {
	switch {
	case negated:
		return exactly(a.segment, anyValue), precise
	case a.column.DateFormat != "":
		return nil, unknown
	case a.segment.Nullable:
		return exactly(a.segment, null), precise
	default:
		return nil, precise
	}
}

func (a atom) compare(op syntax.Comparator, operand value.Value) ([]span, fidelity) {
	if operand.IsNull() {
		return nil, precise
	}
	domain := codec.Domain(a.column)
	constant, err := domain.Coerce(operand)
	switch {
	case err == nil && op == syntax.Equal && domain.Kind.IsNumber() && constant.Kind().IsString():
		return nil, precise
	case err != nil || constant.Kind().IsString() != domain.Kind.IsString():
		return nil, unknown
	case constant.Kind().IsString() && len(constant.String()) > maxConstant:
		return nil, unknown
	case a.column.DateFormat != "":
		return a.compareDate(op, constant)
	}
	// The values that equal the constant lie between these edges; often none does.
	before, after := a.locate(constant)
	switch op {
	case syntax.Equal:
		return between(a.segment, before, after), precise
	case syntax.Less:
		return between(a.segment, index.Before(anyValue), before), precise
	case syntax.LessOrEqual:
		return between(a.segment, index.Before(anyValue), after), precise
	case syntax.Greater:
		return between(a.segment, after, index.After(anyValue)), precise
	case syntax.GreaterOrEqual:
		return between(a.segment, before, index.After(anyValue)), precise
	}
	if before == after {
		return exactly(a.segment, anyValue), precise
	}
	return a.excluding(before.Part), precise
}

// heldValue returns the one value of the column that equals an operand, and false if that takes any more thought.
func (a atom) heldValue(operand value.Value) (index.Part, bool) {
	domain := codec.Domain(a.column)
	constant, err := domain.Coerce(operand)
	if err != nil || constant.IsNull() || constant.Kind().IsString() != domain.Kind.IsString() ||
		constant.Kind().IsString() && len(constant.String()) > maxConstant {
		return index.Part{}, false
	}
	before, after := a.locate(constant)
	return before.Part, before != after && before.Kind == index.Whole
}

// excluding returns all values but those of a part: as one span with <> if TPI can say that.
func (a atom) excluding(p index.Part) []span {
	if a.speaksTPI && p != anyValue {
		if text, ok := spell(a.index, p); ok {
			return withTerm(exactly(a.segment, anyValue), "<>"+text)
		}
	}
	return allBut(a.segment, p)
}

func withTerm(one []span, term string) []span {
	one[0].terms = []string{term}
	return one
}

// locate finds a constant among the values that the column can hold.
func (a atom) locate(constant value.Value) (before, after index.Edge) {
	var nearest index.Part
	var side int // of the constant
	if constant.Kind().IsString() {
		nearest, side = a.nearestText(constant.String())
	} else {
		nearest, side = a.nearestNumber(constant)
	}
	return index.Edge{Part: nearest, After: side > 0}, index.Edge{Part: nearest, After: side >= 0}
}

func (a atom) nearestNumber(constant value.Value) (index.Part, int) {
	bytes, err := codec.Encode(a.column, constant)
	if err != nil {
		lowest, limit := codec.Extremes(a.column)
		if value.Compare(constant, lowest, value.Collation{}) < 0 {
			limit = lowest
		}
		bytes, _ = codec.Encode(a.column, limit) // an extreme fits
	}
	return index.Part{Kind: index.Whole, Bytes: bytes}, value.Compare(constant, codec.Decode(a.column, bytes), value.Collation{})
}

func (a atom) nearestText(text string) (index.Part, int) {
	size := a.column.Size()
	// A character that the set lacks sorts above all that it has.
	bytes, encodable := a.column.Charset.Encode(text)
	switch {
	case size == 0:
		return index.Part{Kind: index.Whole, Bytes: text}, 0
	case !encodable && len(bytes) < size:
		return index.Part{Kind: index.Prefix, Bytes: bytes}, 1
	case len(bytes) < size && a.column.Kind == schema.B:
		return index.Part{Kind: index.Whole, Bytes: bytes + codec.Zero(a.column)[len(bytes):]}, -1
	case len(bytes) < size:
		return index.Part{Kind: index.Whole, Bytes: bytes + codec.Zero(a.column)[len(bytes):]}, 0
	}
	side := codec.Domain(a.column).Compare(a.column.Charset.Decode(bytes[size:]), "")
	if side == 0 && !encodable {
		side = 1
	}
	return index.Part{Kind: index.Whole, Bytes: bytes[:size]}, side
}

// cutTo turns spans of a column into spans of a substring of it.
func cutTo(segment *index.Segment, whole []span) ([]span, fidelity) {
	var spans []span
	for _, s := range whole {
		// Cutting keeps the order only from the first byte on, and only between whole characters.
		inCharacters := segment.Type.Size() == 0 && codec.Domain(segment.Type).Kind == value.Text
		if segment.Start > 1 && !s.isPoint() || inCharacters && (!utf8.ValidString(s.low.Bytes) || !utf8.ValidString(s.high.Bytes)) {
			return nil, unknown
		}
		cut := func(p index.Part) index.Part { return index.Part{Kind: p.Kind, Bytes: segment.Substring(p.Bytes)} }
		spans = append(spans, between(segment, index.Before(cut(s.low.Part)), index.After(cut(s.high.Part)))...)
	}
	spans, _ = unite(spans)
	return spans, superset
}
