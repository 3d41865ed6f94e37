package function

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

var searchFunctions = family{
	"locate":          define(2, 3, givesInt, func(c *call) value.Value { return c.locate(c.text(0), c.text(1), c.intOr(2, 1)) }),
	"instr":           define(2, 2, givesInt, func(c *call) value.Value { return c.locate(c.text(1), c.text(0), 1) }),
	"find_in_set":     define(2, 2, givesInt, findInSet),
	"replace":         define(3, 3, givesString, replace),
	"substring_index": define(3, 3, givesString, substringIndex),
}

// folded returns s as a search sees it, with as many units as before.
func (c *call) folded(s string) string {
	if c.collation.CaseBlind && !c.isBinary() {
		return value.Fold(s)
	}
	return s
}

func (c *call) locate(wanted, s string, start int) value.Value {
	if start < 1 || start > c.length(s)+1 {
		return integer(0)
	}
	before, _, found := strings.Cut(c.folded(c.skip(s, start-1)), c.folded(wanted))
	if !found {
		return integer(0)
	}
	return integer(start + c.length(before))
}

func findInSet(c *call) value.Value {
	if c.text(1) == "" {
		return integer(0)
	}
	return integer(1 + slices.Index(strings.Split(c.folded(c.text(1)), ","), c.folded(c.text(0))))
}

// replace is case-sensitive under every collation, as in MySQL.
func replace(c *call) value.Value {
	s, from, to := c.text(0), c.text(1), c.text(2)
	if from == "" || !c.allows(int64(len(s))+int64(strings.Count(s, from))*int64(len(to)-len(from))) {
		return c.string(s)
	}
	return c.string(strings.ReplaceAll(s, from, to))
}

func substringIndex(c *call) value.Value {
	s, delimiter, count := c.text(0), c.text(1), c.int(2)
	if delimiter == "" {
		return c.string("")
	}
	parts := strings.Split(s, delimiter)
	if count >= 0 {
		parts = parts[:min(count, len(parts))]
	} else {
		parts = parts[max(0, len(parts)+count):]
	}
	return c.string(strings.Join(parts, delimiter))
}
