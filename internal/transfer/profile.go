package transfer

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/spelling"
)

// class is a set of the families of types that hold all the values of a column.
type class uint8

const (
	numbers class = 1 << iota
	dates
	clocks
	booleans
	documents
	anyClass = 1<<iota - 1
)

// profile is what the values of a column need of its type.
type profile struct {
	evidence
	classes class
	values  int
	longest int // in characters

	ifPoint, ifComma extent
	doubtful         example // a number with two readings
	exception        example // the first value of no class
	classified       int     // the values that were tried, and had a class
	hasExponent      bool
	likePhones       int // numbers such as 555 123 456
	hasClock         bool
	places           int // of a second
}

type example struct {
	text string
	line int
}

// triedValues are looked at even in a column of text, to tell whether it is one by exception.
const triedValues = 100

func (p *profile) isTextByException() bool {
	return p.exception.line > 0 && 2*p.classified > min(p.values, triedValues)
}

// extent is the most digits before the point, after it, and in all.
type extent struct{ whole, places, significant int }

func (e *extent) note(number string) {
	whole, fraction, _ := strings.Cut(strings.TrimPrefix(number, "-"), ".")
	significant := len(whole) + len(fraction)
	if whole == "0" {
		significant = len(strings.TrimLeft(fraction, "0"))
	}
	*e = extent{max(e.whole, len(whole)), max(e.places, len(fraction)), max(e.significant, significant)}
}

func (p *profile) note(one cell, line int) {
	p.longest = max(p.longest, utf8.RuneCountInString(one.text))
	text := strings.TrimSpace(one.text)
	if isNullWord(text) || one.kind == failure {
		return
	}
	var fitting class
	switch p.values++; {
	case p.classes == 0 && p.values > triedValues:
		return
	case one.kind == document:
		fitting = documents
	case (p.classes&numbers != 0 || p.values <= triedValues) && one.kind != exact && p.noteNumber(text, one.kind, line):
		fitting = numbers
	case one.kind == loose && (strings.EqualFold(text, "true") || strings.EqualFold(text, "false")):
		fitting = booleans
	default:
		fitting = p.noteMoment(text)
	}
	if p.classes &= fitting; fitting != 0 {
		p.classified++
	} else if p.exception.line == 0 && !code.MatchString(text) {
		p.exception = example{strings.Clone(text), line}
	}
}

// Codes that only look like numbers: 01234, +4912345, 12E3 and 1.
var code = regexp.MustCompile(`^[-(]?0\d|^\+\d{6}|^\d+[eE]\d+$|[.,]$`)

func (p *profile) noteNumber(text string, k kind, line int) bool {
	r := spelling.Readings{Point: text, Comma: text}
	if k != number {
		r = spelling.Number(text)
		if isPlain := r.Point == text && text[0] > '0' && !strings.ContainsAny(text, "eE"); r == (spelling.Readings{}) || !isPlain && code.MatchString(text) {
			return false
		}
		p.evidence.noteNumber(r)
	}
	if r.Differ() && p.doubtful.line == 0 {
		p.doubtful = example{strings.Clone(text), line}
	}
	if strings.Contains(text, " ") && r.Point == r.Comma {
		p.likePhones++
	}
	if strings.ContainsAny(text, "eE") {
		p.hasExponent = true
		return true
	}
	p.ifPoint.note(cmp.Or(r.Point, r.Comma))
	p.ifComma.note(cmp.Or(r.Comma, r.Point))
	return true
}

func (p *profile) noteMoment(text string) class {
	if d, ok := spelling.ReadDate(text); ok && (!d.Dotted || !d.ShortYear || len(text) >= len("01.02.03")) { // 1.2.10 is a version
		p.noteDate(d)
		p.hasClock, p.places = p.hasClock || d.Clock != spelling.Clock{}, max(p.places, d.Places())
		return dates
	}
	if clock, ok := spelling.ReadClock(text); ok {
		p.places = max(p.places, clock.Places())
		return clocks
	}
	return 0
}

const (
	mostPlaces = 6 // of a second
	mostDigits = 65
	mostScale  = 30
)

// declare returns the type of the column, with room for later rows.
func (p *profile) declare(mark spelling.Mark) string {
	e, seconds := p.ifPoint, ""
	if mark == spelling.Comma {
		e = p.ifComma
	}
	if p.places > 0 {
		seconds = fmt.Sprintf("(%d)", p.places)
	}
	switch {
	case p.values == 0 || p.likePhones == p.values || p.places > mostPlaces:
	case p.classes == numbers && e.places == 0 && e.whole <= 18 && !p.hasExponent:
		return "BIGINT"
	case p.classes == numbers && (p.hasExponent || e.places > 9) && e.significant <= 17:
		return "DOUBLE"
	case p.classes == numbers && !p.hasExponent && e.whole+e.places <= mostDigits && e.places <= mostScale:
		return fmt.Sprintf("DECIMAL(%d,%d)", max(18, e.whole+e.places), e.places)
	case p.classes == dates && p.hasClock:
		return "DATETIME" + seconds
	case p.classes == dates:
		return "DATE"
	case p.classes == clocks:
		return "TIME" + seconds
	case p.classes == booleans:
		return "BOOLEAN"
	case p.classes == documents:
		return "JSON"
	}
	if p.longest <= 255 {
		return "VARCHAR(255)"
	}
	return "LONGTEXT"
}
