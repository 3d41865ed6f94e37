//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"

	"github.com/dbfind/dbfind/internal/check"
)

// screen is the command on a pseudo-terminal.
type screen struct {
	*testing.T
	terminal *os.File
	output   chan string
	unread   string
}

func atTerminal(t *testing.T, cmd *exec.Cmd) *screen {
	cmd.Env = append(cmd.Environ(), "TERM=xterm", "GORACE=atexit_sleep_ms=0")
	s := &screen{T: t, terminal: check.Must(pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})), output: make(chan string, 4096)}
	go func() {
		defer close(s.output)
		for buffer := make([]byte, 4096); ; {
			n, err := s.terminal.Read(buffer)
			if s.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	t.Cleanup(func() { check.NoError(t, s.terminal.Close()) })
	return s
}

// await returns all that is printed up to a text.
func (s *screen) await(text string) (before string) {
	s.Helper()
	for limit := time.After(time.Minute); !strings.Contains(s.unread, text); {
		select {
		case more, open := <-s.output:
			if s.unread += more; !open {
				s.Fatalf("it ended without %q, after %q", text, s.unread)
			}
		case <-limit:
			s.Fatalf("no %q after %q", text, s.unread)
		}
	}
	before, s.unread, _ = strings.Cut(s.unread, text)
	return before
}

func (s *screen) answer(prompt, keys string) {
	s.Helper()
	s.await(prompt)
	check.Must(s.terminal.WriteString(keys))
}

func TestTheShellAtATerminal(t *testing.T) {
	history, db := filepath.Join(t.TempDir(), "history"), filepath.Join(t.TempDir(), "db")
	t.Setenv("DBFIND_HISTORY", history)
	check.NoError(t, exec.Command("dbfind", "demo", db).Run())
	cmd := exec.CommandContext(t.Context(), "dbfind", "sql", db)
	s := atTerminal(t, cmd)

	s.answer("dbfind> ", "sele\t last_\t\r")
	s.answer("...> ", "from cust\t where account = 1002;\r")
	s.await("│ JONES     │")
	s.await("1 row in ")
	s.answer("dbfind> ", "\x1b[A\r")
	s.await("│ JONES     │")

	s.answer("dbfind> ", "SELECT CONCAT(CHAR(27 USING utf8mb4), '[2J') AS x;\r")
	s.await(`│ \x1b[2J │`)
	s.answer("dbfind> ", "BEGIN; DELETE FROM sales WHERE account = 1001;\r")
	s.await("3 rows changed")
	s.answer("dbfind*> ", "SELECT 'started'; SELECT SLEEP(600);\r")
	s.answer("1 row in ", "\x03")
	s.await("Cancelled")
	s.answer("dbfind*> ", "SELECT COUNT(*) AS n FROM sales;\r")
	s.await("│ 6 │")
	s.answer("dbfind*> ", "\x04")
	s.await("rolled back")
	check.NoError(t, cmd.Wait())
	check.Equal(t, strings.Split(string(check.Must(os.ReadFile(history))), "\n")[0], "select last_name from customer where account = 1002;")
}

func TestAKilledImportLoadsNothing(t *testing.T) {
	folder := t.TempDir()
	db, file := filepath.Join(folder, "db"), filepath.Join(folder, "f.csv")
	check.NoError(t, exec.Command("dbfind", "sql", db, "CREATE TABLE t (a INT, INDEX (a)); INSERT INTO t VALUES (0)").Run())
	// The bad rows tell that it is under way, and block it once nobody reads their messages.
	check.NoError(t, os.WriteFile(file, []byte("a\n"+strings.Repeat("1\n", 30_000)+strings.Repeat("x\n", 30_000)), 0o600))
	cmd := exec.Command("dbfind", "import", db, "t", file, "--rejects", filepath.Join(folder, "bad.csv"))
	messages := check.Must(cmd.StderrPipe())
	check.NoError(t, cmd.Start())
	check.Must(messages.Read(make([]byte, 1)))
	check.NoError(t, cmd.Process.Kill())
	check.ErrorContains(t, cmd.Wait(), "killed")
	check.Equal(t, string(check.Must(exec.Command("dbfind", "export", db, "t").Output())), "a\n0\n")
}
