package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/transfer"
)

func newExportCommand() *cobra.Command {
	var x transfer.Export
	var query, folder string
	cmd := &cobra.Command{
		Use:   "export DB SET [FILE]",
		Short: "Write a set, a query or all sets to files",
		Long: `Write a set or view to a file, whose name tells the format, or to standard output as CSV.
With --query or --all, leave SET out.` + classHelp,
		Example: `  dbfind export orders customer customers.xlsx
  dbfind export orders --query "SELECT * FROM sales WHERE quantity > 1" large.csv
  dbfind export orders --all exported --format eloquence`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case folder != "":
				return arguments(1, 1)(cmd, args)
			case query != "":
				return arguments(1, 2)(cmd, args)
			default:
				return arguments(2, 3)(cmd, args)
			}
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			args = append(args, "", "")
			return longWork(cmd, func(ctx context.Context, bar *terminal.Progress) error {
				return dbfolder.ReadAs(classInEnvironment(), args[0], func(s *session.Session, tx *core.Tx) error {
					x.Session, x.Tx, x.Stdout = s, tx, cmd.OutOrStdout()
					x.Note, x.Progress = noteBeside(cmd, bar), progressBeside(cmd, bar, folder+args[2])
					switch {
					case folder != "":
						return x.All(ctx, folder)
					case query != "":
						return x.Query(ctx, query, args[1])
					default:
						return x.Set(ctx, args[1], args[2])
					}
				})
			})
		},
	}
	addChoice(cmd, &x.Format, "format", "the format, if the name does not tell it",
		transfer.CSV, transfer.TSV, transfer.JSON, transfer.JSONLines, transfer.Workbook, transfer.Markdown, transfer.Eloquence, transfer.Fixed)
	flags := cmd.Flags()
	flags.StringVar(&query, "query", "", "write the rows of this `SQL`")
	flags.StringVar(&folder, "all", "", "write a file for each set into this `folder`")
	flags.StringVar(&x.Encoding, "encoding", "", "for eloquence and fixed: roman8, latin1 or utf8 (default: the database's)")
	flags.BoolVar(&x.BOM, "bom", false, "start CSV or TSV with a byte-order mark, which Excel needs to see UTF-8")
	flags.BoolVar(&x.Raw, "raw", false, rawUsage)
	cmd.MarkFlagsMutuallyExclusive("query", "all")
	return cmd
}
