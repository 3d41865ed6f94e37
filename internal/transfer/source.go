package transfer

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// kind is what a file says of a value beyond its text.
type kind uint8

const (
	absent   kind = iota // the row does not mention it
	null                 // it says NULL
	loose                // text that may spell anything; without any, an empty cell
	exact                // text that the file calls text
	number               // as a program writes it
	document             // a JSON object or array
	stored               // the bytes of an item
	failure              // a spreadsheet's error, such as #DIV/0!
)

type cell struct {
	text string
	kind kind
}

func (c cell) isBlank() bool {
	return c.kind <= null || c.kind <= exact && strings.TrimSpace(c.text) == ""
}

// row is a row of a file. Its cells are valid until the next is read.
type row struct {
	line  int
	cells []cell
	raw   string // what a file of rejects takes
	fault *fault // why it is no row at all
}

// cell returns an absent cell for a column that the row lacks.
func (r *row) cell(at int) cell {
	if at < 0 || at >= len(r.cells) {
		return cell{}
	}
	return r.cells[at]
}

// rows yields rows that are not empty, and then io.EOF.
type rows interface {
	next(*row) error
	progress() (done, total int64)
}

// source is rows whose columns have names.
type source interface {
	rows
	// names may grow as rows are read. One that is "" was left empty.
	names() []string
	// preamble is what a file of rejects starts with.
	preamble() string
}

// fault is what is wrong with one row.
type fault struct {
	column int // from 1; 0 for the whole row
	name   string
	value  string
	reason string
	// ends is set if the fault is not the row's, so that setting it aside is no remedy.
	ends bool
}

func faultf(format string, args ...any) *fault { return &fault{reason: fmt.Sprintf(format, args...)} }

func faultOf(err error) *fault {
	if e, ok := errors.AsType[*dberr.Error](err); ok && e.Condition != 0 {
		return faultf("%s (IMAGE condition %d)", e.Message, int(e.Condition))
	} else if ok {
		return &fault{reason: strings.TrimPrefix(e.Message, "column "+e.Item+": ")}
	}
	return &fault{reason: err.Error()}
}

func (f *fault) ending() *fault {
	f.ends = true
	return f
}

// in places a fault at a column that counts from 0.
func (f *fault) in(column int, name, value string) *fault {
	f.column, f.name, f.value = column+1, name, value
	return f
}
