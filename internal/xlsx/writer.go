package xlsx

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/value"
)

const (
	maxCellText  = 32767
	maxSheetName = 31
	exactDigits  = 15
)

// Writer writes a workbook of one sheet. Text is never a formula, and what a cell's number would round is text.
type Writer struct {
	archive *zip.Writer
	sheet   io.Writer
	columns []render.Column
	rows    int
	line    []byte
	err     error
}

// NewWriter starts a sheet with the names of its columns.
func NewWriter(out io.Writer, sheet string, columns []render.Column) *Writer {
	w := &Writer{archive: zip.NewWriter(out), columns: columns}
	for _, part := range fixedParts {
		w.start(part[0], part[1])
	}
	w.start("xl/workbook.xml", fmt.Sprintf(workbookPart, appendEscaped(nil, sheetName(sheet))))
	w.start("xl/worksheets/sheet1.xml", fmt.Sprintf(sheetStart, len(columns)))
	w.startRow()
	for i, c := range columns {
		w.text(i, c.Name, headerStyle)
	}
	w.endRow()
	return w
}

func sheetName(name string) string {
	letters := []rune(name)
	for i, r := range letters {
		if strings.ContainsRune(`:\/?*[]'`, r) || !unicode.IsPrint(r) || r > 0xFFFF {
			letters[i] = '_'
		}
	}
	return string(letters[:min(len(letters), maxSheetName)])
}

func (w *Writer) start(part, text string) {
	if w.err == nil {
		w.sheet, w.err = w.archive.Create(part)
	}
	w.write([]byte(declaration + text))
}

func (w *Writer) write(text []byte) {
	if w.err == nil {
		_, w.err = w.sheet.Write(text)
	}
}

func (w *Writer) startRow() {
	if w.rows++; w.rows > maxRows {
		w.err = fmt.Errorf("a sheet holds %d rows below its header; export fewer, or use CSV", maxRows-1)
	}
	w.line = fmt.Appendf(w.line[:0], `<row r="%d">`, w.rows)
}

func (w *Writer) endRow() { w.write(append(w.line, "</row>\n"...)) }

// Row writes a row.
func (w *Writer) Row(row []value.Value) error {
	w.startRow()
	switch first := row[0]; {
	case slices.ContainsFunc(row[1:], func(v value.Value) bool { return !v.IsNull() }):
	case first.IsNull():
		w.text(0, render.NullMark, textStyle)
	case first == value.NewText(render.NullMark):
		w.err = fmt.Errorf(`row %d holds only the text \N, which stands for a row of NULLs in a workbook; use CSV`, w.rows-1)
	}
	for i, v := range row {
		text := w.columns[i].Text(v)
		switch serial, style, isMoment := serialOf(v); {
		case v.IsNull():
		case isMoment:
			w.number(i, strconv.FormatFloat(serial, 'f', -1, 64), style)
		case isExactInCell(v):
			w.number(i, text, generalStyle)
		default:
			w.text(i, text, textStyle)
		}
	}
	w.endRow()
	return w.err
}

func isExactInCell(v value.Value) bool {
	if v.Kind() == value.Float {
		return !math.IsInf(v.Float(), 0)
	}
	_, digits := v.Digits()
	return v.Kind().IsNumber() && len(digits) <= exactDigits
}

func serialOf(v value.Value) (serial float64, style int, ok bool) {
	if !v.Kind().IsTemporal() || v.Time().Nanosecond()%int(time.Millisecond) != 0 {
		return 0, 0, false
	}
	t, midnight := v.Time(), v.Time().Truncate(day)
	fraction, days := float64(t.Sub(midnight))/float64(day), (midnight.Unix()-dayZero.Unix())/int64(day.Seconds())
	switch v.Kind() {
	case value.Time:
		return fraction, timeStyle, true
	case value.Date:
		return float64(days), dateStyle, days >= firstRegularDay
	default:
		return float64(days) + fraction, dateTimeStyle, days >= firstRegularDay
	}
}

func (w *Writer) number(column int, digits string, style int) {
	w.line = fmt.Appendf(w.line, `<c r="%s%d" s="%d"><v>%s</v></c>`, ColumnName(column), w.rows, style, digits)
}

func (w *Writer) text(column int, text string, style int) {
	if len(text) > maxCellText && len(utf16.Encode([]rune(text))) > maxCellText {
		w.err = fmt.Errorf("row %d, column %s: a cell holds %d characters; use CSV or JSON Lines", w.rows-1, w.columns[column].Name, maxCellText)
	}
	w.line = fmt.Appendf(w.line, `<c r="%s%d" s="%d" t="inlineStr"><is><t xml:space="preserve">`, ColumnName(column), w.rows, style)
	w.line = append(appendEscaped(w.line, text), "</t></is></c>"...)
}

// ColumnName returns the letters of a column, which counts from 0.
func ColumnName(column int) string {
	letter := string(rune('A' + column%26))
	if column < 26 {
		return letter
	}
	return ColumnName(column/26-1) + letter
}

// Close ends the workbook.
func (w *Writer) Close() error {
	w.write([]byte(sheetEnd))
	return cmp.Or(w.err, w.archive.Close())
}
