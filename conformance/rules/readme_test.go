package rules_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestTheReadmeProgramPrintsWhatItSays(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it compiles a program")
	}
	_, rest, _ := strings.Cut(string(check.Must(os.ReadFile(root+"/README.md"))), "```go\n")
	program, _, _ := strings.Cut(rest, "```")
	folder := t.TempDir()
	source, binary := filepath.Join(folder, "main.go"), filepath.Join(folder, "main.exe")
	check.NoError(t, os.WriteFile(source, []byte(program), 0o600))
	if out, err := exec.Command("go", "build", "-o", binary, source).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for range 2 { // the second time finds the database there
		run := exec.Command(binary)
		run.Dir = folder
		out, err := run.CombinedOutput()
		check.Equal(t, string(out), regexp.MustCompile(`// prints (.*\n)`).FindStringSubmatch(program)[1])
		check.NoError(t, err)
	}
}

func TestEveryPageIsLinkedAndEveryLinkLeadsSomewhere(t *testing.T) {
	pages, readme := check.Must(filepath.Glob(root+"/docs/*.md")), string(check.Must(os.ReadFile(root+"/README.md")))
	for _, page := range pages {
		if !strings.Contains(readme, "(docs/"+filepath.Base(page)+")") {
			t.Errorf("the README does not link %s", page)
		}
	}
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+)[#)]`)
	for _, page := range append(pages, root+"/README.md") {
		for _, match := range link.FindAllStringSubmatch(string(check.Must(os.ReadFile(page))), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
