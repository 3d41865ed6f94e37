package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/peterh/liner"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/terminal"
)

// Interact runs the shell on the terminal of the process, until the user leaves it.
func (sh *Shell) Interact(ctx context.Context) error {
	editor := liner.NewLiner()
	defer func() { _ = editor.Close() }() // it cannot fail
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	// Ctrl-C between two statements must not end the process.
	stray := make(chan os.Signal, 1)
	signal.Notify(stray, os.Interrupt)
	defer signal.Stop(stray)

	past := openHistory(editor)
	defer past.close()
	sh.Timing, sh.atPrompt = true, true
	if err := sh.greet(); err != nil {
		return err
	}
	for {
		lines, err := sh.readLines(ctx, editor)
		if past.add(lines); err == nil {
			err = sh.runTyped(ctx, strings.Join(lines, "\n"))
		}
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, errQuit):
			return sh.leave()
		case err != nil && !errors.Is(err, liner.ErrPromptAborted):
			return err
		}
	}
}

func (sh *Shell) greet() error {
	return dbfolder.Snapshot(sh.Session, func(tx *core.Tx) error {
		c := tx.Catalog()
		holds := "is empty"
		if class := sh.Session.Class(); class != core.Creator {
			holds = fmt.Sprintf("is open to user class %d, whose sets SHOW TABLES lists", class)
		} else if len(c.Sets) > 0 {
			holds = "has " + render.Count(int64(len(c.Sets)), "set") + ", which .tables lists"
		}
		sh.note("%s %s. Type .help for help, and Ctrl-D to leave.", terminal.Escape(c.Name), holds)
		return nil
	})
}

func (sh *Shell) leave() error {
	if sh.Session.HasTurn() {
		sh.note("The open transaction is rolled back.")
	}
	return sh.Session.Rollback()
}

// readLines prompts until the lines are complete statements.
func (sh *Shell) readLines(ctx context.Context, editor *liner.State) (lines []string, err error) {
	editor.SetWordCompleter(func(line string, at int) (string, []string, string) {
		return sh.complete(ctx, strings.Join(lines, "\n"), line, at)
	})
	prompt := "dbfind> "
	if sh.Session.Caller().InTransaction() {
		prompt = "dbfind*> "
	}
	for {
		line, err := editor.Prompt(prompt)
		if errors.Is(err, io.EOF) {
			sh.note("")
		}
		switch word := strings.ToLower(strings.Trim(line, " ;")); {
		case errors.Is(err, io.EOF) && lines != nil:
			sh.note("The unfinished statement was not run.")
			return lines, err
		case err != nil:
			return lines, err
		case lines == nil && slices.Contains([]string{"quit", "exit", `\q`}, word):
			return nil, errQuit
		case lines == nil && slices.Contains([]string{"help", `\?`, `\h`}, word):
			return []string{".help"}, nil
		}
		if lines = append(lines, line); isComplete(strings.Join(lines, "\n") + "\n") {
			return lines, nil
		}
		prompt = strings.Repeat(" ", len(prompt)-len("...> ")) + "...> "
	}
}

var errUnfinished = errors.New("more is to be typed")

type unfinished struct{}

func (unfinished) Read([]byte) (int, error) { return 0, errUnfinished }

// isComplete asks the reader of scripts itself, so that the two agree on every quote and comment.
func isComplete(text string) bool {
	for s := splitScript(io.MultiReader(strings.NewReader(text), unfinished{})); s.Ahead("") != ""; {
		if _, err := s.next(); err != nil {
			return !errors.Is(err, errUnfinished)
		}
	}
	return true
}

// runTyped reports a failure, and goes on. Ctrl-C ends only what is running.
func (sh *Shell) runTyped(ctx context.Context, text string) error {
	running, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	switch err := sh.run(running, strings.NewReader(text)); {
	case errors.Is(err, errQuit):
		return err
	case err != nil && running.Err() != nil:
		sh.note("Cancelled")
	case err != nil:
		sh.note("%v", err)
	}
	return ctx.Err()
}
