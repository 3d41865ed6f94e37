package main

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/dbfind/dbfind/internal/check"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"dbfind": main}) }

// The race detector would otherwise sleep for a second as each command exits.
func exitAtOnce(env *testscript.Env) error {
	env.Setenv("GORACE", "atexit_sleep_ms=0")
	return nil
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: exitAtOnce})
}

func TestChinookLoadsAndIsSearchedByDBFIND(t *testing.T) {
	script := check.SharedFile(t, "chinook/Chinook_MySql.sql")
	testscript.Run(t, testscript.Params{Dir: "testdata/shared", Setup: func(env *testscript.Env) error {
		env.Setenv("CHINOOK", script)
		return exitAtOnce(env)
	}})
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	}
}
