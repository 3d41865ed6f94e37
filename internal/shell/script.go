package shell

import (
	"errors"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// piece is a statement, an IMAGE schema, or a line that starts with a dot.
type piece struct {
	text  string
	start dberr.Position
}

func (p piece) isCommand() bool { return p.text[0] == '.' }

// script cuts a text of any size into pieces.
type script struct{ *syntax.Splitter }

// newScript leaves bytes that are not UTF-8 alone, since mysqldump writes binary values so.
func newScript(r io.Reader) script {
	return splitScript(transform.NewReader(r, unicode.BOMOverride(encoding.Nop.NewDecoder())))
}

func splitScript(r io.Reader) script { return script{syntax.NewSplitter(r)} }

const schemaStarts = "Bb$<"

// next returns io.EOF after the last piece.
func (s script) next() (p piece, err error) {
	switch ahead := s.Ahead(schemaStarts); {
	case strings.HasPrefix(ahead, "."):
		p.text, p.start, err = s.Line()
	case schema.Detect(ahead):
		return s.schema()
	default:
		p.text, p.start, err = s.Next()
	}
	return p, err
}

// A # that starts a word begins a comment, and stop words stand in quotes.
var schemaEnd = regexp.MustCompile(`(?i)^(?:(?:[^#"]|\S#|"[^"]*")*[\s;>])?END\s*\.`)

// schema takes the lines up to END., behind as many empty ones as keep the places of errors right.
func (s script) schema() (piece, error) {
	var text strings.Builder
	for {
		line, start, err := s.Line()
		if err != nil && !errors.Is(err, io.EOF) {
			return piece{}, err
		}
		if text.Len() == 0 {
			text.WriteString(strings.Repeat("\n", start.Line-1) + strings.Repeat(" ", start.Column-1))
		}
		end := schemaEnd.FindString(line)
		isLast := end != "" && !endsInComment(text.String()+end)
		if text.WriteString(line + "\n"); isLast || errors.Is(err, io.EOF) {
			return piece{text.String(), dberr.Position{Line: 1, Column: 1}}, nil
		}
	}
}

func endsInComment(text string) bool {
	return strings.LastIndex(text, "<<") > strings.LastIndex(text, ">>")
}
