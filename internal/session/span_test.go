package session

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

func TestOnlyAnInsertThatCannotWaitIsBrief(t *testing.T) {
	for text, want := range map[string]core.Span{
		"INSERT INTO t VALUES (?, -1.5, 'a', NULL, DEFAULT, NOW())":    core.Brief,
		"INSERT IGNORE INTO t (a) VALUES (1) RETURNING id, t.*":        core.Brief,
		"INSERT INTO t VALUES (1), (2)":                                core.Unbounded,
		"INSERT INTO t VALUES (-SLEEP(9))":                             core.Unbounded,
		"INSERT INTO t VALUES (1 + GET_LOCK('a', 9))":                  core.Unbounded,
		"INSERT INTO t VALUES ((SELECT COUNT(*) FROM u))":              core.Unbounded,
		"INSERT INTO t VALUES (1) RETURNING SLEEP(9)":                  core.Unbounded,
		"INSERT INTO t VALUES (@text)":                                 core.Unbounded,
		"INSERT INTO t SELECT 1":                                       core.Unbounded,
		"INSERT INTO t VALUES (1) ON DUPLICATE KEY UPDATE id = id + 1": core.Unbounded,
		"REPLACE INTO t VALUES (1)":                                    core.Unbounded,
		"DELETE FROM t WHERE id = 1":                                   core.Unbounded,
	} {
		t.Run(text, func(t *testing.T) { check.Equal(t, spanOfText(text), want) })
	}
}

func TestALargeInsertIsNotBrief(t *testing.T) {
	half := strings.Repeat("a", 9000)
	check.Equal(t, spanOfText("INSERT INTO t VALUES (1, ?)", Arg{Value: value.NewText(half)}), core.Brief)
	check.Equal(t, spanOfText("INSERT INTO t VALUES ('"+half+"', ?)", Arg{Value: value.NewBytes(half)}), core.Unbounded)
}

func spanOfText(text string, args ...Arg) core.Span {
	return spanOf(&check.Must(syntax.Parse(text))[0], args)
}
