package main

import (
	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/inspect"
	"github.com/dbfind/dbfind/internal/session"
)

func newInfoCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "info DB",
		Short:   "Show the sets, their counts and sizes, and the indexes",
		Example: "  dbfind info orders",
		Args:    arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return dbfolder.Read(args[0], func(_ *session.Session, tx *core.Tx) error { return inspect.Info(cmd.OutOrStdout(), tx, args[0]) })
		},
	}
}
