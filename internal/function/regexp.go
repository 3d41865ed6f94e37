package function

import (
	"regexp"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var regexpFunctions = family{
	"regexp_like":    define(2, 3, givesInt, func(c *call) value.Value { return value.NewBool(c.regexp(2).MatchString(c.text(0))) }),
	"regexp_instr":   define(2, 6, givesInt, regexpPosition),
	"regexp_substr":  define(2, 5, givesString, regexpSubstring),
	"regexp_replace": define(3, 6, givesString, regexpReplace),
}

var matchesNothing = regexp.MustCompile(`$.`)

// regexp compiles the second argument, under the match type in the given one.
func (c *call) regexp(matchType int) *regexp.Regexp {
	caseBlind, flags := c.collation.CaseBlind, ""
	for _, letter := range c.textOr(matchType, "") {
		switch letter {
		case 'c', 'i':
			caseBlind = letter == 'i'
		case 'm':
			flags += "(?m)"
		case 'n':
			flags += "(?s)"
		case 'u': // only a line feed ends a line in any case
		default:
			c.fail(dberr.BadArgument, "%s is no match type; use the letters c, i, m, n and u", c.quoted(matchType))
		}
	}
	if caseBlind {
		flags += "(?i)"
	}
	if source := flags + c.text(1); c.pattern == nil || c.pattern.String() != source {
		pattern, err := regexp.Compile(source)
		if err != nil {
			c.fail(dberr.BadArgument, "%s is no regular expression in the syntax of RE2: %w", c.quoted(1), err)
			return matchesNothing
		}
		c.pattern = pattern
	}
	return c.pattern
}

// searchFrom splits the first argument at the position in the given one.
func (c *call) searchFrom(position int) (skipped, searched string) {
	s, start := c.text(0), c.intOr(position, 1)
	if start < 1 || start > c.length(s)+1 {
		c.fail(dberr.BadArgument, "%s has no position %d; count from 1", c.quoted(0), start)
	}
	skipped = c.head(s, start-1)
	return skipped, s[len(skipped):]
}

// nthMatch finds the occurrence that REGEXP_INSTR and REGEXP_SUBSTR ask for.
func (c *call) nthMatch(matchType int) (start, end int, found bool) {
	skipped, searched := c.searchFrom(2)
	n := max(1, c.intOr(3, 1))
	matches := c.regexp(matchType).FindAllStringIndex(searched, n)
	if len(matches) < n {
		return 0, 0, false
	}
	return len(skipped) + matches[n-1][0], len(skipped) + matches[n-1][1], true
}

func regexpPosition(c *call) value.Value {
	at, end, found := c.nthMatch(5)
	switch side := c.intOr(4, 0); {
	case side != 0 && side != 1:
		return c.fail(dberr.BadArgument, "%d is no return option; write 0 for the start of the match, or 1 for its end", side)
	case !found:
		return integer(0)
	case side == 1:
		at = end
	}
	return integer(1 + c.length(c.text(0)[:at]))
}

func regexpSubstring(c *call) value.Value {
	start, end, found := c.nthMatch(4)
	if !found {
		return null
	}
	return c.string(c.text(0)[start:end])
}

func regexpReplace(c *call) value.Value {
	skipped, searched := c.searchFrom(3)
	pattern, only := c.regexp(5), c.intOr(4, 0)
	template := c.template(2, pattern.NumSubexp())
	references := int64(strings.Count(template, "${"))
	result, copied := []byte(skipped), 0
	for i, match := range pattern.FindAllStringSubmatchIndex(searched, -1) {
		if (only <= 0 || only == i+1) && c.allows(int64(len(result))+references*int64(match[1]-match[0])) {
			result = pattern.ExpandString(append(result, searched[copied:match[0]]...), template, searched, match)
			copied = match[1]
		}
	}
	return c.string(string(result) + searched[copied:])
}

var replacementMark = regexp.MustCompile(`(?s)\\.|\$\d?`)

// template respells a replacement for Go, to which $1a is a group named 1a.
func (c *call) template(i, groups int) string {
	return replacementMark.ReplaceAllStringFunc(c.text(i), func(mark string) string {
		if mark[0] == '\\' {
			return strings.ReplaceAll(mark[1:], "$", "$$")
		}
		if len(mark) == 1 || int(mark[1]-'0') > groups {
			c.fail(dberr.BadArgument, `%s in %s names no group of the pattern; write \$ for a dollar sign`, mark, c.quoted(i))
		}
		return "${" + mark[1:] + "}"
	})
}
