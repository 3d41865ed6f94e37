package function

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
)

var textFunctions = family{
	"length":           define(1, 1, givesInt, byteLength),
	"octet_length":     define(1, 1, givesInt, byteLength),
	"bit_length":       define(1, 1, givesInt, func(c *call) value.Value { return integer(8 * len(c.text(0))) }),
	"char_length":      define(1, 1, givesInt, characterLength),
	"character_length": define(1, 1, givesInt, characterLength),

	"concat":    define(1, Any, givesString, func(c *call) value.Value { return c.joined(c.args, "") }),
	"concat_ws": define(2, Any, givesString, concatWithSeparator).seeingNull(),
	"repeat":    define(2, 2, givesString, func(c *call) value.Value { return c.string(c.repeated(c.text(0), c.int(1))) }),
	"space":     define(1, 1, givesText, func(c *call) value.Value { return value.NewText(c.repeated(" ", c.int(0))) }),
	"lpad":      define(3, 3, givesString, pad(func(s, padding string) string { return padding + s })),
	"rpad":      define(3, 3, givesString, pad(func(s, padding string) string { return s + padding })),

	"upper":   define(1, 1, givesString, changeCase(unicode.ToUpper)),
	"ucase":   define(1, 1, givesString, changeCase(unicode.ToUpper)),
	"lower":   define(1, 1, givesString, changeCase(unicode.ToLower)),
	"lcase":   define(1, 1, givesString, changeCase(unicode.ToLower)),
	"reverse": define(1, 1, givesString, reverse),

	"left":      define(2, 2, givesString, func(c *call) value.Value { return c.string(c.head(c.text(0), c.int(1))) }),
	"right":     define(2, 2, givesString, right),
	"substring": define(2, 3, givesString, substring),
	"substr":    define(2, 3, givesString, substring),
	"mid":       define(2, 3, givesString, substring),
	"insert":    define(4, 4, givesString, insert),
	"trim":      define(1, 2, givesString, trim(strings.CutPrefix, strings.CutSuffix)),
	"ltrim":     define(1, 2, givesString, trim(strings.CutPrefix)),
	"rtrim":     define(1, 2, givesString, trim(strings.CutSuffix)),
}

// A unit is a character of text, or a byte of bytes.
func (c *call) unit() wildcard.Unit { return wildcard.Unit(!c.isBinary()) }

// length counts the units of s.
func (c *call) length(s string) int {
	if c.isBinary() {
		return len(s)
	}
	return utf8.RuneCountInString(s)
}

// head returns the first n units of s.
func (c *call) head(s string, n int) string {
	unit, end := c.unit(), 0
	for ; n > 0 && end < len(s); n-- {
		end += unit.Size(s[end:])
	}
	return s[:end]
}

// skip returns s without its first n units.
func (c *call) skip(s string, n int) string { return s[len(c.head(s, n)):] }

func byteLength(c *call) value.Value { return integer(len(c.text(0))) }

func characterLength(c *call) value.Value { return integer(c.length(c.text(0))) }

func (c *call) joined(parts []value.Value, separator string) value.Value {
	var b strings.Builder
	between := ""
	for _, part := range parts {
		if text := part.String(); !part.IsNull() && c.allows(int64(b.Len()+len(between)+len(text))) {
			b.WriteString(between)
			b.WriteString(text)
			between = separator
		}
	}
	return c.string(b.String())
}

func concatWithSeparator(c *call) value.Value {
	if c.args[0].IsNull() {
		return null
	}
	return c.joined(c.args[1:], c.text(0))
}

func (c *call) repeated(s string, times int) string {
	if times <= 0 || !c.allows(int64(len(s))*int64(times)) {
		return ""
	}
	return strings.Repeat(s, times)
}

func pad(attach func(s, padding string) string) body {
	return func(c *call) value.Value {
		s, width, filler := c.text(0), c.int(1), c.text(2)
		missing := width - c.length(s)
		switch {
		case width < 0:
			return null
		case missing <= 0:
			return c.string(c.head(s, width))
		case filler == "":
			return c.string("")
		}
		each := c.length(filler)
		padded := attach(s, c.repeated(filler, missing/each)+c.head(filler, missing%each))
		c.allows(int64(len(padded)))
		return c.string(padded)
	}
}

// changeCase leaves alone bytes, and any bytes of a text that are not UTF-8.
func changeCase(change func(rune) rune) body {
	return func(c *call) value.Value {
		if c.isBinary() {
			return c.args[0]
		}
		return value.NewText(value.MapCharacters(c.text(0), change))
	}
}

func reverse(c *call) value.Value {
	s, unit := c.text(0), c.unit()
	reversed := make([]byte, len(s))
	for s != "" {
		size := unit.Size(s)
		copy(reversed[len(s)-size:], s[:size])
		s = s[size:]
	}
	return c.string(string(reversed))
}

func right(c *call) value.Value {
	s := c.text(0)
	return c.string(c.skip(s, c.length(s)-max(0, c.int(1))))
}

func substring(c *call) value.Value {
	s, start := c.text(0), c.int(1)
	count := c.intOr(2, len(s))
	if start < 0 {
		start += c.length(s) + 1
	}
	if start <= 0 {
		return c.string("")
	}
	return c.string(c.head(c.skip(s, start-1), count))
}

func insert(c *call) value.Value {
	s, start, count := c.text(0), c.int(1), c.int(2)
	if start < 1 || start > c.length(s) {
		return c.string(s)
	}
	if count < 0 {
		count = len(s)
	}
	before := c.head(s, start-1)
	return c.string(before + c.text(3) + c.skip(s[len(before):], count))
}

func trim(ends ...func(s, affix string) (rest string, found bool)) body {
	return func(c *call) value.Value {
		s, affix := c.text(0), c.textOr(1, " ")
		for _, cut := range ends {
			for found := affix != ""; found; {
				s, found = cut(s, affix)
			}
		}
		return c.string(s)
	}
}
