package value

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
)

func TestTemporalReads(t *testing.T) {
	for _, c := range []struct {
		text string
		kind Kind
		want string
	}{
		{" 2024-2-9 ", Date, "2024-02-09"},
		{"2024/02/29", DateTime, "2024-02-29"},
		{"20240229", Date, "2024-02-29"},
		{"2024-02-29 1:02", Date, "2024-02-29 01:02:00"},
		{"20240229010203.5", DateTime, "2024-02-29 01:02:03.5"},
		{"2024-02-29T01:02:03.123456789Z", DateTime, "2024-02-29 01:02:03.123456789"},
		{"2024-03-01T00:00:00+05:30", DateTime, "2024-02-29 18:30:00"},
		{"2024-03-01 00:00:00-00:30", DateTime, "2024-03-01 00:30:00"},
		{"23:59:59.5", Time, "23:59:59.5"},
		{"1969-12-31 01:02:03", Time, "01:02:03"},
	} {
		check.Equal(t, check.Must(NewText(c.text).Temporal(c.kind)).String(), c.want)
	}
}

func TestTemporalGuessesNothing(t *testing.T) {
	for _, text := range []string{
		"", "0000-00-00", "2023-02-29", "2024-13-01", "24-01-02", "01/02/2024", "240102", "2024-01-02x",
		"2024-01-02 24:00:00", "2024-01-02 00:60", "2024-01-02 00:00:60", "2024-01-02 00:00:00+99:00", "10:20:30",
	} {
		_, err := NewText(text).Temporal(DateTime)
		check.ErrorContains(t, err, "is not a date")
	}
	for _, text := range []string{"", "24:00:00", "-01:00:00", "2024-01-02", "12"} {
		_, err := NewText(text).Temporal(Time)
		check.ErrorContains(t, err, "is not a time of day")
	}
}

func TestTemporalsReadBackFromTheirText(t *testing.T) {
	first, last := dateTime("0000-01-01").Time().Unix(), dateTime("9999-12-31 23:59:59").Time().Unix()
	rapid.Check(t, func(t *rapid.T) {
		moment := time.Unix(rapid.Int64Range(first, last).Draw(t, "seconds"), rapid.Int64Range(0, 1e9-1).Draw(t, "nanoseconds"))
		for _, kind := range []Kind{Date, DateTime, Time} {
			v := NewTemporal(kind, moment)
			if again, err := NewText(v.String()).Temporal(kind); err != nil || again != v {
				t.Fatalf("%s reads back as %s with error %v", v, again, err)
			}
		}
	})
}

func TestSecondsAreRoundedOnce(t *testing.T) {
	check.Equal(t, dateTime("2024-01-02 03:04:05.4449995").RoundSeconds(2).String(), "2024-01-02 03:04:05.44")
	check.Equal(t, dateTime("1969-12-31 23:59:59.5").RoundSeconds(0).String(), "1970-01-01 00:00:00")
	check.Equal(t, dateTime("0000-01-01 00:00:00.5").RoundSeconds(0).String(), "0000-01-01 00:00:01")
}
