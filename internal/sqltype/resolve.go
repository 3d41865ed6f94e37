// Package sqltype maps MySQL's column types and collations to the types of
// package schema, and back.
package sqltype

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// MySQL's limits.
const (
	maxFixed        = 255
	maxVarying      = 65535
	maxPrecision    = 65
	maxScale        = 30
	maxSecondPlaces = 6
	maxYear         = 2155
	floatBits       = 24
	doubleBits      = 53
)

var integerBytes = map[string]int{"tinyint": 1, "smallint": 2, "mediumint": 3, "int": 4, "bigint": 8}

// largeSize is one size of the TEXT and BLOB families.
type largeSize struct {
	prefix string
	bytes  int
}

var largeSizes = []largeSize{{"tiny", 1<<8 - 1}, {"", 1<<16 - 1}, {"medium", 1<<24 - 1}, {"long", math.MaxInt32}}

func largeSizeFor(bytes int) largeSize {
	at := slices.IndexFunc(largeSizes, func(size largeSize) bool { return size.bytes >= min(bytes, math.MaxInt32) })
	return largeSizes[at]
}

// Resolve returns an item that has a type as it was written, in a table with the given collation.
func Resolve(name syntax.TypeName, inherited Collation) (item schema.Item, err error) {
	item = schema.Item{Count: 1}
	switch name.Name {
	case "char", "varchar", "binary", "varbinary", "enum", "tinytext", "text", "mediumtext", "longtext",
		"tinyblob", "blob", "mediumblob", "longblob":
		err = resolveString(&item, name, inherited)
	case "json":
		item.Type, item.Declared = schema.Type{Kind: schema.JSON, Length: math.MaxInt32}, "json"
	case "date", "datetime", "timestamp", "time":
		item.Type, item.Declared, err = resolveTemporal(name)
	default:
		item.Type, item.Declared, err = resolveNumber(name)
		if name.Unsigned {
			item.Declared += " unsigned"
		}
	}
	return item, dberr.Place(err, name.Position())
}

func sizeOr(name syntax.TypeName, i, absent int) int {
	if i < len(name.Sizes) {
		return name.Sizes[i]
	}
	return absent
}

func resolveNumber(name syntax.TypeName) (schema.Type, string, error) {
	switch name.Name {
	case "boolean":
		return schema.Type{Kind: schema.Int, Length: 1}, "tinyint(1)", nil
	case "year":
		return schema.Type{Kind: schema.Uint, Length: 2, Most: maxYear}, "year", nil
	case "bit":
		bits := sizeOr(name, 0, 1)
		if bits < 1 || bits > 64 {
			return schema.Type{}, "", dberr.New(dberr.ColumnTooLong, "BIT takes 1 to 64 bits; use VARBINARY for more")
		}
		return schema.Type{Kind: schema.Uint, Length: 1 + 7*min(1, (bits-1)/8), Most: math.MaxUint64 >> (64 - bits)}, fmt.Sprintf("bit(%d)", bits), nil
	case "decimal":
		t := schema.Type{Kind: schema.Decimal, Length: sizeOr(name, 0, 10), Scale: sizeOr(name, 1, 0), NotNegative: name.Unsigned}
		return t, fmt.Sprintf("decimal(%d,%d)", t.Length, t.Scale), checkDigits(t.Length, t.Scale, maxPrecision)
	case "float", "double":
		return resolveFloat(name)
	}
	t := schema.Type{Kind: schema.Int, Length: integerBytes[name.Name]}
	if name.Unsigned {
		t.Kind = schema.Uint
	} else if name.Name == "tinyint" && sizeOr(name, 0, 0) == 1 {
		return t, "tinyint(1)", nil // the one display width that MySQL keeps, since it marks a boolean
	}
	return t, name.Name, nil
}

func checkDigits(precision, scale, most int) error {
	switch {
	case precision < 1 || precision > most:
		return dberr.New(dberr.PrecisionTooBig, "a precision of %d is out of range; use 1 to %d digits", precision, most)
	case scale > maxScale:
		return dberr.New(dberr.ScaleTooBig, "Too big scale %d; use at most %d decimal places", scale, maxScale)
	case scale > precision:
		return dberr.New(dberr.ScaleAbovePrecision, "%d decimal places do not fit in %d digits; the first number counts all digits", scale, precision)
	default:
		return nil
	}
}

