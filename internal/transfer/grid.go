package transfer

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/spelling"
)

// sampleRows are searched for the header.
const sampleRows = 50

// grid is the rows of a CSV file or a sheet, below their header.
type grid struct {
	rows
	header  row
	heads   []string
	above   []row // a title
	waiting []row
	// strict is set where a short row was cut off, and does not just end in empty cells.
	strict bool
}

func readSample(from rows) (sample []row, err error) {
	for len(sample) < sampleRows {
		var r row
		if err := from.next(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return sample, err
		}
		sample = append(sample, r)
	}
	return sample, nil
}

func (j *job) newGrid(from rows, strict bool) (*grid, error) {
	sample, err := readSample(from)
	if err != nil {
		return nil, err
	}
	g, at := &grid{rows: from, strict: strict}, j.findHeader(sample)
	switch {
	case len(sample) == 0:
		return nil, errors.New("it is empty")
	case at == len(sample):
		return nil, fmt.Errorf("line %d is empty, or not among the first %d rows; give --header the line of the header", j.Header, sampleRows)
	case at >= 0:
		g.header, g.above = sample[at], sample[:at]
		if err := j.checkHeader(g.header); err != nil {
			return nil, err
		}
		for _, c := range g.header.cells[:width(g.header)] {
			g.heads = append(g.heads, strings.TrimSpace(c.text))
		}
	case j.set != nil:
		g.heads = columnNames(j.set)
	default:
		g.heads = make([]string, len(sample[0].cells))
	}
	if g.waiting = sample[at+1:]; j.Columns == nil {
		return g, nil
	}
	if at >= 0 && len(j.Columns) != len(g.heads) {
		return nil, fmt.Errorf("--columns has %d names, and the header on line %d has %d; give one for each", len(j.Columns), g.header.line, len(g.heads))
	}
	g.heads = j.Columns
	return g, nil
}

// width leaves out the empty cells at the end.
func width(r row) int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].isBlank() {
		n--
	}
	return n
}

func filled(r row) int { return len(slices.DeleteFunc(slices.Clone(r.cells), cell.isBlank)) }

// findHeader returns the place of the header in a sample: -1 for none, and its length if it is missing.
func (j *job) findHeader(sample []row) int {
	if j.Header == NoHeader && len(sample) > 0 {
		return -1
	}
	if j.Header > 0 {
		if at := slices.IndexFunc(sample, func(r row) bool { return r.line == j.Header }); at >= 0 {
			return at
		}
		return len(sample)
	}
	best, most, counts := 0, 0, make([]int, len(sample))
	for at, r := range sample {
		// A title may hold the name of one column, and so may a row of data.
		if n := j.matches(r); n > most && 2*n >= filled(r) && (most == 0 || filled(r) > filled(sample[best])) {
			best, most = at, n
		}
		counts[at] = filled(r)
	}
	if most > 0 || len(sample) == 0 {
		return best
	}
	// A title is much shorter than the usual row.
	usual := slices.Sorted(slices.Values(counts))[len(counts)/2]
	return slices.IndexFunc(counts, func(n int) bool { return n >= usual || n > 2 && 2*n > usual })
}

// matches counts the cells that name a column of the set.
func (j *job) matches(r row) (n int) {
	for _, c := range r.cells {
		if j.set != nil && j.columnNamed(strings.TrimSpace(c.text)) >= 0 {
			n++
		}
	}
	return n
}

// checkHeader keeps a first row of data from being lost as names.
func (j *job) checkHeader(header row) error {
	isData := func(c cell) bool {
		_, isDate := spelling.ReadDate(strings.TrimSpace(c.text))
		isYear := len(c.text) == 4 && "1900" <= c.text && c.text < "2100"
		return isDate || !isYear && spelling.Number(strings.TrimSpace(c.text)) != spelling.Readings{}
	}
	const remedy = "pass --no-header if the file has none, or --header and the line that it is on"
	switch at := slices.IndexFunc(header.cells, isData); {
	case header.fault != nil:
		return fmt.Errorf("line %d, column %d: %s", header.line, header.fault.column, header.fault.reason)
	case strings.ContainsRune(header.raw, 0):
		return errors.New("it is not text; pass --format fixed for raw records")
	case j.encoding.IsDamaged(header.raw):
		return fmt.Errorf("line %d is not %s; name the encoding with --encoding", header.line, j.encoding.Name)
	case j.Header > 0 || j.matches(header) > 0:
		return nil
	case at >= 0:
		return fmt.Errorf("line %d holds %q, so it looks like data and not a header; %s", header.line, header.cells[at].text, remedy)
	case j.set != nil && j.Columns == nil:
		return fmt.Errorf("line %d names no column of %s, which has %s; name the file's columns with --columns, or %s",
			header.line, j.set.Table, strings.Join(columnNames(j.set), ", "), remedy)
	default:
		return nil
	}
}

func (g *grid) names() []string { return g.heads }

func (g *grid) preamble() string { return g.header.raw }

func (g *grid) next(r *row) error {
	if len(g.waiting) > 0 {
		*r, g.waiting = g.waiting[0], g.waiting[1:]
	} else if err := g.rows.next(r); err != nil {
		return err
	}
	if has := len(r.cells); r.fault == nil && (has > len(g.heads) && width(*r) > len(g.heads) || has < len(g.heads) && g.strict) {
		r.fault = faultf("the row has %s, and the file %s; give it one for each, with quotes around any that holds the delimiter",
			render.Count(int64(has), "cell"), render.Count(int64(len(g.heads)), "column"))
	}
	for len(r.cells) < len(g.heads) {
		r.cells = append(r.cells, cell{kind: loose})
	}
	r.cells = r.cells[:len(g.heads)]
	return nil
}
