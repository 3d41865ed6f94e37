package function

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var intervalFunctions = family{
	"date_add":      define(3, 3, dateAddType, dateAdd(+1)),
	"date_sub":      define(3, 3, dateAddType, dateAdd(-1)),
	"adddate":       define(2, 3, dateAddType, dateAdd(+1)),
	"subdate":       define(2, 3, dateAddType, dateAdd(-1)),
	"timestampadd":  define(3, 3, timestampAddType, func(c *call) value.Value { return c.shifted(2, c.interval(1, c.timeUnit(0)), +1) }),
	"timestampdiff": define(3, 3, givesInt, timestampDifference),
	"extract":       define(2, 2, givesInt, extract),
}

// interval is a number of months, or a length of time; never both.
type interval struct {
	months, microseconds int64
	hasClock             bool // its unit is finer than a day
}

// timesInCalendar bounds the multiples of an interval, so that none overflows.
func (i interval) timesInCalendar() int64 {
	const years = lastYear + 1
	if i.months > 0 {
		return years * 12 / i.months
	}
	return years * 366 * day.Microseconds() / i.microseconds
}

// timeField is a simple unit of time.
type timeField struct {
	name   string
	size   interval
	digits int // that it takes in a compound EXTRACT
	of     func(time.Time) int
}

func lasting(d time.Duration) interval {
	return interval{microseconds: d.Microseconds(), hasClock: d < day}
}

var (
	monthFields = []timeField{
		{"year", interval{months: 12}, 4, time.Time.Year},
		{"month", interval{months: 1}, 2, func(t time.Time) int { return int(t.Month()) }},
	}
	dayFields = []timeField{
		{"day", lasting(day), 2, time.Time.Day},
		{"hour", lasting(time.Hour), 2, time.Time.Hour},
		{"minute", lasting(time.Minute), 2, time.Time.Minute},
		{"second", lasting(time.Second), 2, time.Time.Second},
		{"microsecond", lasting(time.Microsecond), maxSecondPlaces, func(t time.Time) int { return t.Nanosecond() / 1000 }},
	}
)

// timeUnit is one field such as DAY, or a run of them such as DAY_MINUTE.
type timeUnit []timeField

var timeUnits = func() map[string]timeUnit {
	units := map[string]timeUnit{
		"quarter": {{"quarter", interval{months: 3}, 1, quarter}},
		"week":    {{"week", lasting(7 * day), 2, weekMode(0).week}},
	}
	for _, fields := range []timeUnit{monthFields, dayFields} {
		for i, first := range fields {
			units[first.name] = fields[i : i+1]
			for j := i + 1; j < len(fields); j++ {
				units[first.name+"_"+fields[j].name] = fields[i : j+1]
			}
		}
	}
	return units
}()

func findTimeUnit(name string) (timeUnit, bool) {
	unit, ok := timeUnits[strings.TrimPrefix(strings.ToLower(name), "sql_tsi_")]
	return unit, ok
}

func (u timeUnit) finest() timeField { return u[len(u)-1] }

func (c *call) timeUnit(i int) timeUnit {
	unit, ok := findTimeUnit(c.textOr(i, "day"))
	if !ok {
		c.fail(dberr.BadArgument, "%s is no unit of time; write one such as DAY, MONTH or HOUR_MINUTE", c.quoted(i))
		return timeUnits["day"]
	}
	return unit
}

func (c *call) interval(i int, unit timeUnit) interval {
	total := interval{hasClock: unit.finest().size.hasClock}
	add := func(count int64, size interval) {
		if most := size.timesInCalendar(); count > most || count < -most {
			c.outsideCalendar()
			return
		}
		total.months += count * size.months
		total.microseconds += count * size.microseconds
	}
	switch {
	case len(unit) > 1:
		for at, count := range c.intervalParts(i, unit) {
			add(count, unit[at].size)
		}
	case unit[0].name == "second":
		add(c.microseconds(i), lasting(time.Microsecond))
	default:
		count, fits := c.whole(i)
		if !fits || count.Kind() == value.Uint {
			c.outsideCalendar()
		}
		add(count.Int(), unit[0].size)
	}
	return total
}

