// Command dbfind creates, queries, imports and exports dbfind databases.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/terminal"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "dbfind",
		Short: "An embedded database with the searches of TurboIMAGE and Eloquence",
		Example: `  dbfind demo
  dbfind create orders orders.schema
  dbfind sql orders "SELECT * FROM customer WHERE last_name LIKE 'SMI%'"`,
		Version:           version(),
		PersistentPreRunE: checkClass,
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	root.AddCommand(
		newCreateCommand(),
		newSQLCommand(),
		newFindCommand(),
		newSchemaCommand(),
		newInfoCommand(),
		newImportCommand(),
		newExportCommand(),
		newDumpCommand(),
		newServeCommand(),
		newCheckCommand(),
		newBackupCommand(),
		newDemoCommand(),
	)
	root.SetFlagErrorFunc(usageError)
	return root
}

func main() {
	root := newRootCommand()
	err := root.ExecuteContext(context.Background())
	if err == nil {
		return
	}
	status := 1
	if errors.Is(err, context.Canceled) {
		err, status = errors.New("interrupted"), 130
	}
	note(root, "dbfind: %v", err)
	os.Exit(status)
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// notes returns the writer of all that is not data. Messages hold users' text, and logs get read at terminals.
func notes(cmd *cobra.Command) io.Writer { return terminal.Safe(cmd.ErrOrStderr()) }

func note(cmd *cobra.Command, format string, args ...any) {
	_, _ = fmt.Fprintf(notes(cmd), format+"\n", args...) // there is nowhere else to say so
}
