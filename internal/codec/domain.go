package codec

import (
	"strconv"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Domain returns the class of t's values, and how they compare.
func Domain(t schema.Type) value.Domain {
	d := value.Domain{Kind: valueKind(t)}
	if d.Kind == value.Text {
		d.Collation = value.Collation{
			Padded:    t.Kind == schema.X || t.Kind == schema.U || t.Kind == schema.Char,
			CaseBlind: t.CaseBlind,
			Charset:   t.Charset,
		}
	}
	return d
}

// Any number of this many digits fits an int64.
const int64Digits = 18

func valueKind(t schema.Type) value.Kind {
	if t.DateFormat != "" {
		return value.Date
	}
	switch t.Kind {
	case schema.I, schema.J, schema.K, schema.Int, schema.Uint, schema.Z, schema.P:
		if t.Scale > 0 || t.Digits() > int64Digits {
			return value.Decimal
		}
		return value.Int
	case schema.Decimal:
		return value.Decimal
	case schema.R, schema.E:
		return value.Float
	case schema.B, schema.VarBinary:
		return value.Bytes
	case schema.Date:
		return value.Date
	case schema.DateTime:
		return value.DateTime
	case schema.Time:
		return value.Time
	default:
		return value.Text
	}
}

// SQLType returns the MySQL type that holds the values of t.
func SQLType(t schema.Type) string {
	switch kind := valueKind(t); {
	case len(t.Kind) > 1:
	case kind == value.Date:
		t = schema.Type{Kind: schema.Date}
	case kind == value.Decimal || t.Digits() > 0:
		digits := t.Digits()
		if digits == 0 {
			_, highest := Extremes(t)
			_, text := highest.Digits()
			digits = len(text)
		}
		t = schema.Type{Kind: schema.Decimal, Length: digits, Scale: t.Scale}
	case kind == value.Int && t.Unsigned():
		t = schema.Type{Kind: schema.Uint, Length: t.Size()}
	case kind == value.Int:
		t = schema.Type{Kind: schema.Int, Length: t.Size()}
	case t.Kind == schema.E && t.Length == 2:
		return "FLOAT"
	case kind == value.Float:
		return "DOUBLE"
	case kind == value.Bytes:
		return "BINARY(" + strconv.Itoa(t.Length) + ")"
	default:
		t.Kind = schema.Char
	}
	return t.String()
}
