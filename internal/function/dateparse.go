package function

import (
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

const blanks = " \t\r\n"

func parsedKind(format string) value.Kind {
	switch {
	case !hasSpecifier(format, clockSpecifiers):
		return value.Date
	case !hasSpecifier(format, dateSpecifiers):
		return value.Time
	default:
		return value.DateTime
	}
}

func parsedDateType(args []Type) Type {
	if args[1].Constant == nil {
		return Type{}
	}
	format := args[1].Constant.String()
	t := ofKind(parsedKind(format))
	if hasSpecifier(format, "f") {
		t.Scale = maxSecondPlaces
	}
	return t
}

// parseDate gives NULL unless the format takes all the text, and finds a whole date in it.
func parseDate(c *call) value.Value {
	text := strings.Trim(c.text(0), blanks)
	r := dateReader{rest: text, year: unread, weekday: unread, week: unread}
	for step := range formatSteps(c.text(1)) {
		if r.rest = strings.TrimLeft(r.rest, blanks); r.rest != "" {
			r.read(step)
		}
	}
	kind := parsedKind(c.text(1))
	date, ok := r.date()
	if text == "" || r.failed || r.rest != "" || !ok && kind != value.Time {
		return null
	}
	return c.temporal(kind, date.Add(r.clock))
}

const unread = -1

// dateReader gathers the fields that the specifiers of a format find in a text.
type dateReader struct {
	rest   string
	failed bool

	year, month, day, dayOfYear int
	week, weekday               int
	weekMode                    weekMode
	clock                       time.Duration
	twelveHour                  bool
}

func (r *dateReader) read(step formatStep) {
	switch {
	case !step.isSpecifier:
		r.literal(step.char)
	case strings.IndexByte(clockSpecifiers, step.char) >= 0:
		r.readClock(step.char)
	default:
		r.readDate(step.char)
	}
}

func (r *dateReader) literal(char byte) {
	if r.rest[0] == char {
		r.rest = r.rest[1:]
	} else if strings.IndexByte(blanks, char) < 0 {
		r.failed = true
	}
}

func (r *dateReader) readDate(specifier byte) {
	switch specifier {
	case 'Y', 'X', 'x':
		digits := r.digits(4)
		if r.year = r.within(digits, 0, lastYear); len(digits) <= 2 {
			r.year = fullYear(r.year)
		}
	case 'y':
		r.year = fullYear(r.within(r.digits(2), 0, 99))
	case 'm', 'c':
		r.month = r.within(r.digits(2), 1, 12)
	case 'M', 'b':
		r.month = 1 + r.name(12, func(i int) string { return time.Month(i + 1).String() })
	case 'd', 'e':
		r.day = r.within(r.digits(2), 1, 31)
	case 'D':
		r.day = r.within(r.digits(2), 1, 31)
		r.name(4, func(i int) string { return ordinal(i)[1:] })
	case 'j':
		r.dayOfYear = r.within(r.digits(3), 1, 366)
	case 'W', 'a':
		r.weekday = r.name(7, func(i int) string { return time.Weekday(i).String() })
	case 'w':
		r.weekday = r.within(r.digits(1), 0, 6)
	case 'U', 'u', 'V', 'v':
		r.week, r.weekMode = r.within(r.digits(2), 0, 53), weekSpecifiers[specifier]
	default:
		r.failed = true
	}
}

func (r *dateReader) readClock(specifier byte) {
	add := func(n int, unit time.Duration) { r.clock += time.Duration(n) * unit }
	switch specifier {
	case 'H', 'k':
		add(r.within(r.digits(2), 0, 23), time.Hour)
	case 'h', 'I', 'l':
		add(r.within(r.digits(2), 1, 12)%12, time.Hour)
		r.twelveHour = true
	case 'p':
		add(r.name(2, func(i int) string { return []string{"AM", "PM"}[i] }), 12*time.Hour)
		r.failed = r.failed || !r.twelveHour
	case 'i':
		add(r.within(r.digits(2), 0, 59), time.Minute)
	case 'S', 's':
		add(r.within(r.digits(2), 0, 59), time.Second)
	case 'f':
		digits := r.digits(maxSecondPlaces)
		add(r.within(digits, 0, 999_999), secondUnit(len(digits)))
	}
	r.failed = r.failed || r.clock >= day
}

func (r *dateReader) digits(most int) string {
	n := min(most, len(r.rest)-len(strings.TrimLeft(r.rest, "0123456789")))
	digits := r.rest[:n]
	r.rest = r.rest[n:]
	return digits
}

func (r *dateReader) within(digits string, lowest, highest int) int {
	n, err := strconv.Atoi(digits)
	r.failed = r.failed || err != nil || n < lowest || n > highest
	return n
}

// name reads one of count names, whole or as its first three letters, and returns its index.
func (r *dateReader) name(count int, nameOf func(int) string) int {
	for i := range count {
		name := nameOf(i)
		for _, size := range []int{len(name), min(3, len(name))} {
			if len(r.rest) >= size && strings.EqualFold(r.rest[:size], name[:size]) {
				r.rest = r.rest[size:]
				return i
			}
		}
	}
	r.failed = true
	return 0
}

func (r *dateReader) date() (t time.Time, ok bool) {
	switch {
	case r.year == unread:
		return t, false
	case r.week != unread && r.weekday != unread:
		intoWeek := (r.weekday - int(r.weekMode.firstDay()) + 7) % 7
		return r.weekMode.start(r.year).AddDate(0, 0, (r.week-1)*7+intoWeek), true
	case r.dayOfYear > 0:
		t = midnight(r.year, time.January, r.dayOfYear)
		return t, t.Year() == r.year
	default:
		t = midnight(r.year, time.Month(r.month), r.day)
		return t, int(t.Month()) == r.month && t.Day() == r.day
	}
}
