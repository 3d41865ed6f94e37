// Package transfer imports files into sets, and exports sets and queries.
//
// An import is one transaction. One goroutine reads a source, which yields
// rows of cells, and converts those to records; the caller's goroutine puts
// them. A file is read twice only to infer types, or to settle a value that
// has two readings.
package transfer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/spelling"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	CSV       Format = "csv"
	TSV       Format = "tsv"
	JSON      Format = "json"
	JSONLines Format = "jsonl"
	Workbook  Format = "xlsx"
	Eloquence Format = "eloquence"
	Fixed     Format = "fixed"
	SQL       Format = "sql"      // in only
	Markdown  Format = "markdown" // out only
)

var extensions = map[string]Format{
	".csv": CSV, ".tsv": TSV, ".tab": TSV, ".json": JSON, ".jsonl": JSONLines, ".ndjson": JSONLines,
	".xlsx": Workbook, ".xlsm": Workbook, ".exp": Eloquence, ".raw": Fixed, ".sql": SQL, ".md": Markdown,
}

func formatNamed(path string) Format {
	return extensions[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
}

// NoHeader is the Header of a file whose first row is data.
const NoHeader = -1

// Options say how a file is read. Whatever is zero is found in the file.
type Options struct {
	Format       Format
	Encoding     string
	Delimiter    byte
	Sheet        string
	Header       int      // the line of the header
	Columns      []string // names in place of the header's
	Ignore       []string // columns of the file to leave out
	Null         []string // texts that stand for NULL
	Decimal      spelling.Mark
	DateOrder    spelling.Order
	FirstYear    int // of the hundred that two digits stand for
	Round        bool
	Raw          bool // an apostrophe before a formula stays
	RecordLength int
	Rejects      string // the file that takes bad rows

	Note     func(string)                         // tells of what was decided or done
	Progress func(name string, done, total int64) // may be nil
}

// check refuses an option that would have no effect on a format.
func (o *Options) check(format Format) error {
	grids := []Format{CSV, TSV, Workbook}
	tables := []Format{CSV, TSV, Workbook, JSON, JSONLines}
	for _, option := range []struct {
		flag    string
		isGiven bool
		formats []Format
	}{
		{"encoding", o.Encoding != "", []Format{CSV, TSV, JSON, JSONLines, Eloquence, Fixed, SQL}},
		{"delimiter", o.Delimiter != 0, []Format{CSV, TSV, Eloquence}},
		{"sheet", o.Sheet != "", []Format{Workbook}},
		{"header", o.Header != 0, grids},
		{"columns", o.Columns != nil, grids},
		{"ignore", o.Ignore != nil, tables},
		{"null", o.Null != nil, tables},
		{"decimal", o.Decimal != 0, tables},
		{"date-order", o.DateOrder != 0, tables},
		{"first-year", o.FirstYear != 0, tables},
		{"round", o.Round, tables},
		{"raw", o.Raw, []Format{CSV, TSV}},
		{"record-length", o.RecordLength != 0, []Format{Fixed}},
		{"rejects", o.Rejects != "", append(tables, Eloquence, Fixed)},
	} {
		if option.isGiven && !slices.Contains(option.formats, format) {
			return fmt.Errorf("--%s does not apply to the format %s; leave it out", option.flag, format)
		}
	}
	return nil
}

func (o *Options) note(format string, args ...any) { o.Note(fmt.Sprintf(format, args...)) }
