package transfer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/suggest"
)

func columnNames(set *core.Set) (names []string) {
	for _, c := range set.Layout.Columns {
		names = append(names, c.Name)
	}
	return names
}

func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) && r != '#' })
}

// simplified is the same for "Last Name", LAST-NAME, lastName and last_name.
func simplified(name string) string { return strings.Join(words(name), "") }

// newName returns the name that a new column gets for a header, at a place that counts from 0.
func newName(header string, at int) string {
	name := strings.Join(words(header), "_")
	if name == "" {
		return "column_" + strconv.Itoa(at+1)
	}
	return name
}

// columnNamed returns the one column of the set that a header names, or -1.
func (j *job) columnNamed(header string) int {
	if found := j.set.Layout.Lookup(header); len(found) == 1 {
		return found[0]
	}
	if j.simpleNames == nil {
		j.simpleNames = map[string]int{}
		for i, c := range j.set.Layout.Columns {
			if _, taken := j.simpleNames[simplified(c.Name)]; taken {
				i = -1
			}
			j.simpleNames[simplified(c.Name)] = i
		}
	}
	if found := j.set.Layout.Lookup(newName(header, 0)); len(found) == 1 && simplified(header) != "" {
		return found[0]
	}
	if at, ok := j.simpleNames[simplified(header)]; ok && simplified(header) != "" {
		return at
	}
	return -1
}

func (j *job) ignores(header string, at int) bool {
	return slices.ContainsFunc(j.Ignore, func(name string) bool { return simplified(name) == simplified(newName(header, at)) })
}

// What a column of a file is bound to, if not to a column of the set.
const (
	ignored = -1
	unnamed = -2 // it must stay empty
)

// binding joins the columns of a file to those of the set. It never changes, so both goroutines may read it.
type binding struct {
	names   []string
	targets []int // for each column of the file
	sources []int // for each column of the set, or -1
}

func (j *job) bind(names []string) (*binding, error) {
	b := &binding{names: slices.Clone(names), sources: slices.Repeat([]int{-1}, len(j.set.Layout.Columns))}
	for at, name := range names {
		target := j.columnNamed(name)
		if target < 0 && simplified(name) == "" {
			target = j.columnNamed(newName(name, at))
		}
		switch {
		case j.ignores(name, at):
			target = ignored
		case target < 0 && name == "":
			target = unnamed
		case target < 0:
			return nil, fmt.Errorf("%s has no column %q; leave it out with --ignore, or rename it%s", j.set.Table, name, suggest.Hint(newName(name, at), columnNames(j.set)))
		case b.sources[target] >= 0:
			return nil, fmt.Errorf("both %q and %q name the column %s; rename one, in the file or with --columns", names[b.sources[target]], name, j.set.Layout.Columns[target].Name)
		default:
			b.sources[target] = at
		}
		b.targets = append(b.targets, target)
	}
	return b, nil
}
