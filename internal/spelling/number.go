// Package spelling reads numbers and dates as people and spreadsheets write them.
// Where a text has several readings, it gives them all, and leaves the choice to its caller.
package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Mark is the character before the decimal places.
type Mark byte

// The marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Readings holds a number as a program writes it, under each decimal mark. One that the text rules out is "".
type Readings struct{ Point, Comma string }

// Under returns the reading under a mark.
func (r Readings) Under(mark Mark) string {
	if mark == Comma {
		return r.Comma
	}
	return r.Point
}

// Differ reports whether the mark decides the value, as it does for 1.234.
func (r Readings) Differ() bool { return r.Point != "" && r.Comma != "" && r.Point != r.Comma }

// Number reads a number with thousands separators, and with a minus before it, a minus after it or parentheses around it.
func Number(text string) Readings {
	switch whole, fraction, isPlain := cutPlain(text); {
	case isPlain && fraction == "":
		return Readings{text, text}
	case isPlain && (len(fraction) != 3 || len(whole) > 3):
		return Readings{Point: text}
	}
	sign, text := cutSign(text)
	exponent := ""
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if text, exponent = text[:at], text[at:]; !isDigits(trimOneSign(exponent[1:])) {
			return Readings{}
		}
	}
	read := func(mark Mark) string {
		if digits := ungroup(text, mark, exponent == ""); digits != "" {
			return sign + digits + exponent
		}
		return ""
	}
	return Readings{read(Point), read(Comma)}
}

func cutPlain(text string) (whole, fraction string, ok bool) {
	whole, fraction, hasPoint := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	return whole, fraction, isDigits(whole) && (!hasPoint || isDigits(fraction))
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

func trimOneSign(text string) string {
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		return rest
	}
	return strings.TrimPrefix(text, "+")
}

func cutSign(text string) (sign, rest string) {
	for _, around := range [][2]string{{"-", ""}, {"−", ""}, {"(", ")"}, {"", "-"}} {
		if rest, ok := strings.CutPrefix(text, around[0]); ok && strings.HasSuffix(rest, around[1]) {
			return "-", strings.TrimSpace(strings.TrimSuffix(rest, around[1]))
		}
	}
	return "", strings.TrimPrefix(text, "+")
}

func ungroup(text string, mark Mark, mayGroup bool) string {
	whole, fraction, hasMark := strings.Cut(text, string(rune(mark)))
	if at := strings.IndexAny(whole, ",.' \u00a0\u202f\u2009’"); at > 0 && mayGroup {
		_, size := utf8.DecodeRuneInString(whole[at:])
		groups := strings.Split(whole, whole[at:at+size])
		if !areThousands(groups, whole[at] == ',') {
			return ""
		}
		whole = strings.Join(groups, "")
	}
	switch {
	case !isDigits(whole + fraction):
		return ""
	case hasMark && fraction != "":
		return whole + "." + fraction
	default:
		return whole
	}
}

// areThousands admits 1,234,567, and with commas India's 12,34,567.
func areThousands(groups []string, mayBeLakhs bool) bool {
	last := len(groups) - 1
	for _, group := range groups[1:last] {
		if len(group) != len(groups[1]) || len(group) != 3 && (len(group) != 2 || !mayBeLakhs) {
			return false
		}
	}
	return len(groups[0]) <= len(groups[1]) && groups[0][0] != '0' && len(groups[last]) == 3
}

// WithoutCurrency removes one currency sign, such as $ or €, that does not stand between digits.
func WithoutCurrency(text string) string {
	at := strings.IndexFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
	if at < 0 {
		return text
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	before, after := strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+size:])
	if strings.ContainsFunc(before, unicode.IsDigit) && strings.ContainsFunc(after, unicode.IsDigit) {
		return text
	}
	return before + after
}
