package transfer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/render"
)

// dialect is how a CSV or TSV file is written.
type dialect struct {
	delimiter byte
	padded    bool // blanks around a cell are not part of it
	quotesAll bool // so "" is an empty cell, and not empty text
	unguards  bool
}

// csvRows is our own because encoding/csv hides whether a cell was quoted, which tells NULL from empty text.
type csvRows struct {
	*textReader
	dialect
	row      *row
	unclosed bool
	quoted   int // cells of the last row
}

func (c *csvRows) next(r *row) (err error) {
	for c.row = r; ; {
		if r.raw, r.line, err = c.take(c.split); err != nil {
			return err
		}
		if c.unclosed {
			return fmt.Errorf(`line %d, column %d: a quote opens and never closes; close it, or write it as "" inside quotes`, r.line, len(r.cells)+1)
		}
		if r.fault != nil || slices.ContainsFunc(r.cells, c.isFilled) {
			return nil
		}
	}
}

func (c *csvRows) isFilled(one cell) bool { return one.kind != loose || !one.isBlank() }

// split cuts the row at the start of a text into cells, and returns its length.
func (c *csvRows) split(text string) int {
	r := c.row
	r.cells, r.fault, c.unclosed, c.quoted = r.cells[:0], nil, false, 0
	for at := 0; ; at++ {
		start := at
		for at < len(text) && text[at] == ' ' && c.delimiter != ' ' {
			at++
		}
		var one cell
		if at < len(text) && text[at] == '"' {
			if one, at = c.quotedCell(text, at); c.unclosed {
				return -1
			}
		} else {
			at = c.cellEnd(text, at)
			one = c.bareCell(text[start:at])
		}
		if c.unguards && one.text != "" && one.text[0] == '\'' && render.IsGuarded(one.text) {
			one.text = one.text[1:]
		}
		if r.cells = append(r.cells, one); at == len(text) || text[at] != c.delimiter {
			return afterLineEnd(text, at)
		}
	}
}

func (c *csvRows) cellEnd(text string, at int) int {
	for ; at < len(text); at++ {
		if b := text[at]; b == c.delimiter || b == '\n' || b == '\r' {
			break
		}
	}
	return at
}

func (c *csvRows) bareCell(text string) cell {
	if c.padded {
		text = strings.TrimSpace(text)
	}
	if text == render.NullMark {
		return cell{kind: null}
	}
	return cell{text, loose}
}

func (c *csvRows) quotedCell(text string, open int) (_ cell, end int) {
	closing, doubled := open+1, false
	for {
		next := strings.IndexByte(text[closing:], '"')
		if c.unclosed = next < 0; c.unclosed {
			return cell{}, 0
		}
		if closing += next; !strings.HasPrefix(text[closing:], `""`) {
			break
		}
		closing, doubled = closing+2, true
	}
	inside, end := text[open+1:closing], c.cellEnd(text, closing+1)
	if doubled {
		inside = strings.ReplaceAll(inside, `""`, `"`)
	}
	if c.quoted++; strings.Trim(text[closing+1:end], " ") != "" && c.row.fault == nil {
		c.row.fault = faultf(`text follows the closing quote; put the whole cell in quotes, and write each quote in it as ""`).in(len(c.row.cells), "", text[open:end])
	}
	if !c.quotesAll && strings.TrimSpace(inside) == "" {
		return cell{inside, exact}, end
	}
	return cell{inside, loose}, end
}
