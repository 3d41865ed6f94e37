package spelling

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Order is the order of a date's parts, or a set of such orders.
type Order uint8

// The orders.
const (
	DayFirst Order = 1 << iota
	MonthFirst
	YearFirst
	AnyOrder = DayFirst | MonthFirst | YearFirst
)

// Date is the parts of a date as they were written, with any time of day.
type Date struct {
	// Orders are those that the spelling admits, and Usual those of them that people use with it.
	Orders, Usual Order
	ShortYear     bool // it has two digits
	Dotted        bool // as in 3.4.2021
	// IsCertain is set for a month's name or a long year in front, which may stand among dates of any order.
	IsCertain bool
	Clock

	parts [3]int
}

var (
	inDigits = regexp.MustCompile(`^(\d{4}|\d\d?)(?:-(\d\d?)-|/(\d\d?)/|\. ?(\d\d?)\. ?)(\d{4}|\d\d?)(?:(?:T|,? +)(.+))?$`)
	inWords  = regexp.MustCompile(`(?i)^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?` +
		`(?:(\d{4}|\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?|([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?\b)` +
		`(?:, ?|[-/ ])?(\d{4}|\d\d?)(?:(?:,? +(?:at )?|:)(.+))?$`)
)

// ReadDate reads a date in digits or with an English month. It fails unless some order makes it a day of the calendar.
func ReadDate(text string) (d Date, ok bool) {
	var parts [3]string
	var clock string
	if isISO(text) {
		parts, clock, d.Orders = [3]string{text[:4], text[5:7], text[8:10]}, text[min(len(text), 11):], YearFirst
	} else if m := inDigits.FindStringSubmatch(text); m != nil {
		parts, clock, d.Orders, d.Dotted = [3]string{m[1], m[2] + m[3] + m[4], m[5]}, m[6], AnyOrder, m[4] != ""
	} else if m := inWords.FindStringSubmatch(text); m != nil && m[1] != "" {
		parts, clock, d.Orders = [3]string{m[1], month(m[2]), m[5]}, m[6], DayFirst|YearFirst
	} else if m != nil {
		parts, clock, d.Orders = [3]string{month(m[3]), m[4], m[5]}, m[6], MonthFirst
	}
	first, last, inAnyOrder := len(parts[0]), len(parts[2]), d.Orders == AnyOrder
	if d.ShortYear = first < 4 && last < 4; first == 1 || last == 4 {
		d.Orders &^= YearFirst
	}
	if first == 4 || last == 1 {
		d.Orders &= YearFirst
	}
	d.IsCertain = !inAnyOrder || first == 4
	for i, part := range parts {
		d.parts[i], _ = strconv.Atoi(part) // 0 is no day or month
	}
	for order := DayFirst; order <= YearFirst; order <<= 1 {
		if d.Orders&order != 0 && !d.exists(order) {
			d.Orders &^= order
		}
	}
	// Only 21-03-04 is ever meant to start with a short year.
	if d.Usual = d.Orders; d.ShortYear && strings.Count(text[:min(len(text), 6)], "-") < 2 && d.Orders != YearFirst {
		d.Usual &^= YearFirst
	}
	if ok = d.Orders != 0; ok && clock != "" {
		d.Clock, ok = ReadClock(clock)
	}
	return d, ok
}

func isISO(text string) bool {
	return len(text) >= 10 && text[4] == '-' && text[7] == '-' && isDigits(text[:4]) && isDigits(text[5:7]) && isDigits(text[8:10]) &&
		(len(text) == 10 || text[10] == ' ' || text[10] == 'T')
}

func month(name string) string {
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), strings.ToLower(name)) {
			return strconv.Itoa(int(m))
		}
	}
	return ""
}

func (d Date) arranged(order Order) (year int, month time.Month, day int) {
	switch p := d.parts; order {
	case DayFirst:
		return p[2], time.Month(p[1]), p[0]
	case MonthFirst:
		return p[2], time.Month(p[0]), p[1]
	default:
		return p[0], time.Month(p[1]), p[2]
	}
}

func (d Date) exists(order Order) bool {
	year, month, day := d.arranged(order)
	return time.January <= month && month <= time.December && day > 0 &&
		(day <= 28 || time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Day() == day)
}

// Under returns the moment that d is in all the given orders. It fails if they disagree, or if none fits.
// A short year is one of the hundred from firstYear on.
func (d Date) Under(orders Order, firstYear int) (moment time.Time, ok bool) {
	for order := DayFirst; order <= YearFirst; order <<= 1 {
		if orders&d.Orders&order == 0 {
			continue
		}
		year, month, day := d.arranged(order)
		if d.ShortYear {
			year = firstYear + (year+100-firstYear%100)%100
		}
		midnight := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
		reading := midnight.Add(d.Since - d.Offset)
		if ok && !reading.Equal(moment) || d.ShortYear && midnight.Day() != day {
			return moment, false
		}
		moment, ok = reading, true
	}
	return moment, ok
}
