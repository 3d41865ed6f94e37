package render

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
)

const (
	pageRows  = 1000 // are measured together, so a table of any length streams
	pageBytes = 4 << 20
	narrowest = 16  // that a column is wrapped to
	widest    = 500 // that other cells are padded to, so that one long value does not inflate all rows
)

// table aligns rows in boxes. It cuts nothing: at a terminal that is too
// narrow it wraps the widest columns, or else gives each value a line.
type table struct {
	out     *bufio.Writer // keeps its first error for Flush
	columns []Column
	limit   int // the width of the terminal, or 0

	header  []cell
	page    [][]cell
	bytes   int
	natural []int // the widest cell of each column so far
	widths  []int // of the box that is open
	printed int
}

type cell struct {
	lines []string
	right bool
}

func newTable(out *bufio.Writer, columns []Column, limit int) *table {
	t := &table{out: out, columns: columns, limit: limit, natural: make([]int, len(columns))}
	for i, c := range columns {
		t.header = append(t.header, t.measure(i, terminal.Escape(c.Name)))
	}
	return t
}

func (t *table) measure(column int, text string) cell {
	c := cell{lines: strings.Split(text, "\n")}
	for i, line := range c.lines {
		c.lines[i] = terminal.Escape(line)
		t.natural[column] = min(widest, max(t.natural[column], uniseg.StringWidth(c.lines[i])))
	}
	t.bytes += len(text)
	return c
}

func (t *table) Row(row []value.Value) error {
	cells := make([]cell, len(row))
	for i, v := range row {
		cells[i] = t.measure(i, t.columns[i].Text(v))
		cells[i].right = v.Kind().IsNumber() || v.IsNull() && codec.Domain(t.columns[i].Type).Kind.IsNumber()
	}
	if t.page = append(t.page, cells); len(t.page) < pageRows && t.bytes < pageBytes {
		return nil
	}
	t.printPage()
	return t.out.Flush()
}

func (t *table) Close() error {
	t.printPage()
	t.rule("└", "┴", "┘")
	return t.out.Flush()
}

// printPage opens a new box if the rows have outgrown the last.
func (t *table) printPage() {
	if widths := fit(t.natural, t.limit); !slices.Equal(widths, t.widths) {
		t.rule("└", "┴", "┘")
		if t.widths = widths; widths != nil {
			t.rule("┌", "┬", "┐")
			t.printRow(t.header)
			t.rule("├", "┼", "┤")
		}
	}
	for _, row := range t.page {
		if t.printed++; t.widths != nil {
			t.printRow(row)
		} else {
			t.printDownward(row)
		}
	}
	t.page, t.bytes = t.page[:0], 0
}

// fit narrows the widest columns until a row fits a limit. It returns nil if none can.
func fit(natural []int, limit int) []int {
	widths, total := slices.Clone(natural), 1
	for _, width := range widths {
		total += width + len(" | ")
	}
	for ; limit > 0 && total > limit; total-- {
		at := slices.Index(widths, slices.Max(widths))
		if widths[at]--; widths[at] < narrowest {
			return nil
		}
	}
	return widths
}

func (t *table) rule(left, between, right string) {
	if t.widths == nil {
		return
	}
	parts := make([]string, len(t.widths))
	for i, width := range t.widths {
		parts[i] = strings.Repeat("─", width+2)
	}
	t.print(left, strings.Join(parts, between), right, "\n")
}

func (t *table) printRow(row []cell) {
	lines, height := make([][]string, len(row)), 1
	for i, c := range row {
		if lines[i] = c.lines; t.limit > 0 {
			lines[i] = wrap(c.lines, t.widths[i])
		}
		height = max(height, len(lines[i]))
	}
	for at := range height {
		for i, c := range row {
			text := ""
			if at < len(lines[i]) {
				text = lines[i][at]
			}
			t.print("│ ", pad(text, t.widths[i], c.right), " ")
		}
		t.print("│\n")
	}
}

func (t *table) printDownward(row []cell) {
	width := 0
	for _, name := range t.header {
		width = max(width, uniseg.StringWidth(name.lines[0]))
	}
	t.print(fmt.Sprintf("── row %d ──\n", t.printed))
	for i, c := range row {
		name := t.header[i].lines[0]
		for _, line := range wrap(c.lines, max(narrowest, t.limit-width-len(" | "))) {
			t.print(pad(name, width, true), " │ ", line, "\n")
			name = ""
		}
	}
}

func (t *table) print(parts ...string) {
	for _, part := range parts {
		_, _ = t.out.WriteString(part)
	}
}
