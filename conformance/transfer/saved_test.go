package transfer_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/transfer"
)

const (
	header = "last_name,zip,amount,sold_on\n"
	clean  = "Zoë €,01234,1234.50,2021-03-04\nO'Neil,99501,-1000000.25,2021-12-25\nStone,,7.00,\n"
	table  = "CREATE TABLE t (last_name VARCHAR(20), zip CHAR(5), amount DECIMAL(12,2), sold_on DATE)"
)

func encoded(e encoding.Encoding, text string) string { return check.Must(e.NewEncoder().String(text)) }

func replaced(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(header + clean) }

func withDates(first, second string) string {
	return replaced("2021-03-04", first, "2021-12-25", second)
}

var savedForms = map[string]string{
	"clean":              header + clean,
	"byte-order mark":    "\uFEFF" + header + clean,
	"UTF-16":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(",", "\t", "\n", "\r\n")),
	"UTF-16 unmarked":    encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), header+clean),
	"Windows-1252":       encoded(charmap.Windows1252, header+clean),
	"CR":                 replaced("\n", "\r"),
	"Ctrl-Z":             replaced("\n", "\r\n") + "\x1A",
	"no last line end":   strings.TrimSuffix(header+clean, "\n"),
	"decimal commas":     replaced(",", ";", ".", ","),
	"separator line":     "sep=|\n" + replaced(",", "|"),
	"thousands":          replaced("1234.50", `"1,234.50"`, "-1000000.25", `"(1,000,000.25)"`),
	"German thousands":   replaced("1234.50", "1.234,50", "-1000000.25", "1.000.000,25-", ",", ";", ".", ","),
	"French thousands":   replaced("1234.50", "1\u202f234,50", "-1000000.25", "−1 000 000,25", ",", ";", ".", ","),
	"Swiss thousands":    replaced("1234.50", "1'234.50", "-1000000.25", "-1'000'000.25"),
	"day first":          withDates("4/3/2021", "25/12/2021"),
	"month first":        withDates("03/04/2021", "12/25/2021"),
	"dots":               withDates("04.03.2021", "25.12.2021"),
	"month names":        withDates("04-MAR-2021", `"Saturday, December 25th, 2021"`),
	"midnight":           withDates("2021/3/4 0:00", "2021-12-25T00:00:00Z"),
	"IMAGE's names":      "LAST-NAME,ZIP,AMOUNT,SOLD-ON\n" + clean,
	"names with blanks":  "Last Name,Zip,Amount,Sold On\n" + clean,
	"another order":      "sold_on,amount,zip,last_name\n2021-03-04,1234.50,01234,Zoë €\n2021-12-25,-1000000.25,99501,O'Neil\n,7.00,,Stone\n",
	"title":              "Sales report,,,\nPrinted,2022-01-01\n\n" + header + clean,
	"title of one name":  "Amount\n" + header + clean,
	"empty rows":         "\n" + replaced("\n", "\n,,,\n \n"),
	"empty columns":      "," + strings.TrimSuffix(replaced("\n", ",\n,"), ","),
	"all in quotes":      `"` + strings.TrimSuffix(replaced(",", `","`, "\n", "\"\n\""), `"`),
	"blanks after comma": replaced(",", ", "),
	"JSON Lines": `{"LAST-NAME": "Zoë €", "zip": "01234", "amount": 1234.50, "sold_on": "2021-03-04"}` + "\r\n\r\n" +
		`{"Amount": -1000000.25, "last-name": "O'Neil", "zip": "99501", "sold_on": "25 Dec 2021"}` + "\r\n" + `{"last-name": "Stone", "zip": null, "amount": 7}`,
}

func TestSavedFormsGiveTheRowsOfTheCleanFile(t *testing.T) {
	for name, text := range savedForms {
		t.Run(name, func(t *testing.T) {
			for _, definition := range []string{table, ""} {
				d := open(t, definition)
				check.NoError(t, d.importText("saved.txt", text, transfer.Options{}))
				check.Equal(t, d.sql("SELECT last_name, zip, amount, sold_on FROM t"), clean)
			}
		})
	}
}

func TestWhatWasAssumedIsSaid(t *testing.T) {
	d := open(t, table)
	check.NoError(t, d.importText("f.csv", encoded(charmap.Windows1252, "Report\nlast_name,zip\nZoë,1\n"), transfer.Options{Ignore: []string{"typo"}}))
	contains(t, d.notes, "--ignore has 1 name that the file lacks")
	contains(t, d.notes, "read as Windows-1252")
	contains(t, d.notes, "passed over 1 row")
	contains(t, d.notes, "defaults: amount, sold_on")
	contains(t, d.notes, "Imported 1 row into t")
}

func TestAValueIsSettledByOneFarBelowIt(t *testing.T) {
	d := open(t, "CREATE TABLE t (day DATE, n DECIMAL(9,3))")
	check.NoError(t, d.importText("f.csv", "day;n\n"+strings.Repeat("3/4/2021;1.234\n", 20_000)+"13/4/2021;0,5\n", transfer.Options{}))
	check.Equal(t, d.sql("SELECT DISTINCT * FROM t ORDER BY 1"), "2021-04-03,1234.000\n2021-04-13,0.500\n")
}

func TestTypesAreInferred(t *testing.T) {
	for cells, want := range map[string]string{
		"1 -2": "bigint", "01234 99501": "varchar(255)", "1.5 2.25 3": "decimal(18,2)", "1.5e-7 2": "double", "12E3 45E6": "varchar(255)",
		"123456789012345678901": "decimal(21,0)", "0.1234567890123": "double", "+4912345678": "varchar(255)", "1.2.10 1.3.11": "varchar(255)",
		"2021-03-04 NULL": "date", "2021-03-04 2021-03-04T10:00:00.25": "datetime(2)", "2021-02-30": "varchar(255)", "9:30 23:59:59": "time",
		"TRUE false": "tinyint(1)", "1 2021-03-04": "varchar(255)", strings.Repeat("x", 256): "longtext", `""`: "varchar(255)",
	} {
		d := open(t, "")
		check.NoError(t, d.importText("f.csv", "a\n"+strings.ReplaceAll(cells, " ", "\n"), transfer.Options{}))
		if got := strings.Trim(d.sql("SELECT column_type FROM information_schema.columns WHERE table_name = 't'"), "\"\n"); got != want {
			t.Errorf("%s gave %s, want %s", cells, got, want)
		}
	}
}

func TestAColumnThatOneValueMakesTextIsPointedOut(t *testing.T) {
	d := open(t, "")
	check.NoError(t, d.importText("f.csv", "a\nn/a\n1\n2\n", transfer.Options{}))
	contains(t, d.notes, `a is text because of "n/a" on line 2`)
}
