package codec

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// calendar is the format of MPE's CALENDAR and HPCALENDAR intrinsics: the
// years since 1900, above nine bits for the day of the year.
const (
	calendar        = "CALENDAR"
	calendarDayBits = 9
)

const (
	dateSeparators   = "-/."
	defaultFirstYear = 1950
	centuryZero      = 1900 // of CYY and CALENDAR
	lastYear         = 9999
)

// dateFormat is a Type.DateFormat taken apart.
type dateFormat struct {
	pattern             string // a letter or separator for each character of the date
	firstYear, lastYear int
}

var datePattern = regexp.MustCompile(strings.NewReplacer("y", "(YYYY|C?YY)", "_", "[-/.]?").Replace(
	`^(CALENDAR|y_(MM_DD|DDD)|(MM_DD|DD_MM|DDD)_y)$`))

func dateFormatOf(t schema.Type) dateFormat {
	pattern, from, hasFrom := strings.Cut(t.DateFormat, " FROM ")
	switch twoDigits := strings.Count(pattern, "Y") == 2 && !strings.Contains(pattern, "C"); {
	case twoDigits && hasFrom:
		first, _ := strconv.Atoi(from) // 0 is not valid
		return dateFormat{pattern, first, first + 99}
	case twoDigits:
		return dateFormat{pattern, defaultFirstYear, defaultFirstYear + 99}
	case hasFrom:
		return dateFormat{}
	case pattern == calendar && t.Size() == 2:
		return dateFormat{pattern, centuryZero, centuryZero + 127}
	case pattern == calendar:
		return dateFormat{pattern, centuryZero, lastYear}
	case strings.Contains(pattern, "C"):
		return dateFormat{pattern, centuryZero, centuryZero + 999}
	default:
		return dateFormat{pattern, 1, lastYear}
	}
}

func (f dateFormat) isValid() bool {
	return datePattern.MatchString(f.pattern) && 0 < f.firstYear && f.firstYear < f.lastYear && f.lastYear <= lastYear
}

func dateExtremes(t schema.Type) (lowest, highest value.Value) {
	f := dateFormatOf(t)
	return value.NewTemporal(value.Date, time.Date(f.firstYear, 1, 1, 0, 0, 0, 0, time.UTC)),
		value.NewTemporal(value.Date, time.Date(f.lastYear, 12, 31, 0, 0, 0, 0, time.UTC))
}

// dateParts are the numbers that a date item spells. Without a month, the day is that of the year.
type dateParts struct{ year, month, day int }

// of returns the part that a letter of a pattern stands for, or nil for a separator.
func (p *dateParts) of(letter byte) *int {
	switch letter {
	case 'C', 'Y':
		return &p.year
	case 'M':
		return &p.month
	case 'D':
		return &p.day
	default:
		return nil
	}
}

func (f dateFormat) hasMonth() bool { return strings.Contains(f.pattern, "M") }

// spell returns a date as the text or the digits of an item.
func (f dateFormat) spell(date time.Time) string {
	p := dateParts{date.Year(), int(date.Month()), date.Day()}
	if !f.hasMonth() {
		p.day = date.YearDay()
	}
	if strings.Contains(f.pattern, "C") {
		p.year -= centuryZero
	}
	if f.pattern == calendar {
		return strconv.Itoa(p.year<<calendarDayBits | p.day)
	}
	text := []byte(f.pattern)
	for i := len(text) - 1; i >= 0; i-- {
		if part := p.of(text[i]); part != nil {
			text[i], *part = '0'+byte(*part%10), *part/10
		}
	}
	return string(text)
}

func (f dateFormat) partsOfText(text string) (p dateParts, ok bool) {
	if len(text) != len(f.pattern) {
		return p, false
	}
	for i := range len(text) {
		switch part := p.of(f.pattern[i]); {
		case part != nil && '0' <= text[i] && text[i] <= '9':
			*part = *part*10 + int(text[i]-'0')
		case part != nil || text[i] != f.pattern[i]:
			return p, false
		}
	}
	return p, true
}

func (f dateFormat) partsOfNumber(v value.Value) (p dateParts, ok bool) {
	const above = 100_000_000
	if v, ok = v.Integer(); !ok || v.Sign() < 0 || v.Uint() >= above {
		return p, false
	}
	n := int(v.Int())
	if f.pattern == calendar {
		return dateParts{year: n >> calendarDayBits, day: n & (1<<calendarDayBits - 1)}, true
	}
	var digits [8]byte
	for i := len(f.pattern) - 1; i >= 0; i-- {
		digits[i], n = '0'+byte(n%10), n/10
	}
	p, ok = f.partsOfText(string(digits[:len(f.pattern)]))
	return p, ok && n == 0
}

// decodeDate returns NULL for bytes that are no date.
func decodeDate(t schema.Type, bytes string) value.Value {
	f, stored := dateFormatOf(t), Decode(t.Stored(), bytes)
	var p dateParts
	var ok bool
	if stored.Kind() == value.Text {
		p, ok = f.partsOfText(stored.String())
	} else {
		p, ok = f.partsOfNumber(stored)
	}
	switch {
	case strings.Contains(f.pattern, "C"):
		p.year += centuryZero
	case f.lastYear-f.firstYear < 100:
		p.year = f.firstYear + (p.year+100-f.firstYear%100)%100
	}
	date := time.Date(p.year, time.Month(max(p.month, 1)), p.day, 0, 0, 0, 0, time.UTC)
	if !ok || date.Year() != p.year || p.year < f.firstYear || p.year > f.lastYear || f.hasMonth() && int(date.Month()) != p.month {
		return value.Value{}
	}
	return value.NewTemporal(value.Date, date)
}

func encodeDate(t schema.Type, v value.Value) (string, error) {
	v, err := v.Temporal(value.Date)
	if err != nil {
		return "", err
	}
	f, date := dateFormatOf(t), v.Time()
	if date.Year() < f.firstYear || date.Year() > f.lastYear {
		return "", dberr.New(dberr.OutOfRange, "%s is out of range for %s, which holds the years %d to %d", v, f.pattern, f.firstYear, f.lastYear)
	}
	text := f.spell(date)
	if t.Kind == schema.Z {
		// COBOL reads digits without a sign under either picture, 9(8) or S9(8).
		return strings.Repeat("0", t.Length-len(text)) + text, nil
	}
	return Encode(t.Stored(), value.NewText(text))
}
