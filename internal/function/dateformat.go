package function

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

var dateTextFunctions = family{
	"date_format": define(2, 2, givesText, func(c *call) value.Value { return value.NewText(formatDate(c.moment(0), c.text(1))) }),
	"time_format": define(2, 2, givesText, formatTime),
	"str_to_date": define(2, 2, parsedDateType, parseDate),
}

// formatStep is a specifier such as %Y, or one byte that stands for itself.
type formatStep struct {
	char        byte
	isSpecifier bool
}

var wholeClocks = map[byte]string{'T': "%H:%i:%s", 'r': "%h:%i:%s %p"}

// formatSteps takes a format apart, and spells out %T and %r.
func formatSteps(format string) iter.Seq[formatStep] {
	return func(yield func(formatStep) bool) {
		for rest := format; rest != ""; {
			step := formatStep{char: rest[0]}
			if rest = rest[1:]; step.char == '%' && rest != "" {
				step, rest = formatStep{rest[0], rest[0] != '%'}, rest[1:]
			}
			if spelled := wholeClocks[step.char]; step.isSpecifier && spelled != "" {
				rest = spelled + rest
			} else if !yield(step) {
				return
			}
		}
	}
}

// The specifiers by what they need.
const (
	dateSpecifiers  = "abcDdejMmUuVvWwXxYy"
	clockSpecifiers = "fHhIiklpSs"
)

func hasSpecifier(format, among string) bool {
	for step := range formatSteps(format) {
		if step.isSpecifier && strings.IndexByte(among, step.char) >= 0 {
			return true
		}
	}
	return false
}

var goLayouts = map[byte]string{
	'a': "Mon", 'W': "Monday", 'b': "Jan", 'M': "January",
	'Y': "2006", 'y': "06", 'm': "01", 'c': "1", 'd': "02", 'e': "2", 'j': "002",
	'H': "15", 'h': "03", 'I': "03", 'l': "3", 'i': "04", 'S': "05", 's': "05", 'p': "PM",
}

var weekSpecifiers = map[byte]weekMode{
	'U': sundayWeeks, 'u': mondayWeeks, 'V': sundayYearWeeks, 'v': isoWeeks, 'X': sundayYearWeeks, 'x': isoWeeks,
}

func formatDate(t time.Time, format string) string {
	var b []byte
	for step := range formatSteps(format) {
		b = step.appendTo(b, t)
	}
	return string(b)
}

func (s formatStep) appendTo(b []byte, t time.Time) []byte {
	if !s.isSpecifier {
		return append(b, s.char)
	}
	if layout, ok := goLayouts[s.char]; ok {
		return t.AppendFormat(b, layout)
	}
	switch s.char {
	case 'D':
		return append(b, ordinal(t.Day())...)
	case 'f':
		return fmt.Appendf(b, "%06d", t.Nanosecond()/1000)
	case 'k':
		return fmt.Append(b, t.Hour())
	case 'w':
		return fmt.Append(b, int(t.Weekday()))
	case 'U', 'u', 'V', 'v':
		return fmt.Appendf(b, "%02d", weekSpecifiers[s.char].week(t))
	case 'X', 'x':
		return fmt.Appendf(b, "%04d", weekSpecifiers[s.char].year(t))
	default:
		return append(b, s.char)
	}
}

func ordinal(n int) string {
	suffix := "th"
	if last := n % 10; last >= 1 && last <= 3 && n/10 != 1 {
		suffix = []string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(n) + suffix
}

func formatTime(c *call) value.Value {
	d, format := c.duration(0), c.text(1)
	if hasSpecifier(format, dateSpecifiers) {
		return null
	}
	var b []byte
	if d < 0 {
		b, d = append(b, '-'), d.Abs()
	}
	for step := range formatSteps(format) {
		if step.isSpecifier && d >= day && (step.char == 'H' || step.char == 'k') {
			b = fmt.Append(b, int(d.Hours()))
		} else {
			b = step.appendTo(b, time.Time{}.Add(d))
		}
	}
	return value.NewText(string(b))
}
