// Package xlsx streams the cells of a workbook in and out.
//
// The libraries for this hold a sheet in memory or lose the types of its
// cells, and replace control characters in text, so it uses none.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// Workbook is an open file. It holds its shared strings in memory.
type Workbook struct {
	Sheets []Sheet

	archive  *zip.Reader
	strings  []string
	styles   []style
	from1904 bool
}

// Sheet is a sheet of cells.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

// Open reads all of a workbook but its sheets.
func Open(file *io.SectionReader) (_ *Workbook, err error) {
	w := &Workbook{}
	if w.archive, err = zip.NewReader(file, file.Size()); err == nil {
		err = w.read()
	}
	if err != nil {
		return nil, fmt.Errorf("it is no xlsx workbook, or a damaged one (%w); save it as .xlsx, without a password", err)
	}
	return w, nil
}

func (w *Workbook) read() error {
	var book struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var related struct{ Relationship []relationship }
	if err := errors.Join(w.decode("xl/workbook.xml", &book), w.decode("xl/_rels/workbook.xml.rels", &related)); err != nil {
		return err
	}
	w.from1904 = book.Properties.Date1904
	parts := map[string]string{}
	for _, r := range related.Relationship {
		part, isAbsolute := strings.CutPrefix(r.Target, "/")
		if !isAbsolute {
			part = path.Join("xl", part)
		}
		var err error
		switch path.Base(r.Type) {
		case "worksheet":
			parts[r.ID] = part
		case "styles":
			err = w.readStyles(part)
		case "sharedStrings":
			err = w.readStrings(part)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // a cell that needs an absent part says so
			return err
		}
	}
	for _, sheet := range book.Sheets {
		if parts[sheet.ID] != "" {
			w.Sheets = append(w.Sheets, Sheet{sheet.Name, sheet.State != "" && sheet.State != "visible", parts[sheet.ID]})
		}
	}
	return nil
}

// open needs no Close, which frees nothing of a file in an archive.
func (w *Workbook) open(part string) (*xml.Decoder, error) {
	file, err := w.archive.Open(part)
	if err != nil {
		return nil, err
	}
	return xml.NewDecoder(file), nil
}

func (w *Workbook) decode(part string, into any) error {
	d, err := w.open(part)
	if err != nil {
		return err
	}
	return d.Decode(into)
}

func (w *Workbook) readStrings(part string) error {
	d, err := w.open(part)
	for err == nil {
		var token xml.Token
		token, err = d.Token()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			var text string
			text, _, err = content(d)
			w.strings = append(w.strings, unescape(text))
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// content reads to the end of a cell or shared string. It returns the value or text, without any phonetic guide.
func content(d *xml.Decoder) (text string, hasFormula bool, err error) {
	keeps := false
	for depth := 1; depth > 0 && err == nil; {
		var token xml.Token
		switch token, err = d.Token(); token := token.(type) {
		case xml.StartElement:
			if name := token.Name.Local; name == "rPh" || name == "f" {
				hasFormula, err = hasFormula || name == "f", d.Skip()
			} else {
				depth, keeps = depth+1, name == "v" || name == "t"
			}
		case xml.EndElement:
			depth, keeps = depth-1, false
		case xml.CharData:
			if keeps {
				text += string(token)
			}
		}
	}
	return text, hasFormula, err
}
