package shell

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/schema"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\t", " ")

// PointAt adds to an error the line of a text that it names, with a caret under the column.
func PointAt(err error, text string) error {
	return pointAt(err, piece{strings.TrimPrefix(text, "\uFEFF"), dberr.Position{Line: 1, Column: 1}})
}

func pointAt(err error, p piece) error {
	e, ok := errors.AsType[*dberr.Error](err)
	if !ok || e.Line < p.start.Line {
		return err
	}
	lines, at := strings.Split(lineEnds.Replace(p.text), "\n"), e.Line-p.start.Line
	if at >= len(lines) || strings.TrimSpace(lines[at]) == "" {
		return err
	}
	line, column := []rune(lines[at]), e.Column-1
	if at == 0 {
		column -= p.start.Column - 1
	}
	const mostBefore, mostAfter = 45, 30
	column = max(0, min(column, len(line)))
	before, after := string(line[:column]), string(line[column:])
	if column > mostBefore {
		before = "…" + string(line[column-mostBefore:column])
	}
	if most := mostAfter + max(0, mostBefore-column); len(line) > column+most {
		after = string(line[column:column+most]) + "…"
	}
	hint := ""
	if e.Number == dberr.Syntax && !schema.Detect(p.text) {
		hint = keywordHint(before, after)
	}
	before = terminal.Escape(before)
	return fmt.Errorf("%w%s\n  %s%s\n  %*s^", err, hint, before, terminal.Escape(after), uniseg.StringWidth(before), "")
}

var clauseWords = strings.Fields("SELECT FROM WHERE GROUP ORDER HAVING LIMIT JOIN LIKE BETWEEN INSERT VALUES UPDATE DELETE " +
	"CREATE ALTER DROP TABLE INDEX EXPLAIN DESCRIBE SHOW BEGIN COMMIT ROLLBACK DISTINCT")

// keywordHint also tries the word before the place, since a misspelt keyword passes as an alias.
func keywordHint(before, after string) string {
	first := after[:len(after)-len(strings.TrimLeftFunc(after, func(r rune) bool { return !breaksName(r) }))]
	for _, word := range []string{first, lastWord(before)} {
		if hint := suggest.Hint(word, clauseWords); hint != "" && len(word) > 3 && !slices.Contains(keywords, strings.ToUpper(word)) {
			return hint
		}
	}
	return ""
}
