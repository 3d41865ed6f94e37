package function

import (
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

const (
	day           = 24 * time.Hour
	secondsPerDay = 24 * 60 * 60
	lastYear      = 9999
	// MySQL counts days from the year 0, which it takes for no leap year.
	daysBeforeEpoch = 719528
)

var dateFunctions = family{
	"now":               present(value.DateTime),
	"current_timestamp": present(value.DateTime),
	"localtime":         present(value.DateTime),
	"localtimestamp":    present(value.DateTime),
	"utc_timestamp":     present(value.DateTime),
	"sysdate":           present(value.DateTime),
	"curtime":           present(value.Time),
	"current_time":      present(value.Time),
	"utc_time":          present(value.Time),
	"curdate":           define(0, 0, givesDate, today),
	"current_date":      define(0, 0, givesDate, today),
	"utc_date":          define(0, 0, givesDate, today),

	"date":       define(1, 1, givesDate, toDate),
	"year":       datePart(time.Time.Year),
	"quarter":    datePart(quarter),
	"month":      datePart(func(t time.Time) int { return int(t.Month()) }),
	"day":        datePart(time.Time.Day),
	"dayofmonth": datePart(time.Time.Day),
	"dayofyear":  datePart(time.Time.YearDay),
	"dayofweek":  datePart(func(t time.Time) int { return daysSince(time.Sunday, t) + 1 }),
	"weekday":    datePart(func(t time.Time) int { return daysSince(time.Monday, t) }),
	"dayname":    define(1, 1, givesText, func(c *call) value.Value { return value.NewText(c.moment(0).Weekday().String()) }),
	"monthname":  define(1, 1, givesText, func(c *call) value.Value { return value.NewText(c.moment(0).Month().String()) }),

	"last_day":   define(1, 1, givesDate, lastDay),
	"makedate":   define(2, 2, givesDate, makeDate),
	"datediff":   define(2, 2, givesInt, func(c *call) value.Value { return integer(dayNumber(c.moment(0)) - dayNumber(c.moment(1))) }),
	"to_days":    datePart(dayNumber),
	"from_days":  define(1, 1, givesDate, fromDays),
	"to_seconds": define(1, 1, givesInt, toSeconds),

	"period_add":  define(2, 2, givesInt, periodAdd),
	"period_diff": define(2, 2, givesInt, func(c *call) value.Value { return integer(c.period(0) - c.period(1)) }),
}

// dated reads an argument as a Date or DateTime. A Time falls on the present day.
func (c *call) dated(i int) value.Value {
	v := c.args[i]
	if v.Kind() == value.Time {
		return value.NewTemporal(value.DateTime, c.now.Truncate(day).Add(sinceMidnight(v.Time())))
	}
	if v = c.keep(v.Temporal(value.DateTime)); !v.Kind().IsTemporal() {
		return value.NewTemporal(value.Date, time.Unix(0, 0))
	}
	return v.RoundSeconds(maxSecondPlaces)
}

func (c *call) moment(i int) time.Time { return c.dated(i).Time() }

// temporal returns t as a value, unless its year has no four digits.
func (c *call) temporal(kind value.Kind, t time.Time) value.Value {
	if year := t.UTC().Year(); year < 0 || year > lastYear {
		return c.outsideCalendar()
	}
	return value.NewTemporal(kind, t)
}

func (c *call) outsideCalendar() value.Value {
	return c.fail(dberr.Overflow, "the result for %.140v lies outside the years 0 to %d", c.args, lastYear)
}

// secondUnit returns the smallest step of a time with the given places.
func secondUnit(places int) time.Duration {
	unit := time.Second
	for range places {
		unit /= 10
	}
	return unit
}

func present(kind value.Kind) *Scalar {
	result := func(args []Type) Type {
		places, known := constantInt(args, 0)
		if !known {
			places = maxSecondPlaces
		}
		return scaled(kind, places)
	}
	return define(0, 1, result, func(c *call) value.Value {
		places := c.intOr(0, 0)
		if places < 0 || places > maxSecondPlaces {
			return c.fail(dberr.BadArgument, "a second cannot have %d places; write 0 to %d", places, maxSecondPlaces)
		}
		return value.NewTemporal(kind, c.now.Truncate(secondUnit(places)))
	})
}

func today(c *call) value.Value { return value.NewTemporal(value.Date, c.now) }

func toDate(c *call) value.Value { return c.temporal(value.Date, c.moment(0)) }

func datePart(part func(time.Time) int) *Scalar {
	return define(1, 1, givesInt, func(c *call) value.Value { return integer(part(c.moment(0))) })
}

func quarter(t time.Time) int { return (int(t.Month()) + 2) / 3 }

// daysSince counts the days from the latest such weekday to t.
func daysSince(weekday time.Weekday, t time.Time) int { return int(t.Weekday()-weekday+7) % 7 }

func midnight(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

func endOfMonth(year int, month time.Month) time.Time { return midnight(year, month+1, 0) }

func lastDay(c *call) value.Value {
	t := c.moment(0)
	return c.temporal(value.Date, endOfMonth(t.Year(), t.Month()))
}

// fullYear applies MySQL's rule for a year of two digits.
func fullYear(year int) int {
	switch {
	case year < 70:
		return 2000 + year
	case year < 100:
		return 1900 + year
	default:
		return year
	}
}

func makeDate(c *call) value.Value {
	year, dayOfYear := c.int(0), c.int(1)
	if year < 0 || dayOfYear <= 0 {
		return null
	}
	return c.temporal(value.Date, midnight(fullYear(year), time.January, dayOfYear))
}

func dayNumber(t time.Time) int { return int(t.Truncate(day).Unix()/secondsPerDay) + daysBeforeEpoch }

func fromDays(c *call) value.Value {
	return c.temporal(value.Date, time.Unix((int64(c.int(0))-daysBeforeEpoch)*secondsPerDay, 0))
}

func toSeconds(c *call) value.Value {
	return value.NewInt(c.moment(0).Unix() + daysBeforeEpoch*secondsPerDay)
}

// period reads YYYYMM or YYMM as a number of months.
func (c *call) period(i int) int {
	n := c.int(i)
	if month := n % 100; month < 1 || month > 12 || n/100 > lastYear {
		c.fail(dberr.BadArgument, "%s is no period; write it as 202412", c.quoted(i))
	}
	return fullYear(n/100)*12 + n%100 - 1
}

func periodAdd(c *call) value.Value {
	months := c.period(0) + c.int(1)
	if months < 0 || months/12 > lastYear {
		return c.outsideCalendar()
	}
	return integer(months/12*100 + months%12 + 1)
}
