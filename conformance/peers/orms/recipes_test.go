package orms_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestEveryLineOfTheRecipesIsRun(t *testing.T) {
	tested := map[string]bool{}
	for _, name := range append(check.Must(filepath.Glob("*_test.go")), "../ent/testdata/app/app_test.go") {
		for line := range strings.Lines(string(check.Must(os.ReadFile(name)))) {
			tested[strings.TrimSpace(line)] = true
		}
	}
	recipes := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(check.Must(os.ReadFile("../../../docs/orms.md"))), -1)
	check.Equal(t, len(recipes) > 0, true)
	for _, recipe := range recipes {
		for line := range strings.Lines(recipe[1]) {
			if !tested[strings.TrimSpace(line)] {
				t.Errorf("no test has the line %q", line)
			}
		}
	}
}
