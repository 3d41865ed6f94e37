// Package render writes rows as a table, CSV, TSV, JSON or Markdown.
package render

import (
	"bufio"
	"encoding/hex"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Format is a way to write rows.
type Format string

// The formats.
const (
	Table     Format = "table"
	CSV       Format = "csv"
	TSV       Format = "tsv"
	JSON      Format = "json"
	JSONLines Format = "jsonl"
	Markdown  Format = "markdown"
)

// Formats lists the formats.
var Formats = []Format{Table, CSV, TSV, JSON, JSONLines, Markdown}

// Options say how rows are written.
type Options struct {
	Format Format // Table if empty
	Raw    bool   // CSV and TSV are not guarded against formulas
}

// Column heads a column of rows.
type Column struct {
	Name string
	Type schema.Type
}

// Named returns columns that have only names.
func Named(names ...string) (columns []Column) {
	for _, name := range names {
		columns = append(columns, Column{Name: name})
	}
	return columns
}

// ColumnsOf returns the columns of a set.
func ColumnsOf(layout *codec.Layout) (columns []Column) {
	for _, c := range layout.Columns {
		columns = append(columns, Column{c.Name, c.Type})
	}
	return columns
}

// Writer writes one result. It keeps no row that it is given.
type Writer interface {
	Row([]value.Value) error
	// Close writes what is left, and leaves the underlying writer open.
	Close() error
}

// New starts a result. At a terminal it escapes control characters, and fits a table to the width.
func New(w io.Writer, columns []Column, o Options) Writer {
	out := bufio.NewWriterSize(terminal.Guard(w), 64<<10)
	switch o.Format {
	case CSV:
		return newDelimited(out, columns, ',', o.Raw)
	case TSV:
		return newDelimited(out, columns, '\t', o.Raw)
	case JSON, JSONLines:
		return newJSON(out, columns, o.Format == JSON)
	case Markdown:
		return newMarkdown(out, columns)
	default:
		return newTable(out, columns, terminal.Width(w))
	}
}

// All writes a whole result.
func All(w io.Writer, columns []Column, rows [][]value.Value, o Options) error {
	out := New(w, columns, o)
	for _, row := range rows {
		if err := out.Row(row); err != nil {
			return err
		}
	}
	return out.Close()
}

// Text spells a value of the column: bytes in hexadecimal behind 0x, and a float in the fewest digits that read back.
func (c *Column) Text(v value.Value) string {
	switch {
	case v.Kind() == value.Bytes:
		return "0x" + strings.ToUpper(hex.EncodeToString([]byte(v.String())))
	case v.Kind() == value.Float && c.Type.Kind == schema.E && c.Type.Length == 2:
		return value.FormatFloat(v.Float(), 32)
	default:
		return v.String()
	}
}

// Count spells a number of things, as in "1 row" and "12,000 entries".
func Count(n int64, thing string) string {
	return humanize.Comma(n) + " " + english.PluralWord(int(min(n, 2)), thing, "")
}
