package sqllogic_test

import (
	"slices"
	"strings"
)

// engineName decides the records marked onlyif and skipif.
const engineName = "mysql"

// record is a statement or a query, with what it must give.
type record struct {
	line     int
	head     []string // such as "query", "II", "rowsort", "label-1"
	sql      string
	expected []string
	answered bool // it has a line of dashes
}

// readRecords returns the records of a file that apply to the engine.
func readRecords(text string) (records []record) {
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	for at := 0; at < len(lines); at++ {
		start := at
		for at < len(lines) && lines[at] != "" {
			at++
		}
		r, applies := readRecord(lines[start:at], start+1)
		if applies && r.head[0] == "halt" {
			break
		}
		if applies && r.head[0] != "hash-threshold" {
			records = append(records, r)
		}
	}
	return records
}

func readRecord(lines []string, first int) (r record, applies bool) {
	for i, line := range lines {
		switch words := strings.Fields(line); {
		case len(words) == 0 || line[0] == '#':
		case words[0] == "onlyif" || words[0] == "skipif":
			if (words[1] == engineName) != (words[0] == "onlyif") {
				return r, false
			}
		default:
			body := lines[i+1:]
			if dashes := slices.Index(body, "----"); dashes >= 0 {
				body, r.expected, r.answered = body[:dashes], body[dashes+1:], true
			}
			r.line, r.head, r.sql = first+i, words, strings.Join(body, "\n")
			return r, true
		}
	}
	return r, false
}
