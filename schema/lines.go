package schema

import (
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// An MPE editor keeps text in 72 columns, and a line number in the next eight.
const textColumns, numberColumns = 72, 8

var (
	lineEnds    = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	eightDigits = regexp.MustCompile(`^\d{8}$`)
	lineTag     = regexp.MustCompile(`^ *[A-Za-z]*[\d.]*\d$`)
)

// decode removes what Windows adds: a byte-order mark, the UTF-16 that it may
// announce, and an end-of-file character. Other bytes stay as they are.
func decode(text string) string {
	if strings.HasPrefix(text, "\xFF\xFE") || strings.HasPrefix(text, "\xFE\xFF") {
		// The decoder replaces what is malformed, and so never fails.
		text, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().String(text)
	}
	return strings.TrimSuffix(strings.TrimPrefix(text, "\uFEFF"), "\x1A")
}

func splitLines(text string) []string { return strings.Split(lineEnds.Replace(text), "\n") }

// sourceLines splits a schema into lines without their line numbers.
//
// DBSCHEMA ignores all that follows column 72, but people write longer lines
// for other tools. So only what is plainly a line number goes: eight digits
// that continue no word, or any numbering that most lines have.
func sourceLines(text string) []string {
	lines := splitLines(text)
	isNumber := numbering(lines)
	for i, line := range lines {
		body, tag := cutNumberColumns(line)
		if isNumber(tag) || eightDigits.MatchString(tag) && !isNameByte(body[len(body)-1]) {
			lines[i] = body
		}
	}
	return lines
}

// numbering returns the strictest test for a line number that most lines pass.
func numbering(lines []string) func(tag string) bool {
	fillsItsColumns := func(tag string) bool { return len(tag) == numberColumns && lineTag.MatchString(tag) }
	for _, isNumber := range []func(string) bool{fillsItsColumns, lineTag.MatchString} {
		majority := 0
		for _, line := range lines {
			if _, tag := cutNumberColumns(line); isNumber(tag) {
				majority++
			} else if strings.TrimSpace(line) != "" {
				majority--
			}
		}
		if majority > 0 {
			return isNumber
		}
	}
	return func(string) bool { return false }
}

// cutNumberColumns splits a line that ends between columns 73 and 80. A tab
// may have been counted as one column or up to its stop, and a character as
// one column or as its bytes.
func cutNumberColumns(line string) (body, tag string) {
	line = strings.TrimRight(line, " \t")
	var cuts []int
	characters, columns := 0, 0
	for at, r := range line {
		if characters == textColumns || columns == textColumns || at == textColumns {
			cuts = append(cuts, at)
		}
		characters++
		if columns++; r == '\t' {
			columns += (8 - columns%8) % 8
		}
	}
	for _, at := range cuts {
		if len(line)-at <= numberColumns {
			return line[:at], line[at:]
		}
	}
	return line, ""
}
