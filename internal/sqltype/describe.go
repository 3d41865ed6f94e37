package sqltype

import (
	"fmt"
	"math"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// InSQL returns an SQL column that holds the values of an IMAGE item or a
// computed column, under the same name. An SQL column keeps its type.
func InSQL(item schema.Item) schema.Item {
	collation := CollationOf(&item)
	if item.Declared == "" {
		item.Count, item.Access, item.Nullable = 1, nil, item.Nullable || item.Type.DateFormat != ""
		item.Type, item.Declared = declare(item.Type)
	}
	if collation != "" {
		SetCollation(&item, collation)
	}
	return item
}

// ColumnOf is InSQL for a column of a set, with the blanks or zero of an IMAGE item as its default.
func ColumnOf(c codec.Column) schema.Item {
	item := InSQL(*c.Item)
	if item.Name = c.Name; c.Item.Declared == "" && item.Default == "" && c.Type.DateFormat == "" {
		item.Default = codec.Decode(c.Type, codec.Zero(c.Type)).Literal()
	}
	return item
}

func declare(t schema.Type) (schema.Type, string) {
	switch kind := codec.Domain(t).Kind; {
	case t.Kind == schema.JSON:
		return schema.Type{Kind: schema.JSON, Length: math.MaxInt32}, "json"
	case kind.IsString():
		return declareString(t, kind == value.Bytes)
	case kind == value.Date:
		return schema.Type{Kind: schema.Date}, "date"
	case kind.IsTemporal() && t.Scale > 0:
		return t, fmt.Sprintf("%s(%d)", strings.ToLower(string(t.Kind)), t.Scale)
	case kind.IsTemporal():
	case kind == value.Float:
		t = schema.Type{Kind: schema.E, Length: either(codec.SQLType(t) == "FLOAT", 2, 4)}
	case kind == value.Decimal || t.Digits() > 0:
		_, highest := codec.Extremes(t)
		_, digits := highest.Digits()
		t = schema.Type{Kind: schema.Decimal, Length: len(digits), Scale: t.Scale}
	default:
		t = schema.Type{Kind: either(t.Unsigned(), schema.Uint, schema.Int), Length: either(t.Size() > 4, 8, t.Size())}
	}
	return t, strings.ToLower(codec.SQLType(t))
}

func declareString(t schema.Type, isBinary bool) (schema.Type, string) {
	length := either(t.Length > 0, t.Length, math.MaxInt32)
	kind, name := either(isBinary, schema.VarBinary, schema.VarChar), either(isBinary, "varbinary", "varchar")
	switch {
	case t.Kind == schema.Text || length > maxVarying:
		size := largeSizeFor(length)
		return schema.Type{Kind: either(isBinary, schema.VarBinary, schema.Text), Length: size.bytes}, size.prefix + either(isBinary, "blob", "text")
	case length <= maxFixed && (t.Size() > 0 || t.Kind == schema.Char):
		kind, name = either(isBinary, schema.B, schema.Char), either(isBinary, "binary", "char")
	}
	return schema.Type{Kind: kind, Length: length}, fmt.Sprintf("%s(%d)", name, length)
}

// BaseName returns a declared type without its sizes and attributes.
func BaseName(declared string) string {
	if end := strings.IndexAny(declared, "( "); end >= 0 {
		return declared[:end]
	}
	return declared
}

var escaper = strings.NewReplacer(`'`, `''`, `\`, `\\`, "\n", `\n`, "\r", `\r`, "\x00", `\0`, "\x1A", `\Z`)

// Quote returns text as a plain string literal, for the places that take no other.
func Quote(text string) string { return "'" + escaper.Replace(text) + "'" }
