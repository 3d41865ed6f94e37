package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/transfer"
)

// importFlags are the options, with those that are typed as words.
type importFlags struct {
	transfer.Options
	delimiter, decimal, dateOrder string
	noHeader                      bool
}

func newImportCommand() *cobra.Command {
	var f importFlags
	cmd := &cobra.Command{
		Use:   "import DB [SET] FILE",
		Short: "Load CSV, xlsx, JSON, HP 3000 records, Eloquence exports or SQL dumps",
		Long: `Load a file into a set, all rows or none. A set that is absent is created, with types
that suit the file. FILE may be - for standard input, or end in .gz.

Leave SET out for an SQL dump, and for a folder or file of Eloquence's dbexport.`,
		Example: `  dbfind import shop customers customers.xlsx
  dbfind import shop sales sales.csv --date-order dmy --rejects bad.csv
  dbfind import orders customer CUSTOMER.DAT --format fixed --encoding roman8
  dbfind import orders exported/
  dbfind import shop mysqldump.sql`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return usageError(cmd, errors.New("FILE is missing"))
			}
			return arguments(1, 3)(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			o, err := f.options()
			if err != nil {
				return usageError(cmd, err)
			}
			return runImport(cmd, args, o)
		},
	}
	f.register(cmd)
	return cmd
}

func runImport(cmd *cobra.Command, args []string, o transfer.Options) (err error) {
	var in *transfer.Input
	path := args[len(args)-1]
	if len(args) == 3 || !transfer.NamesItsSets(path) {
		if in, err = transfer.Open(path, cmd.InOrStdin()); err != nil {
			return err
		}
		defer in.Close()
	}
	return longWork(cmd, func(ctx context.Context, bar *terminal.Progress) error {
		o.Note, o.Progress = noteBeside(cmd, bar), bar.Show
		return dbfolder.Use(args[0], engine.Options{}, func(s *session.Session) error {
			switch {
			case in == nil:
				return transfer.ImportExports(ctx, s, path, o)
			case len(args) == 2:
				return transfer.ImportScript(ctx, s, in, o)
			default:
				return transfer.Import(ctx, s, args[1], in, o)
			}
		})
	})
}

func (f *importFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	addChoice(cmd, &f.Format, "format", "the format, if the file does not tell it",
		transfer.CSV, transfer.TSV, transfer.JSON, transfer.JSONLines, transfer.Workbook, transfer.Eloquence, transfer.Fixed, transfer.SQL)
	flags.StringVar(&f.Rejects, "rejects", "", "set bad rows aside in this `file`, and load the rest")
	flags.StringVar(&f.Encoding, "encoding", "", "the `name` of the file's encoding, such as roman8 or windows-1250")
	flags.StringVar(&f.delimiter, "delimiter", "", "the `character` between cells, or tab")
	flags.StringVar(&f.Sheet, "sheet", "", "the `name` of the workbook's sheet")
	flags.IntVar(&f.Header, "header", 0, "the `line` that the header is on")
	flags.BoolVar(&f.noHeader, "no-header", false, "the first row is data")
	flags.StringSliceVar(&f.Columns, "columns", nil, "the `names` of the file's columns, in place of the header's")
	flags.StringSliceVar(&f.Ignore, "ignore", nil, "the `names` of columns to leave out")
	flags.StringArrayVar(&f.Null, "null", nil, "a `text` that stands for NULL, such as N/A; may be repeated")
	addChoice(cmd, &f.decimal, "decimal", "what stands before decimal places", "point", "comma")
	addChoice(cmd, &f.dateOrder, "date-order", "how to read 03/04/21", "dmy", "mdy", "ymd")
	flags.IntVar(&f.FirstYear, "first-year", 0, "the first `year` of the hundred that two digits stand for")
	flags.BoolVar(&f.Round, "round", false, "round what has more places than its column")
	flags.BoolVar(&f.Raw, "raw", false, "keep an apostrophe before text that a spreadsheet would run")
	flags.IntVar(&f.RecordLength, "record-length", 0, "the `bytes` of a raw record with its padding")
	cmd.MarkFlagsMutuallyExclusive("header", "no-header")
}

func (f *importFlags) options() (transfer.Options, error) {
	o := f.Options
	o.Decimal = map[string]spelling.Mark{"point": spelling.Point, "comma": spelling.Comma}[f.decimal]
	o.DateOrder = map[string]spelling.Order{"dmy": spelling.DayFirst, "mdy": spelling.MonthFirst, "ymd": spelling.YearFirst}[f.dateOrder]
	switch d := f.delimiter; {
	case d == "tab" || d == `\t`:
		o.Delimiter = '\t'
	case len(d) == 1 && d != `"` && d != "\n" && d != "\r":
		o.Delimiter = d[0]
	case d != "":
		return o, errors.New("--delimiter takes one ASCII character other than a quote, or the word tab")
	}
	switch {
	case o.Header < 0:
		return o, errors.New("--header counts lines from 1")
	case o.FirstYear < 0 || o.FirstYear > 9900 || o.FirstYear > 0 && o.FirstYear < 1000:
		return o, errors.New("--first-year takes four digits, such as 1950")
	case f.noHeader:
		o.Header = transfer.NoHeader
	}
	return o, nil
}
