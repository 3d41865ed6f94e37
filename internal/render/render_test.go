package render

import (
	"bufio"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

func tableAt(t *testing.T, width int, rows ...[]value.Value) string {
	var out strings.Builder
	w := newTable(bufio.NewWriter(&out), Named("n", "text"), width)
	for _, row := range rows {
		check.NoError(t, w.Row(row))
	}
	check.NoError(t, w.Close())
	return "\n" + out.String()
}

func row(n int64, text string) []value.Value {
	return []value.Value{value.NewInt(n), value.NewText(text)}
}

func TestATableAlignsWhatTheScreenShows(t *testing.T) {
	check.Equal(t, tableAt(t, 0, row(1, "東京"), row(22, "e\u0301\n\x1b\xff")), `
┌────┬──────────┐
│ n  │ text     │
├────┼──────────┤
│  1 │ 東京     │
│ 22 │ `+"e\u0301"+`        │
│    │ \x1b\xff │
└────┴──────────┘
`)
}

func TestANarrowTerminalCutsNothing(t *testing.T) {
	long := row(1, "the quick brown fox jumps over")
	check.Equal(t, tableAt(t, 26, long), `
┌───┬────────────────────┐
│ n │ text               │
├───┼────────────────────┤
│ 1 │ the quick brown    │
│   │ fox jumps over     │
└───┴────────────────────┘
`)
	check.Equal(t, tableAt(t, 23, long), "\n── row 1 ──\n   n │ 1\ntext │ the quick brown \n     │ fox jumps over\n")
}

func TestATableStreamsAndWidens(t *testing.T) {
	var out strings.Builder
	w := New(&out, Named("n", "text"), Options{})
	for range pageRows {
		check.NoError(t, w.Row(row(1, "a")))
	}
	check.Equal(t, strings.Count(out.String(), "│ a    │"), pageRows)
	check.NoError(t, w.Row(row(1, "longer")))
	check.NoError(t, w.Close())
	check.Equal(t, strings.Count(out.String(), "│ text"), 2)
}

func TestTextStaysText(t *testing.T) {
	for format, want := range map[Format]string{
		CSV:       "n,n\n-1,'-<b>_a_b\x1b\n",
		JSONLines: `{"n":-1,"n_2":"-<b>_a_b\u001b"}` + "\n",
		Markdown:  `| -1 | -\<b\>\_a_b\\x1b |` + "\n",
	} {
		var out strings.Builder
		check.NoError(t, All(&out, Named("n", "n"), [][]value.Value{row(-1, "-<b>_a_b\x1b")}, Options{Format: format}))
		check.Equal(t, out.String()[out.Len()-len(want):], want)
	}
}
