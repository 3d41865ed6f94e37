package shell

import (
	"io"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/session"
)

func withShell(t *testing.T, use func(*Shell)) {
	check.NoError(t, dbfolder.Use(engine.Memory, engine.Options{}, func(s *session.Session) error {
		use(&Shell{Session: s, Out: io.Discard, Notes: io.Discard})
		return nil
	}))
}

func TestThePromptGoesOnUntilAStatementEnds(t *testing.T) {
	for text, want := range map[string]bool{
		"": true, "-- note": true, "SELECT 1;": true, "SELECT 1; # done": true, ".tables": true, "BEGIN;": true, "BEGIN DATA BASE X#; END.": true,
		"SELECT 1": false, "SELECT ';": false, "SELECT 1; SELECT": false, "/* ;": false, "SELECT 1 -- ;": false, "BEGIN DATA BASE X; # END.": false,
	} {
		if isComplete(text+"\n") != want {
			t.Errorf("isComplete(%q) is not %v", text, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	withShell(t, func(sh *Shell) {
		check.NoError(t, sh.Script(t.Context(), strings.NewReader(
			"CREATE TABLE sales (sold DATE, `order` INT, `s\x1b` INT, INDEX by_day (sold)); CREATE TABLE shop (street TEXT)")))
		for line, want := range map[string]string{
			"SEL|": "SELECT", "select * from s|": "sales shop", "select so| from sales": "sold", "select st| from sales": "structured",
			"select shop.|": "street", "select sales.o|": "`order`", "select * from sales where dbfind(by_|": "by_day", ".ta|": ".tables", "|": "  ",
		} {
			_, words, _ := sh.complete(t.Context(), "", strings.Replace(line, "|", "", 1), strings.Index(line, "|"))
			if got := strings.Join(words, " "); got != want {
				t.Errorf("%s gave %q, want %q", line, got, want)
			}
		}
	})
}

func TestAScriptAnswersBeforeItsInputEnds(t *testing.T) {
	withShell(t, func(sh *Shell) {
		questions, ask := io.Pipe()
		answers, answer := io.Pipe()
		sh.Out, sh.Render.Format = answer, render.CSV
		done := make(chan error)
		go func() { done <- sh.Script(t.Context(), questions) }()
		for question, want := range map[string]string{"SELECT 1 AS a;": "a\n1\n", ".tables\n": "set,kind,entries,capacity,data\n"} {
			check.Must(io.WriteString(ask, question))
			got := make([]byte, len(want))
			check.Must(io.ReadFull(answers, got))
			check.Equal(t, string(got), want)
		}
		check.NoError(t, ask.Close())
		check.NoError(t, <-done)
	})
}

func TestUncommittedWorkIsNotLostInSilence(t *testing.T) {
	withShell(t, func(sh *Shell) {
		check.ErrorContains(t, sh.Script(t.Context(), strings.NewReader("SET autocommit = 0; CREATE TABLE t (a INT)")), "rolled back")
	})
}
