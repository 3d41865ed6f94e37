// Package rules_test holds the project to its own rules.
package rules_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

const (
	module = "github.com/dbfind/dbfind"
	root   = "../.."
)

// layers has the packages in order. Each may import only those of earlier layers, and those of its own if that is internal.
var layers = [][]string{
	{"internal/check", "internal/dberr", "internal/suggest", "internal/value", "internal/wildcard", "internal/keyword", "internal/recordnumber", "internal/recordset", "internal/sqlname", "internal/store", "internal/syntax"},
	{"schema"},
	{"internal/codec"},
	{"index"},
	{"internal/core"},
	{"engine", "translate"},
	{"internal/"},
	{"driver"},
	{"driver/"},
	{"cmd/"},
	{"conformance/"},
}

func layerOf(name string) int {
	for _, matches := range []func(string) bool{
		func(entry string) bool { return entry == name },
		func(entry string) bool { return strings.HasSuffix(entry, "/") && strings.HasPrefix(name, entry) },
	} {
		if at := slices.IndexFunc(layers, func(layer []string) bool { return slices.ContainsFunc(layer, matches) }); at >= 0 {
			return at
		}
	}
	return -1
}

func goList(t *testing.T, args ...string) []string {
	command := exec.Command("go", append([]string{"list"}, args...)...)
	command.Dir = root
	out, err := command.Output()
	check.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsRunOneWay(t *testing.T) {
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		name := strings.TrimPrefix(paths[0], module+"/")
		own := layerOf(name)
		if own < 0 {
			t.Errorf("%s is in no layer", name)
		}
		for _, path := range paths[1:] {
			imported, isOurs := strings.CutPrefix(path, module+"/")
			if other := layerOf(imported); isOurs && (other > own || other == own && !strings.Contains(imported, "internal/")) {
				t.Errorf("%s imports %s, which is not below it", name, imported)
			}
			if strings.Contains(path, "cockroachdb/pebble") && !strings.HasPrefix(name, "internal/store") && !strings.HasPrefix(name, "conformance/") {
				t.Errorf("%s imports Pebble, which only the store may", name)
			}
		}
	}
}

func TestTheDriverLinksNoCommandServerOrTestLibrary(t *testing.T) {
	unwanted := []string{"cobra", "pflag", "vitess", "excelize", "readline", "x/term", "rapid", "datadriven", "internal/check"}
	for _, path := range goList(t, "-deps", "./driver") {
		if slices.ContainsFunc(unwanted, func(part string) bool { return strings.Contains(path, part) }) {
			t.Errorf("the driver links %s", path)
		}
	}
}
