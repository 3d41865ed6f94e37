package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/terminal"
)

func newCheckCommand() *cobra.Command {
	var repair bool
	cmd := &cobra.Command{
		Use:   "check DB",
		Short: "Verify a database, and rebuild what is derived",
		Long: `Read the whole database, and hold records, counts, chains, automatic masters and
indexes against each other. Print a line for each problem, and fail if one is left.`,
		Example: `  dbfind check orders
  dbfind check orders --repair`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return dbfolder.Use(args[0], engine.Options{MustExist: true, ReadOnly: !repair}, func(s *session.Session) error {
				return checkDatabase(cmd, args[0], s.Base(), repair)
			})
		},
	}
	cmd.Flags().BoolVar(&repair, "repair", false, "rebuild unsound indexes, chains, counts and automatic masters from the records")
	return cmd
}

func checkDatabase(cmd *cobra.Command, path string, b *engine.Base, repair bool) error {
	left, err := b.Check(cmd.Context())
	if err == nil && repair && slices.ContainsFunc(left, isRepairable) {
		if left, err = b.Repair(cmd.Context()); err == nil {
			err = printProblems(cmd, "repaired: ", slices.DeleteFunc(left, func(p engine.Problem) bool { return !p.Repairable }))
		}
		if err == nil {
			left, err = b.Check(cmd.Context())
		}
	}
	if err != nil {
		return err
	}
	if len(left) == 0 {
		note(cmd, "%s is sound", path)
		return nil
	}
	if err := printProblems(cmd, "", left); err != nil {
		return err
	}
	advice := "correct those records, or restore a backup"
	if slices.ContainsFunc(left, isRepairable) {
		advice = "run dbfind check --repair"
	}
	return fmt.Errorf("%s has %s; %s", path, render.Count(int64(len(left)), "problem"), advice)
}

func isRepairable(p engine.Problem) bool { return p.Repairable }

func printProblems(cmd *cobra.Command, prefix string, problems []engine.Problem) error {
	for _, p := range problems {
		if _, err := fmt.Fprintln(terminal.Safe(cmd.OutOrStdout()), prefix+p.String()); err != nil {
			return err
		}
	}
	return nil
}
