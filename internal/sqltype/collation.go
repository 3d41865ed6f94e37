package sqltype

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// Collation is the name of one of MySQL's collations. All text is kept as
// UTF-8 and ordered by code point; the name decides only whether case counts.
type Collation string

// The collations of text that asks for none, and of bytes.
const (
	DefaultCollation Collation = "utf8mb4_bin"
	Binary           Collation = "binary"
)

// Charset is one of MySQL's character sets.
type Charset struct {
	Name, Description string
	MaxBytes          int
}

// Charsets are the character sets that a definition may name.
var Charsets = []Charset{
	{"ascii", "US ASCII", 1},
	{"binary", "Bytes", 1},
	{"latin1", "ISO 8859-1", 1},
	{"utf8mb3", "UTF-8 Unicode", 3},
	{"utf8mb4", "UTF-8 Unicode", 4},
}

// CollationIDs has the collations that a definition may name, with their numbers in MySQL's protocol.
var CollationIDs = map[Collation]int{
	"ascii_bin": 65, "ascii_general_ci": 11,
	Binary:       63,
	"latin1_bin": 47, "latin1_general_ci": 48, "latin1_general_cs": 49, "latin1_swedish_ci": 8,
	"utf8mb3_bin": 83, "utf8mb3_general_ci": 33, "utf8mb3_unicode_ci": 192, "utf8mb3_unicode_520_ci": 214,
	"utf8mb3_uca1400_ai_ci": 2048,
	DefaultCollation:        46, "utf8mb4_general_ci": 45, "utf8mb4_unicode_ci": 224, "utf8mb4_unicode_520_ci": 246,
	"utf8mb4_0900_ai_ci": 255, "utf8mb4_0900_as_ci": 305, "utf8mb4_0900_as_cs": 278, "utf8mb4_0900_bin": 309,
	"utf8mb4_uca1400_ai_ci": 2304,
}

// ParseCollation reads the name of a collation.
func ParseCollation(name string) (Collation, error) {
	c := Collation(strings.Replace(strings.ToLower(name), "utf8_", "utf8mb3_", 1))
	if CollationIDs[c] == 0 {
		return "", dberr.New(dberr.UnknownCollation, "Unknown collation: %s; use utf8mb4_bin, or utf8mb4_general_ci to ignore case", dberr.Quote(name))
	}
	return c, nil
}

// ChooseCollation returns the collation that CHARACTER SET and COLLATE ask
// for, or the inherited one if both are "".
func ChooseCollation(charset, collation string, inherited Collation) (Collation, error) {
	if charset == "utf8" {
		charset = "utf8mb3"
	}
	at := slices.IndexFunc(Charsets, func(c Charset) bool { return c.Name == charset })
	switch {
	case charset != "" && at < 0:
		return "", dberr.New(dberr.UnknownCharset, "Unknown character set: %s; use utf8mb4, which holds every character", dberr.Quote(charset))
	case charset == "" && collation == "":
		return cmp.Or(inherited, DefaultCollation), nil
	case charset == "" && collation == "binary":
		return cmp.Or(inherited, DefaultCollation).Charset().Collation(), nil
	case collation == "" || collation == "binary":
		return Charsets[at].Collation(), nil
	}
	c, err := ParseCollation(collation)
	if err == nil && charset != "" && c.Charset().Name != charset {
		err = dberr.New(dberr.CollationMismatch, "COLLATION '%s' is not valid for CHARACTER SET '%s'; name the collation alone", c, charset)
	}
	return c, err
}

// IsCaseBlind reports whether the collation ignores case.
func (c Collation) IsCaseBlind() bool { return strings.HasSuffix(string(c), "_ci") }

// Charset returns the character set of a collation.
func (c Collation) Charset() Charset {
	name, _, _ := strings.Cut(string(c), "_")
	return Charsets[slices.IndexFunc(Charsets, func(set Charset) bool { return set.Name == name })]
}

// Collation returns the default of a character set, in which case counts.
func (c Charset) Collation() Collation {
	if c.Name == string(Binary) {
		return Binary
	}
	return Collation(c.Name + "_bin")
}

// CollationOr returns a collation that the catalog keeps, or the default for "".
func CollationOr(kept string) Collation { return cmp.Or(Collation(kept), DefaultCollation) }

// CollationOf returns the collation of an item, or "" if it is not text.
func CollationOf(item *schema.Item) Collation {
	switch t := item.Type; {
	case t.DateFormat != "" || !slices.Contains([]schema.Kind{schema.X, schema.U, schema.Char, schema.VarChar, schema.Text}, t.Kind):
		return ""
	case item.Collation == "" && t.CaseBlind:
		return "utf8mb4_general_ci"
	default:
		return CollationOr(item.Collation)
	}
}
