package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/dump"
	"github.com/dbfind/dbfind/internal/inspect"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/terminal"
)

var errQuit = errors.New("quit")

// ofTheCreator are the commands that reach the database beneath SQL, which keeps a user class to its rights.
var ofTheCreator = []string{".tables", ".indexes", ".schema", ".charset", ".flags", ".entry"}

// command is a line that starts with a dot.
type command struct {
	name, argument, help string // without help, .help leaves it out
	run                  func(argument string) error
}

func (sh *Shell) commands(ctx context.Context) []command {
	quit := func(string) error { return errQuit }
	return []command{
		{".tables", "", "List the sets and views", sh.inspecting(func(tx *core.Tx, _ string) error { return inspect.Sets(sh.Out, tx, sh.Render) })},
		{".indexes", "", "List what DBFIND can search by", sh.inspecting(func(tx *core.Tx, _ string) error { return inspect.Indexes(sh.Out, tx.Catalog(), sh.Render) })},
		{".schema", "[SET]", "Show the definition of the database, or of a set in SQL", sh.inspecting(sh.showSchema)},
		{".format", "FORMAT", "Write rows as table, csv, tsv, json, jsonl or markdown", sh.setFormat},
		{".timer", "on|off", "Show the rows and time of each statement", sh.setTimer},
		{".read", "FILE", "Run a script", func(path string) error { return sh.read(ctx, path) }},
		{".help", "", "Show this list", func(string) error { return sh.help(ctx) }},
		{".quit", "", "Leave, as Ctrl-D does", quit},
		{".exit", "", "", quit},
		{".charset", "NAME", "", func(name string) error { return dump.SetCharset(ctx, sh.Session, name) }},
		{".flags", "FLAGS", "", func(flags string) error { return dump.SetFlags(ctx, sh.Session, flags) }},
		{".entry", "SET BYTES", "", func(entry string) error {
			sh.Changed++
			return dump.PutEntry(ctx, sh.Session, entry)
		}},
	}
}

func (sh *Shell) command(ctx context.Context, p piece) error {
	name, argument, _ := strings.Cut(strings.TrimSpace(p.text), " ")
	name, argument = strings.ToLower(strings.TrimSuffix(name, ";")), strings.TrimSpace(argument)
	if name != ".flags" { // whose wildcard may be one
		argument = strings.TrimSuffix(argument, ";")
	}
	all := sh.commands(ctx)
	var err error
	switch at := slices.IndexFunc(all, func(c command) bool { return c.name == name }); {
	case at < 0:
		err = fmt.Errorf("no such command; .help lists them%s", suggest.Hint(name, commandNames(all)))
	case all[at].argument == "" && argument != "":
		err = errors.New("it takes no argument")
	case slices.Contains(ofTheCreator, name) && sh.Session.Class() != core.Creator:
		err = errors.New("it needs the creator's access; a user class has SHOW TABLES, SHOW INDEX, SHOW CREATE TABLE and INSERT")
	default:
		err = all[at].run(argument)
	}
	if err != nil {
		return fmt.Errorf("line %d: %s: %w", p.start.Line, name, err)
	}
	return nil
}

func commandNames(all []command) (names []string) {
	for _, c := range all {
		if c.help != "" {
			names = append(names, c.name)
		}
	}
	return names
}

func (sh *Shell) inspecting(show func(*core.Tx, string) error) func(string) error {
	return func(argument string) error {
		return dbfolder.Snapshot(sh.Session, func(tx *core.Tx) error { return show(tx, argument) })
	}
}

func (sh *Shell) showSchema(tx *core.Tx, name string) error {
	text, err := inspect.Schema(tx.Catalog(), "")
	if name != "" {
		text, err = inspect.Definition(tx.Catalog(), strings.Trim(name, "`"))
	}
	if err == nil {
		_, err = io.WriteString(terminal.Guard(sh.Out), text)
	}
	return err
}

func (sh *Shell) setFormat(name string) error {
	format := render.Format(strings.ToLower(name))
	if !slices.Contains(render.Formats, format) {
		return fmt.Errorf("name one of %v", render.Formats)
	}
	sh.Render.Format = format
	return nil
}

func (sh *Shell) setTimer(setting string) error {
	if setting = strings.ToLower(setting); setting != "on" && setting != "off" {
		return errors.New("write on or off")
	}
	sh.Timing = setting == "on"
	return nil
}

// read is only for the prompt, so that a script from elsewhere can reach no other file.
func (sh *Shell) read(ctx context.Context, path string) error {
	if !sh.atPrompt {
		return errors.New("a script cannot run another; join the two")
	}
	file, err := os.Open(strings.Trim(path, `"'`))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	inner := Shell{Session: sh.Session, Out: sh.Out, Notes: sh.Notes, Render: sh.Render}
	if err := inner.Script(ctx, file); err != nil {
		return err
	}
	sh.note("%s changed", render.Count(inner.Changed, "row"))
	return nil
}

func (sh *Shell) help(ctx context.Context) error {
	for _, c := range sh.commands(ctx) {
		if c.help != "" {
			sh.note("%-16s %s", c.name+" "+c.argument, c.help)
		}
	}
	sh.note("\nEnd a statement with a semicolon. EXPLAIN before it shows its DBFIND calls.\nTab completes, Ctrl-R searches the history, and Ctrl-C cancels a statement.")
	return nil
}
