package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/internal/terminal"
)

// longWork runs work with a progress bar. Ctrl-C cancels it, so that it can remove its drafts; a second one ends the process.
func longWork(cmd *cobra.Command, work func(ctx context.Context, bar *terminal.Progress) error) error {
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	bar := terminal.NewProgress(cmd.ErrOrStderr())
	defer bar.Clear()
	return work(ctx, bar)
}

func noteBeside(cmd *cobra.Command, bar *terminal.Progress) func(string) {
	return func(text string) {
		bar.Clear()
		note(cmd, "%s", text)
	}
}

// progressBeside keeps the bar out of rows that go to the screen.
func progressBeside(cmd *cobra.Command, bar *terminal.Progress, path string) func(name string, done, total int64) {
	if (path == "" || path == "-") && terminal.Is(cmd.OutOrStdout()) {
		return nil
	}
	return bar.Show
}
