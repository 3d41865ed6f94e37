package shell

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/peterh/liner"

	"github.com/dbfind/dbfind/internal/terminal"
)

// history is kept line by line, so that shells side by side lose none.
// The shell works without its file, so no failure here is reported.
type history struct {
	editor *liner.State
	file   *os.File // nil if there is none
}

// historyPath returns "" if no history is to be kept.
func historyPath() string {
	if path, isSet := os.LookupEnv("DBFIND_HISTORY"); isSet {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".dbfind_history")
}

func openHistory(editor *liner.State) history {
	path := historyPath()
	text, _ := os.ReadFile(path)
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	recent := lines[max(0, len(lines)-liner.HistoryLimit):]
	for _, line := range recent {
		editor.AppendHistory(terminal.Escape(line))
	}
	if len(lines) > 2*len(recent) {
		_ = os.WriteFile(path, []byte(strings.Join(recent, "\n")+"\n"), 0o600)
	}
	file, _ := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	return history{editor, file}
}

var (
	// A line that closes its quotes and has no comment means the same when the next is joined to it.
	joinable   = regexp.MustCompile("^(?:'[^'\\\\]*'|\"[^\"\\\\]*\"|`[^`]*`|\\w#|-[^-'\"`]|[^-#'\"`])*$")
	holdSecret = regexp.MustCompile(`(?i)\bPASSWORDS\s*:`)
)

// add keeps a statement of several lines as one, to be recalled whole, unless that would change it.
func (h history) add(lines []string) {
	if holdSecret.MatchString(strings.Join(lines, " ")) {
		return
	}
	entry := ""
	for i, line := range lines {
		if entry += line; i < len(lines)-1 && joinable.MatchString(entry) {
			entry += " "
			continue
		}
		if strings.TrimSpace(entry) != "" {
			h.editor.AppendHistory(entry)
			_, _ = h.file.WriteString(entry + "\n")
		}
		entry = ""
	}
}

func (h history) close() { _ = h.file.Close() }
