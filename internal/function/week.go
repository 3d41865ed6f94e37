package function

import (
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

var weekFunctions = family{
	"week":       define(1, 2, givesInt, func(c *call) value.Value { return integer(c.weekMode(1).week(c.moment(0))) }),
	"weekofyear": datePart(isoWeeks.week),
	"yearweek":   define(1, 2, givesInt, yearWeek),
}

// weekMode is one of MySQL's eight ways to number weeks.
type weekMode int

// The modes that DATE_FORMAT has specifiers for.
const (
	sundayWeeks     weekMode = 0
	mondayWeeks     weekMode = 1
	sundayYearWeeks weekMode = 2
	isoWeeks        weekMode = 3
)

func (c *call) weekMode(i int) weekMode { return weekMode(c.intOr(i, 0) & 7) }

func (m weekMode) firstDay() time.Weekday { return time.Weekday(m & 1) }

// hasWeekZero tells whether the days before week 1 are week 0, or belong to the year before.
func (m weekMode) hasWeekZero() bool { return m&2 == 0 }

// start returns the first day of week 1: the first week to have four days in
// the year in modes 1, 3, 4 and 6, and the first to have all seven in the others.
func (m weekMode) start(year int) time.Time {
	within := midnight(year, time.January, 7)
	if m == 1 || m == 3 || m == 4 || m == 6 {
		within = midnight(year, time.January, 4)
	}
	return within.AddDate(0, 0, -daysSince(m.firstDay(), within))
}

// weekIn numbers the week of t as a week of the given year.
func (m weekMode) weekIn(year int, t time.Time) int {
	return (dayNumber(t) - dayNumber(m.start(year)) + 7) / 7
}

// year returns the year that owns the week of t.
func (m weekMode) year(t time.Time) int {
	year := t.Year() + 1
	for t.Before(m.start(year)) {
		year--
	}
	return year
}

func (m weekMode) week(t time.Time) int {
	if m.hasWeekZero() {
		return m.weekIn(t.Year(), t)
	}
	return m.weekIn(m.year(t), t)
}

func yearWeek(c *call) value.Value {
	t, mode := c.moment(0), c.weekMode(1)
	year := mode.year(t)
	return integer(year*100 + mode.weekIn(year, t))
}
