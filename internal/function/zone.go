package function

import (
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // so that CONVERT_TZ answers alike on a machine without zone files

	"github.com/dbfind/dbfind/internal/value"
)

var zoneFunctions = family{
	"unix_timestamp": define(0, 1, secondsType, unixTimestamp),
	"from_unixtime":  define(1, 2, fromUnixTimeType, fromUnixTime),
	"convert_tz":     define(3, 3, func(args []Type) Type { return givesDateTime(args[:1]) }, convertZone),
}

func unixTimestamp(c *call) value.Value {
	if !c.has(0) {
		return value.NewInt(c.now.Unix())
	}
	return inSeconds(c.moment(0).UnixMicro())
}

func fromUnixTimeType(args []Type) Type {
	if len(args) > 1 {
		return ofKind(value.Text)
	}
	return givesDateTime(args)
}

func fromUnixTime(c *call) value.Value {
	v := c.temporal(value.DateTime, time.UnixMicro(c.microseconds(0)))
	if c.has(1) {
		return value.NewText(formatDate(v.Time(), c.text(1)))
	}
	return v
}

var zoneOffset = regexp.MustCompile(`^([-+](?:0?\d|1[0-4])):([0-5]\d)$`)

// findZone returns nil for a name that is no zone.
func findZone(name string) *time.Location {
	if parts := zoneOffset.FindStringSubmatch(name); parts != nil {
		offset, _ := time.ParseDuration(parts[1] + "h" + parts[2] + "m") // the pattern admits nothing else
		return time.FixedZone(name, int(offset.Seconds()))
	}
	switch strings.ToUpper(name) {
	case "UTC", "SYSTEM":
		return time.UTC
	case "", "LOCAL": // Go's names, and not zones
		return nil
	}
	zone, _ := time.LoadLocation(name)
	return zone
}

func (c *call) zone(i int) *time.Location {
	name := c.text(i)
	zone := c.zones[name]
	if zone == nil {
		if c.zones == nil {
			c.zones = map[string]*time.Location{}
		}
		if zone = findZone(name); zone != nil {
			c.zones[name] = zone
		}
	}
	return zone
}

func convertZone(c *call) value.Value {
	clock, from, to := c.moment(0), c.zone(1), c.zone(2)
	if from == nil || to == nil {
		return null
	}
	instant := instantOf(clock, from)
	return c.temporal(value.DateTime, instant.Add(offsetAt(instant, to)))
}

func offsetAt(instant time.Time, zone *time.Location) time.Duration {
	_, seconds := instant.In(zone).Zone()
	return time.Duration(seconds) * time.Second
}

// instantOf finds when the clocks of a zone showed a reading. As in MySQL, and
// unlike time.Date, a repeated reading is its first, and a skipped one the jump.
func instantOf(clock time.Time, zone *time.Location) time.Time {
	for _, near := range []time.Time{clock.Add(-day), clock.Add(day)} {
		offset := offsetAt(near, zone)
		if instant := clock.Add(-offset); offsetAt(instant, zone) == offset {
			return instant
		}
	}
	_, jump := clock.Add(-day).In(zone).ZoneBounds()
	return jump.UTC()
}
