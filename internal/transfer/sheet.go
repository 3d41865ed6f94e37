package transfer

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/xlsx"
)

type sheetRows struct {
	*xlsx.Rows
	spells bool // rows are spelled as CSV, for a file of rejects
}

func (j *job) openSheet() (_ source, err error) {
	if j.workbook == nil {
		if j.workbook, err = xlsx.Open(j.in.reader()); err != nil {
			return nil, err
		}
	}
	sheet, err := j.chooseSheet()
	if err != nil {
		return nil, err
	}
	from, err := j.workbook.Rows(sheet)
	if err != nil {
		return nil, err
	}
	return j.newGrid(sheetRows{from, j.Rejects != ""}, false)
}

// chooseSheet takes the sheet that the option or else the set names, or the only one with cells.
func (j *job) chooseSheet() (xlsx.Sheet, error) {
	var names []string
	var used []xlsx.Sheet
	for _, sheet := range j.workbook.Sheets {
		if strings.EqualFold(sheet.Name, j.Sheet) || j.Sheet == "" && simplified(sheet.Name) == simplified(j.table) {
			return sheet, nil
		}
		from, err := j.workbook.Rows(sheet)
		if err == nil {
			err = sheetRows{Rows: from}.next(&row{})
		}
		if names = append(names, fmt.Sprintf("%q", sheet.Name)); !sheet.Hidden && !errors.Is(err, io.EOF) {
			used = append(used, sheet)
		}
	}
	switch {
	case j.Sheet == "" && len(used) == 1:
		return used[0], nil
	case j.Sheet == "" && len(used) == 0:
		return xlsx.Sheet{}, errors.New("it is empty")
	default:
		return xlsx.Sheet{}, fmt.Errorf("it has the sheets %s; choose one with --sheet", strings.Join(names, ", "))
	}
}

func (s sheetRows) progress() (done, total int64) { return s.Progress() }

func (s sheetRows) next(r *row) error {
	cells, err := s.Next()
	for err == nil && !slices.ContainsFunc(cells, func(c xlsx.Cell) bool { return c.Kind != xlsx.Empty }) {
		cells, err = s.Next()
	}
	*r = row{line: s.Number, cells: r.cells[:0]}
	for i, c := range cells {
		one := cell{c.Text, loose}
		switch {
		case c.Kind == xlsx.Number:
			one.kind = number
		case c.Kind == xlsx.Failure:
			one.kind = failure
		case c.Kind == xlsx.Text && c.Text == "":
			one.kind = exact
		case len(cells) == 1 && c.Text == render.NullMark:
			one.kind = null
		}
		if r.cells = append(r.cells, one); s.spells {
			r.raw += separator(i) + asCSV(one)
		}
	}
	return err
}

func separator(column int) string { return ","[:min(column, 1)] }

func asCSV(c cell) string {
	if c.kind == number || c.kind == null || c.kind == loose && c.text == "" {
		return c.text
	}
	return render.Delimit(c.text, false)
}
