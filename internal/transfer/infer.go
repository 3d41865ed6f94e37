package transfer

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// inferTable reads the whole file, and returns the statement that makes a table for it.
func (j *job) inferTable() (string, error) {
	var profiles []*profile
	of := func(at int) *profile {
		for len(profiles) <= at {
			profiles = append(profiles, &profile{classes: anyClass})
		}
		return profiles[at]
	}
	names, err := j.scan(func(_ []string, line, at int, one cell) { of(at).note(one, line) })
	if err != nil {
		return "", err
	}
	j.evidence = map[int]*evidence{}
	for at, p := range profiles {
		if p.classes != 0 && !j.ignores(names[at], at) {
			j.evidence[at] = &p.evidence
		}
	}
	var taken, lines []string
	for at, header := range names {
		p, name, mark := of(at), newName(header, at), j.Decimal
		if j.ignores(header, at) || header == "" && p.longest == 0 {
			continue
		}
		if slices.Contains(taken, value.Fold(name)) {
			return "", fmt.Errorf("two columns are called %s; rename one, in the file or with --columns", name)
		}
		if mark == 0 && p.classes == numbers && p.doubtful.line > 0 {
			var f *fault
			if mark, f = j.settleMark(at, p.doubtful.text, false); f != nil {
				return "", j.explain(p.doubtful.line, f.in(at, header, p.doubtful.text))
			}
		}
		if p.isTextByException() {
			j.summary = append(j.summary, fmt.Sprintf("%s is text because of %s on line %d; --null names a text that stands for no value",
				name, dberr.Quote(p.exception.text), p.exception.line))
		}
		taken, lines = append(taken, value.Fold(name)), append(lines, "  "+syntax.QuoteName(name)+" "+p.declare(mark))
	}
	if lines == nil {
		return "", fmt.Errorf("it has no columns to make %s of", j.table)
	}
	return fmt.Sprintf("CREATE TABLE %s (\n%s\n)", syntax.QuoteName(j.table), strings.Join(lines, ",\n")), nil
}
