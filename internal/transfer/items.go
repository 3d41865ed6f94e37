package transfer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// binary is the encoding under which text keeps its bytes, whatever they are.
const binary = "binary"

// items is how Eloquence's files and raw records hold the entries of a set:
// every item in its order, without implied decimals or dates.
type items struct {
	set     *core.Set
	charset value.Charset // of the file
	asIs    bool
	columns []string
}

func itemsOf(set *core.Set, catalog *core.Catalog, format Format, encoding string) (it items, err error) {
	if at := slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.Declared != "" }); at >= 0 {
		return it, fmt.Errorf("the format %s holds IMAGE items, and %s.%s is an SQL column; use CSV or JSON Lines", format, set.Table, set.Layout.Columns[at].Name)
	}
	if it = (items{set, catalog.Schema.Charset, strings.EqualFold(encoding, binary), columnNames(set)}); !it.asIs {
		if it.charset, err = value.ParseCharset(cmp.Or(encoding, it.charset.String())); err != nil {
			return it, fmt.Errorf("the format %s has no encoding %q; use roman8, latin1, utf8 or binary", format, encoding)
		}
	}
	return it, nil
}

func (it items) names() []string { return it.columns }

func (it items) preamble() string { return "" }

func isText(t schema.Type) bool { return t.Kind == schema.X || t.Kind == schema.U }

// fromFile returns the bytes of an X or U item for the text of a file.
func (it items) fromFile(t schema.Type, text string) (string, *fault) {
	switch {
	case it.asIs:
		t.Charset = schema.UTF8 // which converts nothing
	case it.charset == value.UTF8 && !utf8.ValidString(text):
		return "", faultf("the text is not UTF-8; name its encoding, as in --encoding roman8, or keep its bytes with --encoding binary")
	default:
		text = it.charset.Decode(text)
	}
	bytes, err := codec.Encode(t.Stored(), value.NewText(text))
	if err == nil {
		return bytes, nil
	}
	f := faultOf(err)
	if utf8.RuneCountInString(strings.TrimRight(text, " ")) <= t.Length && t.Charset == schema.UTF8 && it.charset != value.UTF8 {
		f.reason += "; it would fit a database created with --charset " + it.charset.String()
	}
	return "", f
}

// toFile returns the text of a file, without blanks at its end, for the bytes of an X or U item.
func (it items) toFile(t schema.Type, bytes string) (string, error) {
	if bytes = strings.TrimRight(bytes, " "); it.asIs || it.charset == t.Charset {
		return bytes, nil
	}
	text, ok := it.charset.Encode(t.Charset.Decode(bytes))
	if !ok {
		return "", fmt.Errorf("%q has a character that %s lacks", t.Charset.Decode(bytes), it.charset)
	}
	return text, nil
}

func (it items) recordLength() (length int) {
	for _, c := range it.set.Layout.Columns {
		length += c.Type.Size()
	}
	return length
}
