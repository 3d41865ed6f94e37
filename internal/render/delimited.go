package render

import (
	"bufio"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

// NullMark stands for NULL where an empty cell would leave the whole row empty.
const NullMark = `\N`

// IsGuarded reports whether text gets an apostrophe in front: if a spreadsheet
// would run it, or if it looks guarded already, so that an import can undo it.
func IsGuarded(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.IndexByte("=+-@\t\r\n", text[0]) >= 0
}

// delimited writes CSV or TSV. NULL is an empty cell, and empty text is "".
type delimited struct {
	out       *bufio.Writer
	columns   []Column
	delimiter byte
	raw       bool
	line      []byte
}

func newDelimited(out *bufio.Writer, columns []Column, delimiter byte, raw bool) *delimited {
	d := &delimited{out: out, columns: columns, delimiter: delimiter, raw: raw}
	names := make([]value.Value, len(columns))
	for i, c := range columns {
		names[i] = value.NewText(c.Name)
	}
	_ = d.Row(names) // out keeps its error for Close
	return d
}

func (d *delimited) Row(row []value.Value) error {
	d.line = d.line[:0]
	if !slices.ContainsFunc(row, func(v value.Value) bool { return !v.IsNull() }) {
		d.line = append(d.line, NullMark...)
	}
	for i, v := range row {
		if i > 0 {
			d.line = append(d.line, d.delimiter)
		}
		if v.Kind() == value.Text {
			d.line = append(d.line, Delimit(v.String(), d.raw)...)
		} else if !v.IsNull() {
			d.line = append(d.line, d.columns[i].Text(v)...)
		}
	}
	d.line = append(d.line, '\n')
	_, err := d.out.Write(d.line)
	return err
}

// Delimit returns text as a cell of CSV or TSV. It quotes every delimiter that a reader might choose.
func Delimit(text string, raw bool) string {
	if !raw && IsGuarded(text) {
		text = "'" + text
	}
	if text == "" || text == NullMark || strings.ContainsAny(text, "\",;|\t\r\n\x1A") || text != strings.TrimSpace(text) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func (d *delimited) Close() error { return d.out.Flush() }
