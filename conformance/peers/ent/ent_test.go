// Package ent_test generates an ent client, and runs the tests of testdata/app with it.
package ent_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"entgo.io/ent/entc"
	"entgo.io/ent/entc/gen"

	_ "github.com/dbfind/dbfind/driver" // so that a change of it outdates a cached result
	"github.com/dbfind/dbfind/internal/check"
)

// The client has many thousand lines, so it is made in a temporary copy of this module.
func TestEnt(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: it generates and compiles a program")
	}
	folder, root := t.TempDir(), check.Must(filepath.Abs("../../.."))
	check.NoError(t, os.CopyFS(folder, os.DirFS("testdata/app")))
	for _, name := range []string{"../go.mod", "../go.sum", "../testdata/shop.schema"} {
		check.NoError(t, os.WriteFile(filepath.Join(folder, filepath.Base(name)), check.Must(os.ReadFile(name)), 0o600))
	}
	t.Chdir(folder)
	runGo(t, "mod", "edit", "-replace", "github.com/dbfind/dbfind="+root)
	check.NoError(t, entc.Generate("./ent/schema", &gen.Config{Features: []gen.Feature{gen.FeatureUpsert, gen.FeatureLock, gen.FeatureExecQuery}}))
	runGo(t, "test", "-v", ".")
}

func runGo(t *testing.T, args ...string) {
	out, err := exec.CommandContext(t.Context(), "go", args...).CombinedOutput()
	t.Logf("go %v\n%s", args, out)
	check.NoError(t, err)
}
