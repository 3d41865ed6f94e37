package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// Kind is the class of a cell.
type Kind uint8

// The kinds. Dates and times come as Text in ISO 8601, and truth values as TRUE and FALSE.
const (
	Empty Kind = iota
	Text
	Number
	Failure // such as #DIV/0!, or a formula that was never computed
)

// Cell is the value of a cell.
type Cell struct {
	Text string
	Kind Kind
}

const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Rows reads a sheet.
type Rows struct {
	Number int // of the last row that was read, from 1

	book    *Workbook
	decoder *xml.Decoder
	size    int64
	cells   []Cell
}

// Rows starts to read a sheet.
func (w *Workbook) Rows(sheet Sheet) (*Rows, error) {
	d, err := w.open(sheet.part)
	r := &Rows{book: w, decoder: d}
	for _, file := range w.archive.File {
		if file.Name == sheet.part {
			r.size = int64(file.UncompressedSize64)
		}
	}
	return r, err
}

// Progress returns the bytes of the sheet that have been read, and all that it has.
func (r *Rows) Progress() (done, total int64) { return r.decoder.InputOffset(), r.size }

// Next returns the cells of the next row, which are valid until the next call, or io.EOF.
func (r *Rows) Next() ([]Cell, error) {
	for r.cells = r.cells[:0]; ; {
		token, err := r.decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			switch token.Name.Local {
			case "c":
				err = r.readCell(token)
			case "row":
				given, _ := strconv.Atoi(attribute(token, "r")) // it may be left out
				r.Number = max(given, r.Number+1)
			}
		case xml.EndElement:
			if token.Name.Local == "row" {
				return r.cells, nil
			}
		}
		if errors.Is(err, io.EOF) {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("the workbook is damaged near row %d: %w", r.Number, err)
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *Rows) readCell(element xml.StartElement) error {
	place, column := attribute(element, "r"), 0
	for i := 0; i < len(place) && 'A' <= place[i] && place[i] <= 'Z' && column <= maxColumns; i++ {
		column = column*26 + int(place[i]-'A') + 1
	}
	if column > maxColumns || column > 0 && column <= len(r.cells) {
		return fmt.Errorf("the cell %q is out of place", place)
	}
	for len(r.cells) < column-1 {
		r.cells = append(r.cells, Cell{})
	}
	text, hasFormula, err := content(r.decoder)
	if err != nil {
		return err
	}
	cell := Cell{unescape(text), Text}
	switch kind := attribute(element, "t"); {
	case kind == "inlineStr" && !hasFormula:
	case text == "" && hasFormula && kind != "str":
		cell = Cell{"a formula without a stored result", Failure}
	case text == "":
		cell = Cell{}
	case kind == "s":
		at, err := strconv.Atoi(text)
		if err != nil || at < 0 || at >= len(r.book.strings) {
			return fmt.Errorf("the text of the cell %q is missing", place)
		}
		if cell.Text = r.book.strings[at]; cell.Text == "" {
			cell = Cell{}
		}
	case kind == "b" && text == "0":
		cell.Text = "FALSE"
	case kind == "b":
		cell.Text = "TRUE"
	case kind == "e":
		cell.Kind = Failure
	case kind == "" || kind == "n":
		var s style
		if at, _ := strconv.Atoi(attribute(element, "s")); 0 <= at && at < len(r.book.styles) {
			s = r.book.styles[at]
		}
		cell = r.book.numberCell(text, s)
	}
	r.cells = append(r.cells, cell)
	return nil
}
