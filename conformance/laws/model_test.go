package laws_test

import (
	"math/big"
	"strings"
	"time"
)

// cell is a value of the model: NULL, a number, or text. A date is its seconds.
type cell struct {
	isNull bool
	number *big.Rat
	text   string
	goArg  any // what is passed to the driver
}

var null = cell{isNull: true}

func textCell(s string) cell { return cell{text: s, goArg: s} }

func dateCell(t time.Time) cell { return cell{number: big.NewRat(t.UnixMicro(), 1), goArg: t} }

// truth is SQL's, in the order that makes AND the least and OR the greatest.
type truth int

const (
	no truth = iota
	maybe
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

// collation is how the model reads a column of text.
type collation struct {
	padded, caseBlind, binary bool
	encode                    func(string) string // to the bytes that order it; nil for UTF-8
}

func (c collation) fold(s string) string {
	if c.caseBlind {
		return strings.ToUpper(s)
	}
	return s
}

func (c collation) compare(a, b cell) int {
	if a.number != nil {
		return a.number.Cmp(b.number)
	}
	x, y := c.fold(a.text), c.fold(b.text)
	if c.encode != nil {
		x, y = c.encode(x), c.encode(y)
	}
	if c.padded {
		x, y = x+strings.Repeat(" ", len(y)), y+strings.Repeat(" ", len(x))
	}
	return strings.Compare(x, y)
}

func (c collation) holds(a cell, op string, b cell) truth {
	switch {
	case op == "<=>" && (a.isNull || b.isNull):
		return truthOf(a.isNull && b.isNull)
	case a.isNull || b.isNull:
		return maybe
	}
	order := c.compare(a, b)
	return truthOf(map[string]bool{"=": order == 0, "<=>": order == 0, "<>": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}[op])
}

func (c collation) like(v cell, pattern string) truth {
	if v.isNull {
		return maybe
	}
	split := func(s string) []rune { return []rune(c.fold(s)) }
	if c.binary {
		split = func(s string) (bytes []rune) {
			for _, b := range []byte(s) {
				bytes = append(bytes, rune(b))
			}
			return bytes
		}
	}
	if c.padded {
		v.text = strings.TrimRight(v.text, " ")
	}
	return truthOf(matches(split(v.text), split(pattern)))
}

func matches(text, pattern []rune) bool {
	switch {
	case len(pattern) == 0:
		return len(text) == 0
	case pattern[0] == '%':
		return matches(text, pattern[1:]) || len(text) > 0 && matches(text[1:], pattern)
	case len(text) == 0:
		return false
	case pattern[0] == '\\' && len(pattern) > 1:
		return text[0] == pattern[1] && matches(text[1:], pattern[2:])
	default:
		return (pattern[0] == '_' || pattern[0] == text[0]) && matches(text[1:], pattern[1:])
	}
}
