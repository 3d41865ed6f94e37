package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/dump"
	"github.com/dbfind/dbfind/internal/outfile"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/terminal"
)

func newDumpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "dump DB [FILE]",
		Short: "Write the whole database as a script that dbfind sql restores",
		Example: `  dbfind dump orders orders.sql
  dbfind sql copy < orders.sql`,
		Args: arguments(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := append(args, "")[1]
			return longWork(cmd, func(ctx context.Context, bar *terminal.Progress) error {
				return dbfolder.Read(args[0], func(_ *session.Session, tx *core.Tx) error {
					return outfile.Write(path, cmd.OutOrStdout(), func(w io.Writer) error {
						losses, err := dump.Write(ctx, w, tx, progressBeside(cmd, bar, path))
						for _, loss := range losses {
							noteBeside(cmd, bar)("Warning: " + loss)
						}
						return err
					})
				})
			})
		},
	}
}
