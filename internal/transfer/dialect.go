package transfer

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/render"
)

// Excel takes the delimiter from such a first line.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?(?:\r\n|\r|\n)`)

func (j *job) openCSV() (source, error) {
	text, err := newTextReader(j.in, j.encoding)
	if err != nil {
		return nil, err
	}
	candidates := []byte(",;\t|")
	if j.format == TSV {
		candidates = []byte("\t,;|")
	}
	if m := separatorLine.FindStringSubmatch(text.text); m != nil {
		candidates, text.text, text.line = []byte(m[1]), text.text[len(m[0]):], 2
	}
	if j.Delimiter != 0 {
		candidates = []byte{j.Delimiter}
	}
	d := j.chooseDialect(*text, candidates)
	j.delimiter = d.delimiter
	return j.newGrid(&csvRows{textReader: text, dialect: d}, true)
}

// chooseDialect takes the delimiter under which the header names most columns, and most rows are as wide as it.
func (j *job) chooseDialect(start textReader, candidates []byte) (best dialect) {
	start.eof = true
	var bestScore []int
	for _, delimiter := range candidates {
		d, text := dialect{delimiter: delimiter, unguards: !j.Raw}, start
		sample, _ := readSample(&csvRows{textReader: &text, dialect: d}) // the chunk may end inside quotes
		score := []int{-1}
		if at := j.findHeader(sample); at < len(sample) {
			header := sample[max(at, 0)]
			agreeing := len(slices.DeleteFunc(slices.Clone(sample), func(r row) bool { return r.fault != nil || len(r.cells) != len(header.cells) }))
			if score = []int{j.matches(header), 0, agreeing, len(header.cells)}; score[0] == 0 && len(header.cells) > 1 {
				score[1] = 1
			}
			if at >= 0 {
				d.learnFrom(header)
			}
		}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = d, score
		}
	}
	return best
}

// learnFrom takes blanks and quotes that no name needs as the habit of the whole file.
func (d *dialect) learnFrom(header row) {
	again := csvRows{dialect: *d, row: &row{}}
	again.split(header.raw)
	needsQuotes := func(c cell) bool { return strings.ContainsAny(c.text, "\",;|\t\r\n") || c.text == render.NullMark }
	d.quotesAll = again.quoted == len(header.cells) && slices.ContainsFunc(header.cells, func(c cell) bool { return !needsQuotes(c) })
	padded := len(slices.DeleteFunc(slices.Clone(header.cells), func(c cell) bool { return c.text == strings.TrimSpace(c.text) }))
	d.padded = padded > 0 && padded >= len(header.cells)/2
}
