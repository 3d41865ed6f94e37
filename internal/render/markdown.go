package render

import (
	"bufio"
	"regexp"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
)

type markdown struct {
	out     *bufio.Writer
	columns []Column
	cells   []string
}

func newMarkdown(out *bufio.Writer, columns []Column) *markdown {
	m := &markdown{out: out, columns: columns, cells: make([]string, len(columns))}
	for i, c := range columns {
		m.cells[i] = escapeMarkdown(c.Name)
	}
	_ = m.writeCells() // out keeps its error for Close
	for i, c := range columns {
		if m.cells[i] = "---"; codec.Domain(c.Type).Kind.IsNumber() {
			m.cells[i] = "--:"
		}
	}
	_ = m.writeCells()
	return m
}

// An underscore within a word marks nothing up.
var markup = regexp.MustCompile("[\\\\|*`\\[\\]<>&~$]|\\b_+|_+\\b")

func escapeMarkdown(text string) string {
	return markup.ReplaceAllStringFunc(terminal.Escape(text), func(marks string) string {
		return strings.Repeat(`\`+marks[:1], len(marks))
	})
}

func (m *markdown) Row(row []value.Value) error {
	for i, v := range row {
		m.cells[i] = escapeMarkdown(m.columns[i].Text(v))
	}
	return m.writeCells()
}

func (m *markdown) writeCells() error {
	_, err := m.out.WriteString("| " + strings.Join(m.cells, " | ") + " |\n")
	return err
}

func (m *markdown) Close() error { return m.out.Flush() }
