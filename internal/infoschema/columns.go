package infoschema

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func (r relation) columnRows() (rows []row) {
	for i, c := range r.columns {
		own := row{
			"COLUMN_NAME": text(c.Name), "ORDINAL_POSITION": number(i + 1), "COLUMN_DEFAULT": c.shownDefault(),
			"IS_NULLABLE": choose(c.Nullable, "YES", "NO"), "DATA_TYPE": text(sqltype.BaseName(c.Declared)),
			"COLUMN_TYPE": text(c.Declared), "COLUMN_KEY": text(r.keyOf(c.Name)), "EXTRA": text(c.extra()),
			"PRIVILEGES": text(c.privileges), "COLUMN_COMMENT": text(c.Comment), "GENERATION_EXPRESSION": text(""),
		}
		c.measure(own)
		rows = append(rows, r.row(own))
	}
	return rows
}

// keyOf returns the strongest part that a column plays in an index.
func (r relation) keyOf(name string) (key string) {
	for _, x := range r.indexes {
		switch columns := columnsOf(x); {
		case x.Name == schema.PrimaryKey && slices.Contains(columns, name):
			return "PRI"
		case columns[0] != name:
		case x.Unique && len(columns) == 1:
			key = "UNI"
		case key == "":
			key = "MUL"
		}
	}
	return key
}

// measure adds the sizes that the type has.
func (c column) measure(own row) {
	switch t, name := c.Type, sqltype.BaseName(c.Declared); {
	case name == "json" || name == "date" || name == "year":
	case codec.Domain(t).Kind.IsString():
		length := int64(t.Length)
		if length == math.MaxInt32 {
			length = math.MaxUint32 // tools know LONGTEXT and LONGBLOB by it
		}
		bytes := length
		if collation := sqltype.CollationOf(&c.Item); collation != "" {
			own["CHARACTER_SET_NAME"], own["COLLATION_NAME"] = text(collation.Charset().Name), text(collation)
			if t.Kind != schema.Text {
				bytes *= int64(collation.Charset().MaxBytes)
			}
		}
		own["CHARACTER_MAXIMUM_LENGTH"], own["CHARACTER_OCTET_LENGTH"] = value.NewInt(length), value.NewInt(bytes)
	case codec.Domain(t).Kind.IsTemporal():
		own["DATETIME_PRECISION"] = number(t.Scale)
	default:
		// Sscanf fills as many as the type has in parentheses.
		precision, scale := precisions[name], 0
		sizes, _ := fmt.Sscanf(c.Declared, name+"(%d,%d)", &precision, &scale)
		precision = cmp.Or(precisions[c.Declared], precision)
		if own["NUMERIC_PRECISION"] = number(precision); sizes == 2 || strings.HasSuffix(name, "int") {
			own["NUMERIC_SCALE"] = number(scale)
		}
	}
}

var precisions = map[string]int{
	"tinyint": 3, "tinyint(1)": 3, "smallint": 5, "mediumint": 7, "int": 10, "bigint": 19, "bigint unsigned": 20,
	"float": 12, "double": 22,
}

func (c column) extra() string {
	var words []string
	if c.AutoIncrement {
		words = append(words, "auto_increment")
	}
	if _, isConstant := c.constantDefault(); c.Default != "" && !isConstant {
		words = append(words, "DEFAULT_GENERATED")
	}
	if c.OnUpdate != "" {
		words = append(words, "on update "+c.OnUpdate)
	}
	return strings.Join(words, " ")
}

// constantDefault returns a default that is a literal, as MySQL shows it, but without quotes.
func (c column) constantDefault() (shown string, ok bool) {
	if c.Default == "" || c.Default[0] == '(' {
		return "", false
	}
	x, _ := syntax.ParseExpr(c.Default) // it was read before it was stored
	literal, ok := x.(*syntax.Literal)
	if !ok {
		return "", false
	}
	switch v := literal.Value; {
	case c.isBit():
		return "b'" + strconv.FormatUint(v.Uint(), 2) + "'", true
	case v.Kind() == value.Bytes && v.String() != "":
		return "0x" + strings.ToUpper(hex.EncodeToString([]byte(v.String()))), true
	case codec.Domain(c.Type).Kind.IsTemporal() && c.Type.Scale > 0:
		whole, fraction, _ := strings.Cut(v.String(), ".")
		return whole + "." + (fraction + "000000")[:c.Type.Scale], true
	default:
		return v.String(), true
	}
}

func (c column) isBit() bool { return sqltype.BaseName(c.Declared) == "bit" }

func (c column) shownDefault() value.Value {
	switch shown, isConstant := c.constantDefault(); {
	case isConstant:
		return text(shown)
	case c.Default == "":
		return value.Value{}
	case c.Default[0] == '(':
		return text(c.Default[1 : len(c.Default)-1])
	default:
		return text(c.Default)
	}
}
