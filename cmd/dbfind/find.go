package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/inspect"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
)

func newFindCommand() *cobra.Command {
	var search inspect.Search
	var o render.Options
	cmd := &cobra.Command{
		Use:   "find DB SET ITEM ARGUMENT...",
		Short: "Run a native DBFIND, and show the entries and the status array",
		Long: `Run DBFIND on a key item, search item or index, and read what it qualifies.
Give an argument for each segment, and for each end of a range. Put -- before a negative one.` + classHelp,
		Example: `  dbfind find orders customer i-name 'SMI@'
  dbfind find orders sales account 1001 --mode 1
  dbfind find orders sales account 1002 1004 --mode 4 --operator '[]'
  dbfind find library books k-text 'fox@ NOT red' --mode 12`,
		Args: arguments(4, math.MaxInt),
		RunE: func(cmd *cobra.Command, args []string) error {
			search.Set, search.Item, search.Values = args[1], args[2], args[3:]
			return dbfolder.ReadAs(classInEnvironment(), args[0], func(s *session.Session, tx *core.Tx) error {
				status, err := inspect.Find(cmd.Context(), cmd.OutOrStdout(), s.Base(), tx, search, o)
				if status != "" {
					note(cmd, "%s", status)
				}
				return err
			})
		},
	}
	cmd.Flags().IntVar(&search.Mode, "mode", 21, "the mode of DBFIND")
	cmd.Flags().StringVar(&search.Operator, "operator", "", "for modes 4 and 24: = < <= > >= [] () PK or @c (default =)")
	cmd.Flags().BoolVar(&search.Hex, "hex", false, "the argument is bytes in hexadecimal")
	addRenderFlags(cmd, &o)
	return cmd
}
