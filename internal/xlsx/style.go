package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

// style is what a number format says of the meaning of a number.
type style struct {
	hasDate, hasClock bool
	zeros             int // digits that it is padded to, as a postal code is
}

func (w *Workbook) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := w.decode(part, &sheet)
	custom := map[int]style{}
	for _, f := range sheet.Custom {
		custom[f.ID] = styleOf(f.Code)
	}
	for _, f := range sheet.Cells {
		s, ok := custom[f.ID]
		if !ok {
			s = builtIn(f.ID)
		}
		w.styles = append(w.styles, s)
	}
	return err
}

// builtIn knows the numbered formats of ECMA-376, with those of East Asia.
func builtIn(id int) style {
	return style{
		hasDate:  14 <= id && id <= 17 || id == 22 || 27 <= id && id <= 31 || id == 36 || 50 <= id && id <= 58,
		hasClock: 18 <= id && id <= 22 || 32 <= id && id <= 35 || 45 <= id && id <= 47,
	}
}

// Text in quotes, escaped and filling characters, colours and locales.
var decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

func styleOf(code string) style {
	if len(code) > 1 && strings.Trim(code, "0") == "" {
		return style{zeros: len(code)}
	}
	code = decoration.ReplaceAllString(strings.ToLower(code), "")
	hasClock := strings.ContainsAny(code, "hs")
	return style{hasDate: strings.ContainsAny(code, "yd") || !hasClock && strings.Contains(code, "m"), hasClock: hasClock}
}

// Excel counts a 29 February 1900, so its days are regular only from day 61 on.
var (
	dayZero     = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	dayZero1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

const (
	firstRegularDay = 61
	lastDay         = 2958465 // 31 December 9999
	day             = 24 * time.Hour
)

// numberCell returns a number as what its format makes of it.
func (w *Workbook) numberCell(text string, s style) Cell {
	if len(text) < s.zeros && strings.Trim(text, "0123456789") == "" {
		return Cell{strings.Repeat("0", s.zeros-len(text)) + text, Text}
	}
	serial, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(serial) || math.IsInf(serial, 0) {
		return Cell{text, Failure}
	}
	days, fraction := math.Modf(serial)
	clock := time.Duration(fraction * float64(day)).Round(time.Millisecond)
	switch {
	case !s.hasDate && !s.hasClock || serial < 0 || days > lastDay:
		if len(text) > 15 { // Excel writes 0.1 as 0.10000000000000001
			text = shortest(serial, text)
		}
		return Cell{text, Number}
	case !s.hasDate || days == 0 && s.hasClock && !w.from1904:
		hours := strconv.Itoa(int(days)*24 + int(clock/time.Hour))
		return Cell{strings.Repeat("0", max(0, 2-len(hours))) + hours + dayZero.Add(clock).Format(":04:05.999"), Text}
	case w.from1904:
		return moment(dayZero1904.AddDate(0, 0, int(days)).Add(clock), s)
	case days < firstRegularDay:
		days++
	}
	return moment(dayZero.AddDate(0, 0, int(days)).Add(clock), s)
}

// shortest leaves a long integer alone, which another program may have written in full.
func shortest(f float64, written string) string {
	if !strings.ContainsAny(written, ".eE") {
		return written
	}
	return value.FormatFloat(f, 64)
}

func moment(t time.Time, s style) Cell {
	if !s.hasClock && t.Equal(t.Truncate(day)) {
		return Cell{t.Format(time.DateOnly), Text}
	}
	return Cell{t.Format("2006-01-02 15:04:05.999"), Text}
}
