package main

import (
	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/demo"
	"github.com/dbfind/dbfind/internal/session"
)

func newDemoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DB]",
		Short: "Show sample queries, each with the DBFIND call that it becomes",
		Long:  "Build a sample order-entry database, in memory or in the new folder DB, and query it.",
		Example: `  dbfind demo
  dbfind demo orders && dbfind sql orders`,
		Args: arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := append(args, engine.Memory)[0]
			err := dbfolder.Use(path, engine.Options{}, func(s *session.Session) error { return demo.Run(cmd.Context(), s, cmd.OutOrStdout()) })
			if err == nil && path == engine.Memory {
				note(cmd, "To keep this database and query it yourself: dbfind demo orders && dbfind sql orders")
			}
			return err
		},
	}
}
