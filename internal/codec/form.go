package codec

import (
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// form is a short cut to Decode and Encode for the commonest types, found once
// for a column, where those two go through all that a type may be for each value.
type form uint8

const (
	otherForm form = iota
	signedForm
	doubleForm
	paddedForm // in UTF-8
	textForm
)

func formOf(t schema.Type) form {
	switch {
	case t.DateFormat != "" || t.Scale > 0 || t.NotNegative || t.Most > 0:
		return otherForm
	case t.Kind == schema.I || t.Kind == schema.J || t.Kind == schema.Int:
		return signedForm
	case t.Kind == schema.E && t.Size() == 8:
		return doubleForm
	case (t.Kind == schema.X || t.Kind == schema.U) && t.Charset == schema.UTF8:
		return paddedForm
	case t.Kind == schema.Char || t.Kind == schema.VarChar || t.Kind == schema.Text:
		return textForm
	default:
		return otherForm
	}
}

// Value returns the value of a column of a record.
func (l *Layout) Value(record string, column int) value.Value {
	c := &l.Columns[column]
	if c.isNullIn(record) {
		return value.Value{}
	}
	var bytes string
	if c.size > 0 {
		bytes = record[c.place : c.place+c.size]
	} else {
		bytes = l.varying(record, c.place)
	}
	switch c.form {
	case signedForm:
		return value.NewInt(signed(bytes))
	case doubleForm:
		return value.NewFloat(math.Float64frombits(unsigned(bytes)))
	case paddedForm:
		for bytes != "" && bytes[len(bytes)-1] == ' ' {
			bytes = bytes[:len(bytes)-1]
		}
		return value.NewText(bytes)
	case textForm:
		return value.NewText(bytes)
	default:
		return Decode(c.Type, bytes)
	}
}

// EncodeInteger returns the bytes of a plain integer in a column of those, and false for any other value or column.
func (c *Column) EncodeInteger(v value.Value) (bytes string, ok bool) {
	if c.form != signedForm || v.Kind() != value.Int {
		return "", false
	}
	return encodeSigned(v.Int(), c.size)
}

// ParseInteger is EncodeInteger for digits with an optional sign.
func ParseInteger(t schema.Type, text string) (bytes string, ok bool) {
	if formOf(t) != signedForm {
		return "", false
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return "", false
	}
	return encodeSigned(n, t.Size())
}

func encodeSigned(n int64, size int) (bytes string, fits bool) {
	bytes = bigEndian(uint64(n), size)
	return bytes, signed(bytes) == n
}

// encodeQuickly reports false for any value that needs converting, or does not fit.
func (c *Column) encodeQuickly(v value.Value) (bytes string, ok bool) {
	switch {
	case c.form == signedForm:
		return c.EncodeInteger(v)
	case c.form == doubleForm && v.Kind() == value.Float:
		return bigEndian(math.Float64bits(v.Float()), c.size), true
	case c.form == textForm && v.Kind() == value.Text:
		text := v.String()
		return text, len(text) <= c.Type.Length && (text == "" || text[len(text)-1] != ' ') && utf8.ValidString(text)
	default:
		return "", false
	}
}
