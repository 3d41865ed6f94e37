package syntax

import (
	"bufio"
	"bytes"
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
	for s.hasMore() {
		s.forget()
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

// Ahead passes blanks, comments and empty statements. It returns what follows
// as far as that has arrived, up to a semicolon, or "" if nothing does. If it
// starts with one of the bytes of waitFor, it waits for the semicolon.
func (s *Splitter) Ahead(waitFor string) string {
	s.forget()
	l := &s.lexer
	for l.skipBlanks(); l.skip(";"); {
		l.skipBlanks()
	}
	if c := l.peek(0); c != noByte && strings.IndexByte(waitFor, byte(c)) >= 0 {
		for !strings.HasSuffix(l.src, ";") && s.read() {
		}
	}
	return l.src[l.offset:]
}

// Line takes the rest of the line, for a script that holds more than SQL. After the last it returns io.EOF.
func (s *Splitter) Line() (text string, start dberr.Position, err error) {
	s.forget()
	l := &s.lexer
	start = l.here()
	l.skipWhile(func(c int) bool { return c != '\n' && c != '\r' && c != noByte })
	text = l.src[:l.offset]
	if ended := l.skip("\r\n") || l.skip("\n") || l.skip("\r"); !ended && (text == "" || !errors.Is(s.err, io.EOF)) {
		return "", start, s.err
	}
	return text, start, nil
}

func (s *Splitter) hasMore() bool {
	return s.err == nil || errors.Is(s.err, io.EOF) && s.lexer.offset < len(s.lexer.src)
}

// forget drops the text that has been taken.
func (s *Splitter) forget() {
	position, rest := s.lexer.here(), s.lexer.src[s.lexer.offset:]
	s.buffer.Reset()
	s.buffer.WriteString(rest)
	s.lexer = lexer{src: rest, more: s.read, position: position}
}

// read takes what has arrived, up to a semicolon, so that it never waits for more than a statement.
func (s *Splitter) read() bool {
	if s.err == nil && s.buffer.Len() > MaxStatementSize {
		s.err = statementTooLong(s.lexer.position)
	}
	if s.err == nil {
		_, s.err = s.input.Peek(1)
	}
	if s.err != nil {
		return false
	}
	chunk, _ := s.input.Peek(s.input.Buffered()) // what is buffered cannot fail
	if end := bytes.IndexByte(chunk, ';'); end >= 0 {
		chunk = chunk[:end+1]
	}
	s.buffer.Write(chunk)
	_, _ = s.input.Discard(len(chunk))
	s.lexer.src = s.buffer.String()
	return true
}
