package function

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// maxDuration is the end of the range of MySQL's TIME.
const maxDuration = 839*time.Hour - time.Second

var clockFunctions = family{
	"hour":        clockPart(func(d time.Duration) time.Duration { return d / time.Hour }),
	"minute":      clockPart(func(d time.Duration) time.Duration { return d % time.Hour / time.Minute }),
	"second":      clockPart(func(d time.Duration) time.Duration { return d % time.Minute / time.Second }),
	"microsecond": clockPart(func(d time.Duration) time.Duration { return d % time.Second / time.Microsecond }),

	"time":        define(1, 1, timeType, func(c *call) value.Value { return c.elapsed(c.duration(0)) }),
	"maketime":    define(3, 3, givesUnknown, makeTime),
	"sec_to_time": define(1, 1, givesUnknown, func(c *call) value.Value { return c.elapsed(c.seconds(0)) }),
	"time_to_sec": define(1, 1, secondsType, func(c *call) value.Value { return inSeconds(c.duration(0).Microseconds()) }),
	"timediff":    define(2, 2, givesUnknown, timeDifference),
	"addtime":     define(2, 2, addedTimeType, addTime(+1)),
	"subtime":     define(2, 2, addedTimeType, addTime(-1)),
	"timestamp":   define(1, 2, givesDateTime, timestamp),
}

// secondPlaces returns the most places of a second that any of the arguments can have.
func secondPlaces(args ...Type) (places int) {
	for _, t := range args {
		switch {
		case t.Kind.IsTemporal() || t.Kind == value.Int || t.Kind == value.Decimal:
			places = max(places, t.Scale)
		case t.Constant != nil:
			_, fraction, _ := strings.Cut(t.Constant.String(), ".")
			places = max(places, len(fraction))
		default:
			return maxSecondPlaces
		}
	}
	return min(places, maxSecondPlaces)
}

func givesDateTime(args []Type) Type { return scaled(value.DateTime, secondPlaces(args...)) }

func timeType(args []Type) Type {
	if !args[0].Kind.IsTemporal() {
		return Type{}
	}
	return scaled(value.Time, args[0].Scale)
}

func addedTimeType(args []Type) Type {
	if kind := args[0].Kind; kind != value.Date && kind != value.DateTime {
		return Type{}
	}
	return givesDateTime(args)
}

// secondsType is the type of inSeconds.
func secondsType(args []Type) Type {
	if secondPlaces(args...) > 0 {
		return Type{}
	}
	return ofKind(value.Int)
}

// inSeconds returns an integer unless there is a fraction.
func inSeconds(microseconds int64) value.Value {
	places := maxSecondPlaces
	for ; places > 0 && microseconds%10 == 0; places-- {
		microseconds /= 10
	}
	if places == 0 {
		return value.NewInt(microseconds)
	}
	return value.NewDecimal(microseconds, places)
}

func sinceMidnight(t time.Time) time.Duration { return t.Sub(t.Truncate(day)) }

var (
	delimitedDuration = regexp.MustCompile(`^(-?)(?:(\d\d?) )?(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(\.\d*)?)?$`)
	compactDuration   = regexp.MustCompile(`^(-?)(\d{1,7})(\.\d*)?$`)
)

func parseDuration(text string) (time.Duration, bool) {
	parts := delimitedDuration.FindStringSubmatch(text)
	if parts == nil {
		return parseCompactDuration(text)
	}
	days, _ := strconv.Atoi(parts[2]) // absent is 0
	d, err := time.ParseDuration(parts[3] + "h" + parts[4] + "m" + cmp.Or(parts[5], "0") + parts[6] + "s")
	if d = (d + time.Duration(days)*day).Round(time.Microsecond); parts[1] == "-" {
		d = -d
	}
	return d, err == nil
}

// parseCompactDuration reads hhmmss, whose leading zeros may be missing.
func parseCompactDuration(text string) (time.Duration, bool) {
	parts := compactDuration.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	digits := fmt.Sprintf("%07s", parts[2])
	return parseDuration(parts[1] + digits[:3] + ":" + digits[3:5] + ":" + digits[5:] + parts[3])
}

