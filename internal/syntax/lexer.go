package syntax

import (
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

const (
	noByte        = -1
	byteOrderMark = "\uFEFF"
	// firstLaterVersion is MySQL 9.0.0. What /*! … */ keeps for it, or for MariaDB 10, is a comment.
	firstLaterVersion = 90000
)

// lexer cuts a script into statements and tokens. It never looks past the
// semicolon that ends a statement, so it can read from a terminal or a pipe.
type lexer struct {
	src    string
	more   func() bool // lengthens src; nil if src is the whole script
	offset int

	position dberr.Position // of src[counted]
	counted  int

	base      int  // where the current statement starts in src
	versioned bool // inside /*! … */
	opener    token
}

// piece is the text of one statement, without the comments around it or its semicolon.
type piece struct {
	text  string // "" if there was no token before the semicolon
	start dberr.Position
	last  bool
}

// statement passes the tokens of the next statement to visit, and an endToken after them.
func (l *lexer) statement(visit func(token)) (piece, error) {
	l.skipBlanks()
	l.base = l.offset
	found := piece{start: l.here()}
	end, empty := l.offset, true
	for count := 0; ; count++ {
		t := l.next()
		switch {
		case t.kind == endToken:
			if !empty {
				found.text = l.src[l.base:end]
			}
			found.last = t.start == t.end
			t.start, t.end = 0, 0
			visit(t)
			return found, nil
		case l.offset-l.base > MaxStatementSize:
			return found, statementTooLong(found.start)
		case count == MaxTokens:
			return found, dberr.At(found.start, dberr.TooLarge,
				"the statement has more than %d words, values and signs; split it into several", MaxTokens)
		}
		visit(t)
		end, empty = l.offset, empty && t.kind == versionToken
	}
}

func (l *lexer) next() token {
	l.skipBlanks()
	if l.versioned && l.peek(0) == noByte {
		l.versioned, l.opener.kind = false, unclosedToken
		return l.opener
	}
	at, start := l.here(), l.offset
	t := token{kind: l.scan(), line: int32(at.Line), column: int32(at.Column)}
	t.start, t.end = int32(start-l.base), int32(l.offset-l.base)
	if t.kind == versionToken {
		l.versioned, l.opener = !l.versioned, t
	}
	return t
}

// peek returns the byte that lies ahead by the given distance, or noByte.
func (l *lexer) peek(ahead int) int {
	for l.offset+ahead >= len(l.src) {
		if l.more == nil || !l.more() {
			return noByte
		}
	}
	return int(l.src[l.offset+ahead])
}

func (l *lexer) sees(text string) bool {
	for i := range len(text) {
		if l.peek(i) != int(text[i]) {
			return false
		}
	}
	return true
}

func (l *lexer) skip(text string) bool {
	found := l.sees(text)
	if found {
		l.offset += len(text)
	}
	return found
}

func (l *lexer) skipWhile(wanted func(int) bool) {
	for wanted(l.peek(0)) {
		l.offset++
	}
}

// here returns the position of the next byte. A line ends with LF, CR LF or CR.
func (l *lexer) here() dberr.Position {
	for ; l.counted < l.offset; l.counted++ {
		switch c := l.src[l.counted]; {
		case c == '\n' && l.counted > 0 && l.src[l.counted-1] == '\r':
		case c == '\n' || c == '\r':
			l.position = dberr.Position{Line: l.position.Line + 1, Column: 1}
		case utf8.RuneStart(c):
			l.position.Column++
		}
	}
	return l.position
}

func (l *lexer) skipBlanks() {
	for {
		switch c := l.peek(0); {
		case c == ' ' || '\t' <= c && c <= '\r':
			l.offset++
		case c == '#', c == '-' && l.peek(1) == '-' && l.peek(2) <= ' ':
			l.skipWhile(func(c int) bool { return c != '\n' && c != '\r' && c != noByte })
		case c == '/' && l.peek(1) == '*' && !l.seesVersioned():
			if !l.skipComment() {
				return
			}
		case c == int(byteOrderMark[0]) && l.sees(byteOrderMark):
			l.here()
			l.offset += len(byteOrderMark)
			l.counted = l.offset
		default:
			return
		}
	}
}

// skipComment passes /* … */. It stays before a comment that never closes.
func (l *lexer) skipComment() bool {
	for i := len("/*"); l.peek(i) != noByte; i++ {
		if l.peek(i) == '*' && l.peek(i+1) == '/' {
			l.offset += i + len("*/")
			return true
		}
	}
	return false
}

// seesVersioned reports whether a comment starts here whose contents are to be run.
func (l *lexer) seesVersioned() bool {
	if l.versioned || !l.sees("/*!") {
		return false
	}
	version, _ := l.version()
	return version < firstLaterVersion
}

// version reads the five or six digits that may follow the /*! ahead.
func (l *lexer) version() (version, digits int) {
	for ; digits < 6 && isDigit(l.peek(len("/*!")+digits)); digits++ {
		version = version*10 + l.peek(len("/*!")+digits) - '0'
	}
	if digits < 5 {
		return 0, 0
	}
	return version, digits
}
