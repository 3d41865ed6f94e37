package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/render"
)

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s\nSee %s --help", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments accepts from least to most arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, fmt.Errorf("%s is missing", strings.TrimSuffix(strings.Fields(cmd.Use)[1+len(args)], "...")))
		case len(args) > most:
			return usageError(cmd, fmt.Errorf("the argument %q is one too many; put text with blanks in quotes", args[most]))
		default:
			return nil
		}
	}
}

// choice is a flag that takes one of some words.
type choice[T ~string] struct {
	chosen *T
	words  []string
}

func addChoice[T ~string](cmd *cobra.Command, chosen *T, name, usage string, choices ...T) {
	c := choice[T]{chosen: chosen}
	for _, word := range choices {
		c.words = append(c.words, string(word))
	}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(c.words, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp)))
}

func (c choice[T]) String() string { return string(*c.chosen) }

func (c choice[T]) Type() string { return "word" }

func (c choice[T]) Set(word string) error {
	if word = strings.ToLower(word); !slices.Contains(c.words, word) {
		return fmt.Errorf("use one of %s", strings.Join(c.words, ", "))
	}
	*c.chosen = T(word)
	return nil
}

const rawUsage = "in CSV and TSV, put no apostrophe before text that a spreadsheet would run"

func addRenderFlags(cmd *cobra.Command, o *render.Options) {
	o.Format = render.Table
	addChoice(cmd, &o.Format, "format", "how rows are written", render.Formats...)
	cmd.Flags().BoolVar(&o.Raw, "raw", false, rawUsage)
}
