package schema

import (
	"regexp"
	"strings"
)

// An MPE editor keeps text in 72 columns, and a line number in the next eight.
const textColumns, numberColumns = 72, 8

var (
	lineEnds    = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	eightDigits = regexp.MustCompile(`^\d{8}$`)
	lineTag     = regexp.MustCompile(`^ *[A-Za-z]*[\d.]*\d$`)
)

// sourceLines splits a schema into lines without their line numbers.
//
// DBSCHEMA ignores all that follows column 72, but people write longer lines
// for other tools. So only what is plainly a line number goes: eight digits
// that continue no word, or any numbering that most lines have.
func sourceLines(text string) []string {
	text = strings.TrimSuffix(strings.TrimPrefix(text, "\uFEFF"), "\x1A")
	lines := strings.Split(lineEnds.Replace(text), "\n")
	filled, tagged := 0, 0
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			filled++
		}
		if _, tag := cutNumberColumns(line); lineTag.MatchString(tag) {
			tagged++
		}
	}
	numbered := 2*tagged > filled
	for i, line := range lines {
		body, tag := cutNumberColumns(line)
		if numbered && lineTag.MatchString(tag) || eightDigits.MatchString(tag) && !isNameByte(body[len(body)-1]) {
			lines[i] = body
		}
	}
	return lines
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
