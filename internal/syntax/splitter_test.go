package syntax

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/dbfind/dbfind/internal/check"
)

// split returns each statement after its position, and the error that ended the script.
func split(r io.Reader) (statements []string, err error) {
	for s := NewSplitter(r); ; {
		text, start, err := s.Next()
		if err != nil {
			return statements, err
		}
		statements = append(statements, fmt.Sprintf("%d:%d %s", start.Line, start.Column, text))
	}
}

func TestSplitter(t *testing.T) {
	for script, want := range map[string][]string{
		"":                                  nil,
		" ;; -- a;\n/* ; */ /*!*/;":         nil,
		"a;b":                               {"1:1 a", "1:3 b"},
		"\uFEFFa;\r\n  é ; c;\r\n":          {"1:1 a", "2:3 é", "2:7 c"},
		"-- old Mac\ra;\rb":                 {"2:1 a", "3:1 b"},
		`a ';\';'';' ";" ` + "`;\\`;b":      {`1:1 a ';\';'';' ";" ` + "`;\\`", "1:22 b"},
		"t#1; a #;\n b; 5--1; c":            {"1:1 t#1", "1:6 a #;\n b", "2:5 5--1", "2:11 c"},
		"/*!50003 a; b */ ; /*M!999999; */": {"1:1 /*!50003 a; b */"},
		"a; 'b; c":                          {"1:1 a", "1:4 'b; c"},
		"a /* b; c":                         {"1:1 a /* b; c"},
	} {
		for _, r := range []io.Reader{strings.NewReader(script), iotest.OneByteReader(strings.NewReader(script))} {
			got, err := split(r)
			check.Equal(t, err, io.EOF)
			check.Slice(t, got, want)
		}
	}
}

func TestSplitterDoesNotWaitForMoreThanTheSemicolon(t *testing.T) {
	r, w := io.Pipe()
	s := NewSplitter(r)
	for _, statement := range []string{"SELECT 1", "SELECT ';'", "a <", "a -", "@", "1e"} {
		go func() { check.Must(io.WriteString(w, statement+";")) }()
		text, _, err := s.Next()
		check.NoError(t, err)
		check.Equal(t, text, statement)
	}
}

func TestSplitterWithholdsAStatementThatAReadErrorCut(t *testing.T) {
	broken := errors.New("broken")
	got, err := split(io.MultiReader(strings.NewReader("a; DELETE FROM t"), iotest.ErrReader(broken)))
	check.Equal(t, err, broken)
	check.Slice(t, got, []string{"1:1 a"})
}

func TestSplitterReadsEachByteOnce(t *testing.T) {
	statement := "DO '" + strings.Repeat(";", 1<<20) + "'" // a million reads for one token
	got, _ := split(strings.NewReader(statement))
	check.Slice(t, got, []string{"1:1 " + statement})
}

type endless byte

func (b endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

func TestSplitterGivesUpOnAnEndlessQuote(t *testing.T) {
	_, err := split(io.MultiReader(strings.NewReader("a;\n'"), endless('x')))
	check.ErrorContains(t, err, "line 2, column 1: the statement is longer than 64 MB")
}
