package spelling

import (
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestANumberHasEveryReadingAndNoOther(t *testing.T) {
	for text, want := range map[string]Readings{
		"12": {"12", "12"}, "-1.5": {"-1.5", ""}, "1,5": {"", "1.5"}, "1.234": {"1.234", "1234"}, "1,234": {"1234", "1.234"},
		"0.234": {"0.234", ""}, "1234.567": {"1234.567", ""}, "1,234,567": {"1234567", ""}, "1.234,5": {"", "1234.5"},
		"12,34,567.8": {"1234567.8", ""}, "1 234": {"1234", "1234"}, "(5)": {"-5", "-5"}, "5-": {"-5", "-5"}, "+.5": {".5", ""},
		"1,5E-3": {"", "1.5E-3"}, "1.234e3": {"1.234e3", ""},
		"": {}, "-": {}, ".": {}, "1,23,4": {}, "1.2.3": {}, "1e": {}, "e5": {}, "1 2": {}, "--1": {}, "5%": {}, "1,234 567": {"", ""}, "1,": {"", "1"},
	} {
		if got := Number(text); got != want {
			t.Errorf("%q gave %q, want %q", text, got, want)
		}
	}
	check.Equal(t, WithoutCurrency("-$ 5"), "-5")
	check.Equal(t, WithoutCurrency("5€50"), "5€50")
}

func TestADateIsReadOnlyWhereItsOrdersAgree(t *testing.T) {
	const none, doubtful = "none", "doubtful"
	for text, want := range map[string]string{
		"2021-03-04": "2021-03-04 00:00", "2021.3.4": "2021-03-04 00:00", "3/3/2021": "2021-03-03 00:00", "13/4/2021": "2021-04-13 00:00",
		"4/13/21 12:05 AM": "2021-04-13 00:05", "4/13/99 12:05 p.m.": "1999-04-13 12:05", "04MAR2021": "2021-03-04 00:00", "4 Mar 21": "2021-03-04 00:00",
		"04-MAR-21": "2021-03-04 00:00", "Sept. 4, 2021": "2021-09-04 00:00", "2021-Mar-04": "2021-03-04 00:00", "2021-03-04T00:30+01:00": "2021-03-03 23:30",
		"3/4/2021": doubtful, "21-03-04": doubtful,
		"2021-02-29": none, "13/13/2021": none, "March 2021": none, "4 Marx 2021": none, "1/2-2021": none, "2021-03-04 24:00": none, "1.2.3": none, "": none,
	} {
		got := none
		if d, ok := ReadDate(text); ok {
			got = doubtful
			if moment, ok := d.Under(d.Usual, 1950); ok {
				got = moment.Format("2006-01-02 15:04")
			}
		}
		if got != want {
			t.Errorf("%q gave %s, want %s", text, got, want)
		}
	}
}
