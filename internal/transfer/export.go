package transfer

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/outfile"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/xlsx"
	"github.com/dbfind/dbfind/schema"
)

// Export writes rows to files. Of its Options, Format, Encoding and Raw apply. A path of "" or "-" is Stdout.
type Export struct {
	Options
	BOM     bool // CSV and TSV start with a byte-order mark, by which Excel knows UTF-8
	Session *session.Session
	Tx      *core.Tx
	Stdout  io.Writer
}

// Set writes the entries of a set in the order of their records, or the rows of a view.
func (x Export) Set(ctx context.Context, name, path string) error {
	c := x.Tx.Catalog()
	set := c.Set(name)
	// SQL knows what a user class may see.
	if set == nil && c.Schema.View(name) != nil || x.Session.Class() != core.Creator {
		return x.Query(ctx, "SELECT * FROM "+syntax.QuoteName(name), path)
	} else if set == nil {
		return fmt.Errorf("there is no set %s in %s%s", name, c.Name, suggest.Hint(name, tableNames(c)))
	}
	return x.toFile(path, func(w io.Writer, format Format) (int64, error) {
		if format == Eloquence || format == Fixed {
			return x.writeEntries(ctx, w, set, format)
		}
		out, row := x.newWriter(w, format, set.Table, render.ColumnsOf(set.Layout)), make([]value.Value, len(set.Layout.Columns))
		count, err := dbfolder.Each(ctx, x.Tx, set, x.Progress, func(record string) error {
			for i := range row {
				row[i] = set.Layout.Value(record, i)
			}
			return out.Row(row)
		})
		return count, cmp.Or(err, out.Close())
	})
}

// Query writes the rows of one query.
func (x Export) Query(ctx context.Context, query, path string) error {
	return x.toFile(path, func(w io.Writer, format Format) (int64, error) {
		if format == Eloquence || format == Fixed {
			return 0, fmt.Errorf("the format %s holds the whole entries of a set, and not the rows of a query, a view or a user class", format)
		}
		var e session.Execution
		script, err := x.Session.Prepare(query)
		if err == nil {
			err = e.Start(ctx, x.Session, script, nil)
		}
		if err == nil && e.HasStatement() {
			err = e.NextStatement()
		}
		if err == nil && (e.Columns == nil || e.HasStatement()) {
			err = cmp.Or(e.EndStatement(), errors.New("--query takes one statement that returns rows"))
		}
		if err != nil {
			return 0, shell.PointAt(err, query)
		}
		return shell.Print(&e, func(columns []render.Column) render.Writer { return x.newWriter(w, format, "Query", columns) })
	})
}

// All writes a file for each set but the automatic masters into a folder. Eloquence's files are named as dbexport names them.
func (x Export) All(ctx context.Context, folder string) error {
	x.Format = cmp.Or(x.Format, CSV)
	c, taken := x.Tx.Catalog(), map[string]bool{}
	extension := cmp.Or(map[Format]string{Fixed: "raw", Markdown: "md"}[x.Format], string(x.Format))
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	number := 0
	for _, set := range c.Sets {
		if !set.FromSQL {
			number++
		}
		name := fileName(set.Table) + "." + extension
		for n := 2; taken[value.Fold(name)]; n++ {
			name = fmt.Sprintf("%s_%d.%s", fileName(set.Table), n, extension)
		}
		if taken[value.Fold(name)] = true; x.Format == Eloquence {
			name = fmt.Sprintf("%s.%02d.exp", fileName(c.Name), number)
		}
		if set.Kind == schema.Automatic || !x.Session.Class().MayRead(set) {
			continue
		}
		if err := x.Set(ctx, set.Table, filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	return nil
}

// fileName keeps a name from leading out of its folder.
func fileName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?"<>|.`, r) || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, name)
}

func (x Export) toFile(path string, write func(io.Writer, Format) (int64, error)) error {
	format, isStdout := cmp.Or(x.Format, formatNamed(path), CSV), path == "" || path == "-"
	switch delimited := format == CSV || format == TSV; {
	case format == SQL:
		return errors.New("dbfind dump writes SQL; export writes the other formats")
	case x.Format == "" && formatNamed(path) == "" && filepath.Ext(path) != "" && filepath.Ext(path) != ".txt":
		return fmt.Errorf("the name %s tells no format; pass --format", path)
	case x.Encoding != "" && format != Eloquence && format != Fixed:
		return fmt.Errorf("the format %s is written in UTF-8; leave --encoding out", format)
	case (x.BOM || x.Raw) && !delimited:
		return errors.New("--bom and --raw apply to CSV and TSV; leave them out")
	case isStdout && terminal.Is(x.Stdout) && (format == Workbook || format == Fixed):
		return fmt.Errorf("the format %s is not for a terminal; name a file", format)
	}
	var count int64
	err := outfile.Write(path, x.Stdout, func(w io.Writer) (err error) {
		if x.BOM {
			_, err = io.WriteString(w, "\uFEFF")
		}
		if err == nil {
			count, err = write(w, format)
		}
		return err
	})
	if err == nil && !isStdout {
		x.note("Exported %s to %s", render.Count(count, "row"), path)
	}
	return err
}

func (x Export) newWriter(w io.Writer, format Format, name string, columns []render.Column) render.Writer {
	if format == Workbook {
		return &onlyUTF8{Writer: xlsx.NewWriter(w, name, columns), columns: columns}
	}
	return &onlyUTF8{Writer: render.New(w, columns, render.Options{Format: render.Format(format), Raw: x.Raw}), columns: columns}
}

// onlyUTF8 refuses the stray bytes that an X item may hold, which would not come back as they were.
type onlyUTF8 struct {
	render.Writer
	columns []render.Column
	rows    int
}

func (w *onlyUTF8) Row(row []value.Value) error {
	w.rows++
	for i, v := range row {
		if v.Kind() == value.Text && !utf8.ValidString(v.String()) {
			return fmt.Errorf("row %d, column %s: %s is not UTF-8; export HEX() of it with --query, or use the format eloquence or fixed, or dbfind dump",
				w.rows, w.columns[i].Name, dberr.Quote(v.String()))
		}
	}
	return w.Writer.Row(row)
}

func (x Export) writeEntries(ctx context.Context, w io.Writer, set *core.Set, format Format) (int64, error) {
	it, err := itemsOf(set, x.Tx.Catalog(), format, x.Encoding)
	if err != nil {
		return 0, err
	}
	out, spell := bufio.NewWriter(w), it.appendEloquence
	if format == Fixed {
		spell = it.appendFixed
	}
	var bytes []byte
	count, err := dbfolder.Each(ctx, x.Tx, set, x.Progress, func(record string) (err error) {
		if bytes, err = spell(bytes[:0], record); err == nil {
			_, err = out.Write(bytes)
		}
		return err
	})
	if err != nil {
		return 0, fmt.Errorf("%s, row %d: %w", set.Table, count+1, err)
	}
	return count, out.Flush()
}
