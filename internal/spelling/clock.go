package spelling

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Clock is a time of day.
type Clock struct {
	Since  time.Duration // midnight
	Offset time.Duration // of its zone from UTC
}

var clockForm = regexp.MustCompile(`(?i)^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?` +
	`(?:[ \x{a0}\x{202f}]?([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([-+])(0\d|1[0-4]):?([0-5]\d)?)?$`)

// ReadClock reads a time of day of 12 or 24 hours, with any zone.
func ReadClock(text string) (c Clock, ok bool) {
	var m []string
	if len(text) == 8 && text[2] == ':' && text[5] == ':' && isDigits(text[:2]) && isDigits(text[3:5]) && isDigits(text[6:]) {
		m = []string{1: text[:2], text[3:5], text[6:], 8: ""} // spares the commonest form the pattern
	} else if m = clockForm.FindStringSubmatch(text); m == nil {
		return c, false
	}
	hour, minute, second, half := number(m[1]), number(m[2]), number(m[3]), strings.ToLower(m[5])
	if hour > 23 || minute > 59 || second > 59 || half != "" && (hour == 0 || hour > 12) {
		return c, false
	}
	if half != "" {
		hour %= 12
	}
	if half == "p" {
		hour += 12
	}
	c.Since = hour*time.Hour + minute*time.Minute + second*time.Second
	if m[4] != "" {
		c.Since += number((m[4] + "00000000")[:9])
	}
	if c.Offset = number(m[7])*time.Hour + number(m[8])*time.Minute; m[6] == "-" {
		c.Offset = -c.Offset
	}
	return c, true
}

func number(digits string) time.Duration {
	if digits == "" {
		return 0
	}
	n, _ := strconv.Atoi(digits) // they are few, and all digits
	return time.Duration(n)
}

// Places returns the decimal places that the seconds need.
func (c Clock) Places() (places int) {
	for unit := time.Second; c.Since%unit != 0; unit /= 10 {
		places++
	}
	return places
}
