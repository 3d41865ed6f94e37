package syntax

import "unicode/utf8"

// longSymbols has each symbol before those that it starts with.
var longSymbols = []string{"<=>", "<=", "<>", "<<", ">=", ">>", "!=", ":=", "&&", "||", "->>", "->"}

// scan passes one token and returns its kind.
func (l *lexer) scan() tokenKind {
	switch c := l.peek(0); {
	case c == noByte:
		return endToken
	case c == ',' || c == '(' || c == ')':
		l.offset++
		return symbolToken
	case c == '\'' || c == '"':
		return l.scanQuoted(stringToken)
	case c == '`':
		return l.scanQuoted(quotedToken)
	case isDigit(c), c == '.' && isDigit(l.peek(1)) && !l.followsName(l.offset):
		return l.scanNumber()
	case startsName(c):
		return l.scanWord()
	case c == '@':
		return l.scanVariable()
	case l.skip("?"):
		return paramToken
	case c == ':' && startsName(l.peek(1)):
		l.offset++
		l.skipWhile(continuesName)
		return paramToken
	case !l.versioned && l.skip(";"):
		return endToken
	case l.versioned && l.skip("*/"):
		return versionToken
	case l.seesVersioned():
		_, digits := l.version()
		l.offset += len("/*!") + digits
		return versionToken
	case l.sees("/*"):
		l.offset = len(l.src)
		return unclosedToken
	}
	for _, symbol := range longSymbols {
		if l.skip(symbol) {
			return symbolToken
		}
	}
	l.offset++
	return symbolToken
}

func (l *lexer) scanQuoted(kind tokenKind) tokenKind {
	quote := l.peek(0)
	for l.offset++; ; l.offset++ {
		switch c := l.peek(0); {
		case c == noByte:
			return unclosedToken
		case c == quote && l.peek(1) != quote:
			l.offset++
			return kind
		case c == quote, c == '\\' && quote != '`' && l.peek(1) != noByte:
			l.offset++
		}
	}
}

func (l *lexer) scanWord() tokenKind {
	if l.peek(1) == '\'' && !l.followsQualifier() {
		switch l.peek(0) {
		case 'n', 'N':
			l.offset++
			return l.scanQuoted(stringToken)
		case 'x', 'X', 'b', 'B':
			l.offset++
			return l.scanQuoted(bytesToken)
		}
	}
	l.skipWhile(continuesName)
	return wordToken
}

// scanNumber also finds the names that start with a digit, such as 2nd and t.1.
func (l *lexer) scanNumber() tokenKind {
	if isDigit(l.peek(0)) && l.followsQualifier() {
		return l.scanWord()
	}
	if l.skipRadix("0x", isHexDigit) || l.skipRadix("0b", isBit) {
		return bytesToken
	}
	l.skipWhile(isDigit)
	hasPoint := l.skip(".")
	l.skipWhile(isDigit)
	if l.skipExponent() || hasPoint || !startsName(l.peek(0)) {
		return numberToken
	}
	l.skipWhile(continuesName)
	return wordToken
}

func (l *lexer) skipRadix(prefix string, isPart func(int) bool) bool {
	start := l.offset
	if l.skip(prefix) && isPart(l.peek(0)) {
		l.skipWhile(isPart)
		if !startsName(l.peek(0)) {
			return true
		}
	}
	l.offset = start
	return false
}

func (l *lexer) skipExponent() bool {
	if c := l.peek(0); c != 'e' && c != 'E' {
		return false
	}
	digits := 1
	if c := l.peek(1); c == '+' || c == '-' {
		digits++
	}
	if !isDigit(l.peek(digits)) {
		return false
	}
	l.offset += digits
	l.skipWhile(isDigit)
	return true
}

func (l *lexer) scanVariable() tokenKind {
	l.offset++
	kind := userToken
	switch c := l.peek(0); {
	case l.skip("@"):
		kind = systemToken
	case c == '\'' || c == '"' || c == '`':
		return l.scanQuoted(userToken)
	}
	if !startsName(l.peek(0)) {
		return symbolToken
	}
	l.skipWhile(func(c int) bool { return continuesName(c) || c == '.' })
	return kind
}

// followsName reports whether a name ends just before the offset.
func (l *lexer) followsName(offset int) bool {
	return offset > l.base && (continuesName(int(l.src[offset-1])) || l.src[offset-1] == '`')
}

// followsQualifier reports whether a name and a dot end here.
func (l *lexer) followsQualifier() bool {
	return l.offset > l.base && l.src[l.offset-1] == '.' && l.followsName(l.offset-1)
}

func isBit(c int) bool      { return c == '0' || c == '1' }
func isDigit(c int) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c int) bool { return isDigit(c) || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F' }

// startsName admits NUL and all bytes beyond ASCII, which leaves them to checkCharacters.
func startsName(c int) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || c == '_' || c == '$' ||
		c >= utf8.RuneSelf || c == 0
}

// continuesName admits #, which IMAGE names such as STOCK# hold.
func continuesName(c int) bool { return startsName(c) || c == '#' }