// intervalParts reads text such as '1 2:30' as a count for each field of a
// unit. Missing parts are the leading ones.
func (c *call) intervalParts(i int, unit timeUnit) []int64 {
	text := strings.TrimSpace(c.text(i))
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" -+:.,/", r) })
	counts := make([]int64, len(unit))
	ok := len(parts) > 0 && len(parts) <= len(unit)
	for at := 0; ok && at < len(parts); at++ {
		field := len(unit) - len(parts) + at
		digits := parts[at]
		if unit[field].name == "microsecond" {
			digits += strings.Repeat("0", max(0, maxSecondPlaces-len(digits)))
		}
		count, err := strconv.ParseInt(digits, 10, 64)
		if text[0] == '-' {
			count = -count
		}
		counts[field], ok = count, err == nil
	}
	if !ok {
		c.fail(dberr.BadValue, "%s is no interval of this unit; write up to %d numbers, as in '1:30'", c.quoted(i), len(unit))
	}
	return counts
}

// shifted moves a date or time. A day that the new month lacks becomes its last.
func (c *call) shifted(i int, by interval, sign int64) value.Value {
	if c.args[i].Kind() == value.Time && by.hasClock {
		return c.elapsed(microsecondsAsDuration(c.duration(i).Microseconds() + sign*by.microseconds))
	}
	start := c.dated(i)
	t, kind := start.Time(), start.Kind()
	if by.months != 0 {
		end := endOfMonth(t.Year(), t.Month()+time.Month(sign*by.months))
		t = midnight(end.Year(), end.Month(), min(t.Day(), end.Day())).Add(sinceMidnight(t))
	}
	if by.hasClock {
		kind = value.DateTime
	}
	return c.temporal(kind, time.UnixMicro(t.UnixMicro()+sign*by.microseconds))
}

func dateAdd(sign int64) body {
	return func(c *call) value.Value { return c.shifted(0, c.interval(1, c.timeUnit(2)), sign) }
}

func timestampAddType(args []Type) Type {
	reversed := slices.Clone(args)
	slices.Reverse(reversed)
	return dateAddType(reversed)
}

func dateAddType(args []Type) Type {
	start, unit := args[0], timeUnits["day"]
	if len(args) > 2 {
		if unit = nil; args[2].Constant != nil {
			unit, _ = findTimeUnit(args[2].Constant.String())
		}
	}
	if unit == nil || start.Kind != value.Date && start.Kind != value.DateTime {
		return Type{}
	}
	switch finest := unit.finest(); {
	case finest.name == "microsecond":
		return scaled(value.DateTime, maxSecondPlaces)
	case finest.name == "second":
		return givesDateTime(args[:2])
	case finest.size.hasClock:
		return scaled(value.DateTime, start.Scale)
	default:
		return scaled(start.Kind, start.Scale)
	}
}

func timestampDifference(c *call) value.Value {
	unit, from, to := c.timeUnit(0), c.moment(1), c.moment(2)
	switch size := unit[0].size; {
	case len(unit) > 1:
		return c.fail(dberr.BadArgument, "TIMESTAMPDIFF cannot count in %s; write a simple unit such as DAY", c.quoted(0))
	case size.months > 0:
		return value.NewInt(int64(monthsBetween(from, to)) / size.months)
	default:
		return value.NewInt((to.UnixMicro() - from.UnixMicro()) / size.microseconds)
	}
}

// monthsBetween counts the months that are complete.
func monthsBetween(from, to time.Time) int {
	if to.Before(from) {
		return -monthsBetween(to, from)
	}
	intoMonth := func(t time.Time) time.Duration { return t.Sub(midnight(t.Year(), t.Month(), 1)) }
	months := (to.Year()-from.Year())*12 + int(to.Month()-from.Month())
	if intoMonth(to) < intoMonth(from) {
		months--
	}
	return months
}

func extract(c *call) value.Value {
	unit := c.timeUnit(0)
	var t time.Time
	var d time.Duration
	if unit[0].size.hasClock {
		d = c.duration(1)
		t = t.Add(d.Abs())
	} else {
		t = c.moment(1)
	}
	var n int64
	for _, field := range unit {
		for range field.digits {
			n *= 10
		}
		if n += int64(field.of(t)); field.name == "hour" {
			n += int64(d.Abs().Truncate(day) / time.Hour)
		}
	}
	if d < 0 {
		n = -n
	}
	return value.NewInt(n)
}
