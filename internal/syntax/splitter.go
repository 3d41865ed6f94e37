package syntax

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Splitter reads a script of any size, holding one statement at a time.
type Splitter struct {
	input  *bufio.Reader
	buffer strings.Builder // all that was read since the last statement
	lexer  lexer
	err    error // why there is no more input
}

// NewSplitter returns a Splitter of the script in r.
func NewSplitter(r io.Reader) *Splitter {
	return &Splitter{input: bufio.NewReader(r), lexer: lexer{position: textStart}}
}

// Next returns the next statement without its semicolon, as soon as that has
// arrived, and the position to give ParseAt. It leaves syntax errors to
// ParseAt. After the last statement it returns io.EOF. Every error is final.
func (s *Splitter) Next() (text string, start dberr.Position, err error) {
	for s.err == nil {
		s.buffer.Reset()
		s.lexer = lexer{more: s.read, position: s.lexer.here()}
		found, err := s.lexer.statement(func(token) {})
		if err != nil {
			s.err = err
		}
		// A failed read may have cut the statement before its WHERE clause.
		if found.text != "" && (s.err == nil || errors.Is(s.err, io.EOF)) {
			return found.text, found.start, nil
		}
	}
	return "", dberr.Position{}, s.err
}

// read stops at each semicolon, so nothing is left over when a statement ends.
func (s *Splitter) read() bool {
	if s.err == nil && s.buffer.Len() > MaxStatementSize {
		s.err = statementTooLong(s.lexer.position)
	}
	if s.err != nil {
		return false
	}
	chunk, err := s.input.ReadSlice(';')
	if !errors.Is(err, bufio.ErrBufferFull) {
		s.err = err
	}
	s.buffer.Write(chunk)
	s.lexer.src = s.buffer.String()
	return true
}