func resolveFloat(name syntax.TypeName) (t schema.Type, declared string, err error) {
	t, declared = schema.Type{Kind: schema.E, Length: 4, NotNegative: name.Unsigned}, name.Name
	switch bits := sizeOr(name, 0, 0); {
	case len(name.Sizes) == 2:
		declared, err = fmt.Sprintf("%s(%d,%d)", declared, name.Sizes[0], name.Sizes[1]), checkDigits(name.Sizes[0], name.Sizes[1], maxFixed)
	case bits > doubleBits:
		err = dberr.New(dberr.BadColumnSpec, "a float has at most %d bits of precision; use DECIMAL for more", doubleBits)
	case bits > floatBits:
		declared = "double"
	}
	if strings.HasPrefix(declared, "float") {
		t.Length = 2
	}
	return t, declared, err
}

func resolveTemporal(name syntax.TypeName) (t schema.Type, declared string, err error) {
	t, declared = schema.Type{Kind: schema.DateTime, Scale: sizeOr(name, 0, 0)}, name.Name
	if name.Name != "timestamp" {
		t.Kind = schema.Kind(strings.ToUpper(name.Name))
	}
	if t.Scale > maxSecondPlaces {
		err = dberr.New(dberr.PrecisionTooBig, "Too-big precision %d; a second has at most %d decimal places", t.Scale, maxSecondPlaces)
	}
	if t.Scale > 0 {
		declared = fmt.Sprintf("%s(%d)", declared, t.Scale)
	}
	return t, declared, err
}

func resolveString(item *schema.Item, name syntax.TypeName, inherited Collation) error {
	collation, err := ChooseCollation(name.Charset, name.Collation, inherited)
	if err != nil {
		return err
	}
	isBinary := name.Name != "enum" && (collation == Binary || strings.HasSuffix(name.Name, "binary") || strings.HasSuffix(name.Name, "blob"))
	switch name.Name {
	case "enum":
		err = resolveEnum(item, name.Members, collation)
	case "char", "binary":
		err = resolveSized(item, sizeOr(name, 0, 1), maxFixed, either(isBinary, schema.B, schema.Char), either(isBinary, "binary", "char"))
	case "varchar", "varbinary":
		if len(name.Sizes) == 0 {
			return dberr.New(dberr.Syntax, "%[1]s needs a length, as in %[1]s(255)", strings.ToUpper(name.Name))
		}
		err = resolveSized(item, name.Sizes[0], maxVarying, either(isBinary, schema.VarBinary, schema.VarChar), either(isBinary, "varbinary", "varchar"))
	default:
		size := largeSizes[slices.IndexFunc(largeSizes, func(size largeSize) bool { return size.prefix == name.Name[:len(name.Name)-len("text")] })]
		if length := sizeOr(name, 0, 0); length > 0 {
			size = largeSizeFor(min(length, math.MaxInt32/4) * either(isBinary, 1, collation.Charset().MaxBytes))
		}
		item.Type = schema.Type{Kind: either(isBinary, schema.VarBinary, schema.Text), Length: size.bytes}
		item.Declared = size.prefix + either(isBinary, "blob", "text")
	}
	if !isBinary {
		SetCollation(item, collation)
	}
	return err
}

// SetCollation gives a collation to an item of text.
func SetCollation(item *schema.Item, c Collation) {
	item.Collation, item.Type.CaseBlind = string(c), c.IsCaseBlind()
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func resolveSized(item *schema.Item, length, most int, kind schema.Kind, name string) error {
	item.Type, item.Declared = schema.Type{Kind: kind, Length: length}, fmt.Sprintf("%s(%d)", name, length)
	if length > most {
		return dberr.New(dberr.ColumnTooLong, "Column length too big (max = %d); use BLOB or TEXT instead", most)
	}
	return nil
}

func resolveEnum(item *schema.Item, members []string, collation Collation) error {
	item.Type = schema.Type{Kind: schema.VarChar}
	seen, literals := map[string]bool{}, make([]string, len(members))
	for i, member := range members {
		member = strings.TrimRight(member, " ")
		canonical := value.Collation{CaseBlind: collation.IsCaseBlind()}.Canonical(member)
		if seen[canonical] {
			return dberr.New(dberr.DuplicateMember, "the ENUM has the value %s twice; remove one", dberr.Quote(member))
		}
		seen[canonical], literals[i] = true, Quote(member)
		item.Members, item.Type.Length = append(item.Members, member), max(item.Type.Length, len([]rune(member)))
	}
	item.Declared = "enum(" + strings.Join(literals, ",") + ")"
	return nil
}
