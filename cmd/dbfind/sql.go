package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/terminal"
)

func newSQLCommand() *cobra.Command {
	var sh shell.Shell
	var o engine.Options
	cmd := &cobra.Command{
		Use:   "sql DB [STATEMENTS]",
		Short: "Run SQL, or open the shell",
		Long: `Run the statements, or else those of standard input, and stop at the first error.
At a terminal, open the shell. A database that is absent is created once something is defined in it.` + classHelp,
		Example: `  dbfind sql orders
  dbfind sql orders "SELECT * FROM customer WHERE last_name LIKE 'SMI%'"
  dbfind sql orders --format csv < report.sql > report.csv`,
		Args: arguments(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return dbfolder.UseAs(classInEnvironment(), args[0], o, func(s *session.Session) error {
				sh.Session, sh.Out, sh.Notes = s, cmd.OutOrStdout(), notes(cmd)
				if len(args) == 2 {
					return hintAtFile(sh.Script(cmd.Context(), strings.NewReader(args[1])), args[1])
				}
				if terminal.Is(cmd.InOrStdin()) && terminal.Is(cmd.OutOrStdout()) {
					return sh.Interact(cmd.Context())
				}
				return sh.Script(cmd.Context(), cmd.InOrStdin())
			})
		},
	}
	addRenderFlags(cmd, &sh.Render)
	cmd.Flags().BoolVar(&o.ReadOnly, "readonly", false, "refuse writes")
	return cmd
}

// hintAtFile helps whoever gave the name of a script in place of its statements.
func hintAtFile(err error, statements string) error {
	if _, absent := os.Stat(statements); err == nil || absent != nil {
		return err
	}
	return fmt.Errorf("%w\nTo run that file, give it as standard input: dbfind sql DB < %s", err, statements)
}