// hasDate tells an argument with a date from a bare time.
func (c *call) hasDate(i int) bool {
	v, err := c.args[i].Temporal(value.DateTime)
	return err == nil && v.Kind() != value.Time
}

// duration reads a length of time, or the time of day of a date.
func (c *call) duration(i int) time.Duration {
	if c.args[i].Kind() == value.Time || c.hasDate(i) {
		return sinceMidnight(c.moment(i))
	}
	d, ok := parseDuration(strings.TrimSpace(c.text(i)))
	if !ok || d.Abs() > maxDuration {
		c.fail(dberr.BadValue, "%s is not a time; write it as 23:59:59, with at most 838 hours", c.quoted(i))
	}
	return d
}

// microseconds reads a number of seconds.
func (c *call) microseconds(i int) int64 {
	n, fits := c.exact(i).Round(maxSecondPlaces).Coefficient()
	if !fits {
		c.fail(dberr.Overflow, "%.70s seconds are out of range", c.args[i])
	}
	return n
}

func (c *call) seconds(i int) time.Duration { return microsecondsAsDuration(c.microseconds(i)) }

// microsecondsAsDuration gives the largest Duration where a product would overflow.
func microsecondsAsDuration(n int64) time.Duration { return time.UnixMicro(n).Sub(time.UnixMicro(0)) }

// elapsed returns a Time where d is a time of day, and MySQL's text for any other.
func (c *call) elapsed(d time.Duration) value.Value {
	switch {
	case d.Abs() > maxDuration:
		return c.fail(dberr.Overflow, "the result for %.140v is longer than 838:59:59; count seconds with TIMESTAMPDIFF", c.args)
	case d < 0 || d >= day:
		return value.NewText(formatDuration(d))
	default:
		return c.timeOfDay(d)
	}
}

func (c *call) timeOfDay(d time.Duration) value.Value {
	if d < 0 || d >= day {
		return c.fail(dberr.OutOfRange, "%s is not a time of day; write one from 00:00:00 to 23:59:59", formatDuration(d))
	}
	return value.NewTemporal(value.Time, time.Time{}.Add(d))
}

func formatDuration(d time.Duration) string {
	if d < 0 {
		return "-" + formatDuration(d.Abs())
	}
	return fmt.Sprintf("%02d%s", int(d.Hours()), time.Time{}.Add(d).Format(":04:05.999999"))
}

func clockPart(part func(time.Duration) time.Duration) *Scalar {
	return define(1, 1, givesInt, func(c *call) value.Value { return value.NewInt(int64(part(c.duration(0).Abs()))) })
}

func makeTime(c *call) value.Value {
	const tooManyHours = 1000
	hours, minutes, seconds := c.int(0), c.int(1), c.seconds(2)
	if minutes < 0 || minutes > 59 || seconds < 0 || seconds >= time.Minute {
		return null
	}
	d := time.Duration(min(max(hours, -hours), tooManyHours))*time.Hour + time.Duration(minutes)*time.Minute + seconds
	if hours < 0 {
		d = -d
	}
	return c.elapsed(d)
}

func timeDifference(c *call) value.Value {
	switch dated := c.hasDate(0); {
	case dated && c.hasDate(1):
		return c.elapsed(c.moment(0).Sub(c.moment(1)))
	case dated || c.hasDate(1):
		return c.fail(dberr.BadArgument, "only one of %s and %s has a date; give two times, or two dates with times", c.quoted(0), c.quoted(1))
	default:
		return c.elapsed(c.duration(0) - c.duration(1))
	}
}

// span reads a length of time, which a date is not.
func (c *call) span(i int) time.Duration {
	if c.hasDate(i) {
		c.fail(dberr.BadArgument, "%s has a date; give a time such as 01:30:00", c.quoted(i))
	}
	return c.duration(i)
}

func addTime(sign time.Duration) body {
	return func(c *call) value.Value {
		if c.hasDate(0) {
			return c.temporal(value.DateTime, c.moment(0).Add(sign*c.span(1)))
		}
		return c.elapsed(c.duration(0) + sign*c.span(1))
	}
}

func timestamp(c *call) value.Value {
	t := c.moment(0)
	if c.has(1) {
		t = t.Add(c.span(1))
	}
	return c.temporal(value.DateTime, t)
}
