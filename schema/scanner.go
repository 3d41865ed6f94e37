package schema

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

// scanner reads a schema word by word. After its first error it acts as if
// the text had ended, so that the parser needs no check at each step.
type scanner struct {
	lines    []string
	line, at int
	err      error
	native   bool // the dialect is Eloquence's
}

const blanks = " \t\f\u00a0"

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool {
	return isLetter(c) || isDigit(c) || strings.IndexByte("+-*/?'#%&@_", c) >= 0
}

// rest skips blanks, comments and $ commands, and returns the rest of the line
// with the next word, or "" at the end.
func (s *scanner) rest() string {
	for s.err == nil && s.line < len(s.lines) {
		line := s.lines[s.line]
		rest := strings.TrimLeft(line[s.at:], blanks)
		startsLine := s.at == 0
		s.at = len(line) - len(rest)
		switch {
		case strings.HasPrefix(rest, "<<"):
			s.skipComment()
		case startsLine && strings.HasPrefix(rest, "$"):
			s.skipCommand()
		case rest == "" || rest[0] == '#':
			s.line, s.at = s.line+1, 0
		default:
			return rest
		}
	}
	return ""
}

func (s *scanner) skipComment() {
	start := s.here()
	if s.native && !strings.Contains(s.lines[s.line][s.at:], ">>") {
		s.at = len(s.lines[s.line])
		return
	}
	for s.at += len("<<"); s.line < len(s.lines); s.line, s.at = s.line+1, 0 {
		if end := strings.Index(s.lines[s.line][s.at:], ">>"); end >= 0 {
			s.at += end + len(">>")
			return
		}
	}
	s.fail(start, "this comment never ends; close it with >>")
}

// skipCommand passes over $CONTROL, $PAGE and $TITLE, which shape the listing
// and the files of an HP 3000, and mean nothing here.
func (s *scanner) skipCommand() {
	command := strings.TrimLeft(s.lines[s.line][s.at+1:], " \t")
	switch name := strings.ToUpper(leading(command, isLetter)); name {
	case "CONTROL", "PAGE", "TITLE":
	default:
		s.fail(s.here(), "unknown command $%s; the commands are $CONTROL, $PAGE and $TITLE", name)
	}
	for s.line+1 < len(s.lines) && strings.HasSuffix(strings.TrimSpace(s.lines[s.line]), "&") &&
		strings.HasPrefix(strings.TrimSpace(s.lines[s.line+1]), "$") {
		s.line++
	}
	if comment := commandComment.FindStringIndex(s.lines[s.line]); comment != nil {
		s.at = comment[1] - len("<<")
		return
	}
	s.line, s.at = s.line+1, 0
}

// A comment may end a command and run on over further lines; a title in quotes holds none.
var commandComment = regexp.MustCompile(`^(?:"[^"]*"|[^"])*?<<`)

func leading(s string, belongs func(byte) bool) string {
	n := 0
	for n < len(s) && belongs(s[n]) {
		n++
	}
	return s[:n]
}

func (s *scanner) here() dberr.Position {
	if s.line >= len(s.lines) {
		return dberr.Position{Line: len(s.lines), Column: utf8.RuneCountInString(s.lines[len(s.lines)-1]) + 1}
	}
	return dberr.Position{Line: s.line + 1, Column: utf8.RuneCountInString(s.lines[s.line][:s.at]) + 1}
}

// position returns the place of the next word.
func (s *scanner) position() dberr.Position {
	s.rest()
	return s.here()
}

func (s *scanner) fail(p dberr.Position, format string, args ...any) {
	if s.err == nil {
		s.err = dberr.At(p, dberr.Syntax, format, args...)
	}
}

// expected fails at the next word.
func (s *scanner) expected(what string) {
	found := "the end of the schema"
	if rest := s.rest(); rest != "" {
		_, size := utf8.DecodeRuneInString(rest)
		found = dberr.Quote(rest[:max(size, len(leading(rest, isNameByte)))])
	}
	s.fail(s.here(), "found %s; write %s here", found, what)
}

// take consumes the bytes that belong, and returns them in upper case.
func (s *scanner) take(belongs func(byte) bool) string {
	word := leading(s.rest(), belongs)
	s.at += len(word)
	return strings.ToUpper(word)
}

// takeUpTo consumes all before a mark or the end of the line, and returns it without its comments.
func (s *scanner) takeUpTo(mark string) (text string) {
	for s.err == nil {
		before, _, _ := strings.Cut(s.lines[s.line][s.at:], mark)
		before, _, commented := strings.Cut(before, "<<")
		text, s.at = text+before, s.at+len(before)
		if !commented {
			break
		}
		s.skipComment()
	}
	return text
}

func (s *scanner) sees(mark string) bool { return strings.HasPrefix(s.rest(), mark) }

func (s *scanner) seesNumber() bool { return leading(s.rest(), isDigit) != "" }

func (s *scanner) accept(mark string) bool {
	if !s.sees(mark) {
		return false
	}
	s.at += len(mark)
	return true
}

func (s *scanner) expect(mark string) {
	if !s.accept(mark) {
		s.expected(strconv.Quote(mark))
	}
}

// keyword consumes a word that is the keyword, cut to no fewer than the given
// letters, together with the mark that must follow it.
func (s *scanner) keyword(keyword string, fewest int, mark string) bool {
	s.rest()
	before := *s
	if word := s.take(isLetter); len(word) >= fewest && strings.HasPrefix(keyword, word) && s.accept(mark) {
		return true
	}
	s.line, s.at = before.line, before.at
	return false
}

// seesKeyword is keyword without consuming.
func (s *scanner) seesKeyword(keyword string, fewest int, mark string) bool {
	ahead := *s
	return ahead.keyword(keyword, fewest, mark)
}

const maxNameLength = 16

func (s *scanner) name(what string) string {
	start := s.position()
	if leading(s.rest(), isLetter) == "" {
		s.expected(what + ", which starts with a letter,")
	}
	name := s.take(isNameByte)
	if len(name) > maxNameLength {
		s.fail(start, "the name %s has %d characters; shorten it to %d", name, len(name), maxNameLength)
	}
	return name
}

func (s *scanner) number(what string, lowest, highest int64) int64 {
	start := s.position()
	if !s.seesNumber() {
		s.expected(what)
	}
	digits := s.take(isDigit)
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || n < lowest || n > highest {
		s.fail(start, "%s cannot be %s; write a number from %d to %d", what, digits, lowest, highest)
		return lowest
	}
	return n
}
