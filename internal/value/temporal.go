package value

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
)

const secondsPerDay = 24 * 60 * 60

// A Time is a moment of the day that time.Parse gives a bare clock reading.
var dayZero = time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC).Unix()

// NewTemporal returns t, taken in UTC, as a Date, DateTime or Time.
func NewTemporal(kind Kind, t time.Time) Value {
	seconds := t.Unix()
	clock := (seconds%secondsPerDay + secondsPerDay) % secondsPerDay
	switch kind {
	case Date:
		return Value{head: head{kind: Date}, n: seconds - clock}
	case Time:
		seconds = dayZero + clock
	}
	return Value{head: head{kind: kind, nanos: int32(t.Nanosecond())}, n: seconds}
}

// Time returns a temporal value in UTC.
func (v Value) Time() time.Time { return time.Unix(v.n, int64(v.nanos)).UTC() }

// RoundSeconds rounds a temporal value, half up, to the given places of a second.
func (v Value) RoundSeconds(places int) Value {
	unit := time.Second
	for range places {
		unit /= 10
	}
	t := v.Time().Round(unit)
	v.n, v.nanos = t.Unix(), int32(t.Nanosecond())
	return v
}

func (v Value) formatTemporal() string {
	switch v.kind {
	case Date:
		return v.Time().Format(time.DateOnly)
	case Time:
		return v.Time().Format("15:04:05.999999999")
	default:
		return v.Time().Format("2006-01-02 15:04:05.999999999")
	}
}

// Temporal converts v for use as a value of the given temporal kind. For a
// Date it keeps any time of day, so that comparisons see it.
func (v Value) Temporal(kind Kind) (Value, error) {
	switch {
	case v.IsNull():
		return v, nil
	case v.kind.IsTemporal() && kind == Time:
		return NewTemporal(Time, v.Time()), nil
	case v.kind == Date || v.kind == DateTime:
		return v, nil
	}
	text := strings.TrimSpace(v.String())
	if t, hasClock, ok := parseDateTime(text); ok && (kind != Time || hasClock) {
		if !hasClock {
			return NewTemporal(Date, t), nil
		}
		return NewTemporal(max(kind, DateTime), t), nil
	}
	if kind != Time {
		return v, dberr.New(dberr.BadValue, "%s is not a date; write it as 2024-12-31 or 2024-12-31 23:59:59", dberr.Quote(text))
	}
	if t, _, ok := parseDateTime("2000-01-01 " + text); ok {
		return NewTemporal(Time, t), nil
	}
	return v, dberr.New(dberr.BadValue, "%s is not a time of day; write it as 23:59:59", dberr.Quote(text))
}

// The year comes first and has four digits, so nothing is guessed.
var (
	delimitedDate = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` +
		`(?:[ T](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d+))?)? ?(Z|[-+](?:0\d|1[0-4]):[0-5]\d)?)?$`)
	compactDate = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)(?:\.(\d+))?(Z)?)?$`)
)

func parseDateTime(text string) (t time.Time, hasClock, ok bool) {
	parts := delimitedDate.FindStringSubmatch(text)
	if parts == nil {
		if parts = compactDate.FindStringSubmatch(text); parts == nil {
			return t, false, false
		}
	}
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // an absent part is 0
		return n
	}
	month, day := time.Month(number(parts[2])), number(parts[3])
	hour, minute, second := number(parts[4]), number(parts[5]), number(parts[6])
	t = time.Date(number(parts[1]), month, day, hour, minute, second, number((parts[7] + "000000000")[:9]), time.UTC)
	if t.Month() != month || t.Day() != day || hour > 23 || minute > 59 || second > 59 {
		return t, false, false
	}
	if zone := parts[8]; len(zone) > 1 {
		minutes := number(zone[:3])*60 + number(zone[:1]+zone[4:])
		t = t.Add(-time.Duration(minutes) * time.Minute)
	}
	return t, parts[4] != "", true
}
