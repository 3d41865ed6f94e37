package index

import (
	"cmp"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

var keyTypes = []schema.Type{
	{Kind: schema.I, Length: 1}, {Kind: schema.J, Length: 4}, {Kind: schema.K, Length: 2}, {Kind: schema.Int, Length: 3},
	{Kind: schema.Uint, Length: 8}, {Kind: schema.Z, Length: 4}, {Kind: schema.Z, Length: 3}, {Kind: schema.P, Length: 8},
	{Kind: schema.P, Length: 28}, {Kind: schema.Decimal, Length: 6, Scale: 2}, {Kind: schema.R, Length: 2},
	{Kind: schema.R, Length: 4}, {Kind: schema.E, Length: 2}, {Kind: schema.E, Length: 4}, {Kind: schema.X, Length: 4},
	{Kind: schema.X, Length: 4, Charset: schema.Roman8}, {Kind: schema.B, Length: 4}, {Kind: schema.Char, Length: 4},
	{Kind: schema.Char, Length: 4, CaseBlind: true}, {Kind: schema.VarChar, Length: 4}, {Kind: schema.VarChar, Length: 4, CaseBlind: true},
	{Kind: schema.VarBinary, Length: 4}, {Kind: schema.Date}, {Kind: schema.DateTime, Scale: 6}, {Kind: schema.Time},
}

func values(typ schema.Type) *rapid.Generator[value.Value] {
	switch kind := codec.Domain(typ).Kind; {
	case kind.IsString():
		return rapid.Map(rapid.StringOfN(rapid.SampledFrom([]rune("\x00\x01  aAbé")), 0, 4, -1), value.NewText)
	case kind.IsTemporal():
		return rapid.Map(rapid.Int64Range(-1e16, 1e16), func(n int64) value.Value { return value.NewTemporal(kind, time.UnixMicro(n)) })
	case kind == value.Float:
		return rapid.Map(rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1)})), value.NewFloat)
	default:
		return rapid.Map(rapid.Int64(), func(n int64) value.Value { return value.NewDecimal(n, typ.Scale) })
	}
}

// forKeyPairs calls law with two keys of one segment, and the order of their values.
func forKeyPairs(t *testing.T, law func(a, b string, order int) bool) {
	for _, typ := range keyTypes {
		rapid.Check(t, func(t *rapid.T) {
			s := Segment{Type: typ, Nullable: rapid.Bool().Draw(t, "nullable"), Descending: rapid.Bool().Draw(t, "descending")}
			draw := func() (string, value.Value) {
				bytes, err := codec.Encode(typ, values(typ).Draw(t, "value"))
				switch {
				case err != nil && s.Nullable:
					return string(s.append(nil, Part{Kind: Null})), value.Value{}
				case err != nil:
					bytes = codec.Zero(typ)
				}
				return string(s.append(nil, Part{Whole, bytes})), codec.Decode(typ, bytes)
			}
			a, first := draw()
			b, second := draw()
			order := value.Compare(first, second, codec.Domain(typ).Collation)
			if s.Descending {
				order = -order
			}
			if !law(a, b, order) {
				t.Fatalf("%s: %s has the key %X, and %s has %X", typ, first.Literal(), a, second.Literal(), b)
			}
		})
	}
}

func TestOrder(t *testing.T) {
	forKeyPairs(t, func(a, b string, order int) bool { return cmp.Compare(a, b) == order })
}

func TestIdentity(t *testing.T) {
	forKeyPairs(t, func(a, b string, order int) bool { return (a == b) == (order == 0) })
	for typ, spellings := range map[schema.Type][]string{
		{Kind: schema.Z, Length: 2}: {"02", "0B"},
		{Kind: schema.Z, Length: 4}: {"0000", "000{", "000}", "    ", "\x00\x00\x00\x00"},
		{Kind: schema.P, Length: 4}: {"\x00\x2C", "\x00\x2F"},
		{Kind: schema.E, Length: 2}: {"\x00\x00\x00\x00", "\x80\x00\x00\x00"},
	} {
		s := Segment{Type: typ}
		for _, bytes := range spellings {
			check.Slice(t, s.append(nil, Part{Whole, bytes}), s.append(nil, Part{Whole, spellings[0]}))
		}
	}
}

func TestSelfDelimiting(t *testing.T) {
	forKeyPairs(t, func(a, b string, _ int) bool { return a == b || !strings.HasPrefix(a, b) && !strings.HasPrefix(b, a) })
}

func TestKeysAreThoseThatThePackageDocumentShows(t *testing.T) {
	for _, c := range []struct {
		typ        schema.Type
		bytes, key string
	}{
		{schema.Type{Kind: schema.I, Length: 1}, "\xFF\xFE", "\x7F\xFE"},
		{schema.Type{Kind: schema.K, Length: 1}, "\x00\x02", "\x00\x02"},
		{schema.Type{Kind: schema.Z, Length: 2}, "0K", "\x00\x97"},
		{schema.Type{Kind: schema.Z, Length: 2}, "0B", "\x01\x02"},
		{schema.Type{Kind: schema.E, Length: 2}, "\xBF\x80\x00\x00", "\x40\x7F\xFF\xFF"},
		{schema.Type{Kind: schema.VarChar, Length: 4}, "A\x00", "A\x00\xFF\x00\x01"},
		{schema.Type{Kind: schema.Char, Length: 4}, "A B", "A \x03B \x02"},
	} {
		check.Equal(t, string((&Segment{Type: c.typ}).append(nil, Part{Whole, c.bytes})), c.key)
	}
}

func TestRightJustifiedOrder(t *testing.T) {
	ascending := []string{"", "-100", "-10.5", "-10.25", "-10", "-9", "-.5", "-0", "0", ".05", "0.5", "007", "7", "9", "10", "10.5", "100", "-", "Z", "A9", "A10"}
	for _, typ := range []schema.Type{{Kind: schema.X, Length: 6}, {Kind: schema.VarChar, Length: 6}} {
		s, before := Segment{Type: typ, RightJustified: true}, ""
		for _, text := range ascending {
			key := s.append(nil, Part{Whole, s.padded(text)})
			if string(key) <= before {
				t.Fatalf("%s: %q does not follow the text before it", typ, text)
			}
			read, _, rest := s.read(nil, key)
			check.Equal(t, string(read)+string(rest), s.padded(text))
			before = string(key)
		}
	}
}
