package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/inspect"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/terminal"
)

func newSchemaCommand() *cobra.Command {
	var notation inspect.Notation
	cmd := &cobra.Command{
		Use:   "schema DB",
		Short: "Print the IMAGE schema, SQL definitions or a Mermaid diagram",
		Long:  "Print the definition of a database. Without --format: its IMAGE schema, then its SQL tables and views.",
		Example: `  dbfind schema orders
  dbfind schema orders --format mermaid > orders.mmd`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return dbfolder.Read(args[0], func(_ *session.Session, tx *core.Tx) error {
				text, err := inspect.Schema(tx.Catalog(), notation)
				if err == nil {
					_, err = io.WriteString(terminal.Guard(cmd.OutOrStdout()), text)
				}
				return err
			})
		},
	}
	addChoice(cmd, &notation, "format", "the notation", inspect.Image, inspect.SQL, inspect.Mermaid)
	return cmd
}
