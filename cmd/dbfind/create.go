package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func newCreateCommand() *cobra.Command {
	charset, dialect := "utf8", "image"
	cmd := &cobra.Command{
		Use:   "create DB SCHEMA",
		Short: "Create a database from an IMAGE schema",
		Long: `Create a database in the folder DB from a file in the DBSCHEMA language, or from
standard input if SCHEMA is -. The same schema again changes nothing.`,
		Example: `  dbfind create orders orders.schema
  dbfind create orders ORDERS.SCH --charset roman8
  dbfind create sad SAD.txt --dialect eloquence`,
		Args: arguments(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			text, err := readFile(cmd, args[1])
			if err != nil {
				return err
			}
			parse := schema.Parse
			if dialect == "eloquence" {
				parse = schema.ParseEloquence
			}
			parsed, err := parse(text)
			if err != nil {
				return fmt.Errorf("%s: %w%s", args[1], shell.PointAt(err, text), dialectHint(text))
			}
			var o engine.Options
			if o.Charset, err = value.ParseCharset(charset); err != nil {
				return err
			}
			return dbfolder.Use(args[0], o, func(s *session.Session) error {
				err := s.Caller().Write(cmd.Context(), func(tx *core.Tx) error {
					if has := tx.Catalog().Schema; len(has.Items) > 0 && has.Charset != o.Charset && cmd.Flags().Changed("charset") {
						return fmt.Errorf("the character set of %s is %s, and cannot change; use a new folder", args[0], has.Charset)
					}
					return tx.Load(cmd.Context(), parsed)
				})
				if err == nil {
					note(cmd, "%s holds the database %s, with %s", args[0], parsed.Name, render.Count(int64(len(parsed.Sets)), "set"))
				}
				return err
			})
		},
	}
	addChoice(cmd, &charset, "charset", "the character set of X and U items", "utf8", "roman8", "latin1")
	addChoice(cmd, &dialect, "dialect", "whether the sizes of numbers count halfwords or bytes", "image", "eloquence")
	return cmd
}

func dialectHint(text string) string {
	if _, err := schema.ParseEloquence(text); err == nil {
		return "\nIt reads as a schema in Eloquence's own dialect; pass --dialect eloquence if it is one"
	}
	return ""
}

func readFile(cmd *cobra.Command, path string) (string, error) {
	if path == "-" {
		text, err := io.ReadAll(cmd.InOrStdin())
		return string(text), err
	}
	text, err := os.ReadFile(path)
	return string(text), err
}
