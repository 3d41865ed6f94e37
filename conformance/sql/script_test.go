// Package sql_test holds SQL's queries and changes against their right answers.
package sql_test

import (
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/script"
)

func TestScripts(t *testing.T) { script.Run(t, "testdata") }
