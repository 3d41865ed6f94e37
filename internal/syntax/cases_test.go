package syntax

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

var rewrite = flag.Bool("rewrite", false, "write the answers into the files under testdata")

const answerMark = "  → "

// testCase is a line of a file under testdata, with the answers on the lines below it.
// A blank line, or one that starts with "## ", is a remark. ⏎ stands for a line break.
type testCase struct {
	line    string
	answers []string
}

func (c testCase) isRemark() bool { return c.line == "" || strings.HasPrefix(c.line, "## ") }
func (c testCase) sql() string    { return strings.ReplaceAll(c.line, "⏎", "\n") }

func caseFiles(folder string) []string {
	return check.Must(filepath.Glob(filepath.Join("testdata", folder, "*.txt")))
}

func readCases(path string) []testCase {
	var cases []testCase
	for line := range strings.Lines(string(check.Must(os.ReadFile(path)))) {
		line = strings.TrimRight(line, "\r\n")
		if answer, ok := strings.CutPrefix(line, answerMark); ok {
			last := &cases[len(cases)-1]
			last.answers = append(last.answers, answer)
		} else {
			cases = append(cases, testCase{line: line})
		}
	}
	return cases
}

func runCases(t *testing.T, folder string, answer func(sql string) []string) {
	for _, path := range caseFiles(folder) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			var file strings.Builder
			for _, c := range readCases(path) {
				file.WriteString(c.line + "\n")
				if c.isRemark() {
					continue
				}
				got := strings.Join(answer(c.sql()), "\n"+answerMark)
				file.WriteString(answerMark + got + "\n")
				if want := strings.Join(c.answers, "\n"+answerMark); got != want && !*rewrite {
					t.Errorf("%s\n got %s\nwant %s", c.line, got, want)
				}
			}
			if *rewrite {
				check.NoError(t, os.WriteFile(path, []byte(file.String()), 0o644))
			}
		})
	}
}

func TestExpressions(t *testing.T) {
	runCases(t, "expressions", func(sql string) []string {
		x, err := ParseExpr(sql)
		if err != nil {
			return []string{err.Error()}
		}
		return []string{show(x)}
	})
}

func TestStatements(t *testing.T) {
	runCases(t, "statements", func(sql string) []string {
		script, err := Parse(sql)
		if err != nil {
			return []string{err.Error()}
		}
		if len(script) == 0 {
			return []string{"nothing"}
		}
		var trees []string
		for _, parsed := range script {
			tree := show(parsed.Statement)
			if parsed.Params != nil {
				tree += " with " + show(parsed.Params)
			}
			trees = append(trees, tree)
		}
		return trees
	})
}
