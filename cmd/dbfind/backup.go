package main

import (
	"fmt"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/session"
)

func newBackupCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "backup DB DEST",
		Short: "Copy a database into a new folder",
		Long: `Copy the database into the new or empty folder DEST, which then opens as a database.
While a program has the database open, have that program run BACKUP TO 'DEST'.`,
		Example: `  dbfind backup orders backups/monday`,
		Args:    arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt) // so that half a copy is removed
			defer stop()
			err := dbfolder.Use(args[0], engine.Options{ReadOnly: true}, func(s *session.Session) error {
				err := s.Base().Backup(ctx, args[1])
				if err == nil {
					note(cmd, "%s is a copy of %s", args[1], args[0])
				}
				return err
			})
			if dberr.Has(err, dberr.InUse) {
				return fmt.Errorf("%w\nA server takes no BACKUP from its clients; stop it, or have the program itself run BACKUP TO 'folder'", err)
			}
			return err
		},
	}
}
