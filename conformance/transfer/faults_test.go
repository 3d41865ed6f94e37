package transfer_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/transfer"
)

type options = transfer.Options

func TestDoubtIsRefusedWithTheFlagThatDecidesIt(t *testing.T) {
	for _, c := range []struct {
		columns, text, refusal string
		options                options
		rows                   string
	}{
		{"a DATE", "a\n3/4/2021\n", `line 2, column 1 (a), value "3/4/2021": its column does not settle which number is the day; pass --date-order`, options{DateOrder: spelling.MonthFirst}, "2021-03-04\n"},
		{"", "a\n3/4/2021\n2021-12-25\n", "--date-order", options{DateOrder: spelling.DayFirst}, "2021-04-03\n2021-12-25\n"},
		{"a DATE, b DATE", "a,b\n3/4/2021,25/12/2021\n", "--date-order", options{DateOrder: spelling.DayFirst}, "2021-04-03,2021-12-25\n"},
		{"a DATE", "a\n25/12/49\n25/12/50\n", "--first-year", options{FirstYear: 1950}, "2049-12-25\n1950-12-25\n"},
		{"a INT, b DECIMAL(9,3)", "a;b\n1;1.234\n", "may be 1.234 or 1234", options{Decimal: spelling.Comma}, "1,1234.000\n"},
		{"", "a,b\nx,\"1,234\"\n", "--decimal", options{Decimal: spelling.Point}, "x,1234\n"},
		{"a DECIMAL(4,2)", "a\n1.2399\n", "--round", options{Round: true}, "1.24\n"},
		{"a DATE", "a\n2021-03-04 10:00\n", "--round", options{Round: true}, "2021-03-04\n"},
		{"a INT", "a\nN/A\n", "--null", options{Null: []string{"N/A"}}, "\\N\n"},
		{"a INT, b INT", "1,2\n3,4\n", "--no-header", options{Header: transfer.NoHeader}, "1,2\n3,4\n"},
		{"", "1,x\n", "--no-header", options{Header: transfer.NoHeader, Columns: []string{"a", "b"}}, "1,x\n"},
		{"", "size,1,2\nx,3,4\n", "--header", options{Header: 1}, "x,3,4\n"},
		{"a INT, name TEXT", "a,namr\n1,x\n", `did you mean "name"`, options{Columns: []string{"a", "name"}}, "1,x\n"},
		{"a INT", "a,extra\n1,x\n", "--ignore", options{Ignore: []string{"Extra"}}, "1\n"},
		{"a INT", ",a\n0,1\n", "--ignore column_1", options{Ignore: []string{"column_1"}}, "1\n"},
		{"", "a,A\n1,2\n", "--columns", options{Columns: []string{"a", "b"}}, "1,2\n"},
		{"a TEXT", encoded(charmap.Windows1251, "a\nЗдравствуйте\n"), "--encoding", options{Encoding: "windows-1251"}, "Здравствуйте\n"},
	} {
		d := open(t, "")
		if c.columns != "" {
			d.sql("CREATE TABLE t (" + c.columns + ")")
		}
		check.ErrorContains(t, d.importText("f.csv", c.text, options{}), c.refusal)
		check.NoError(t, d.importText("f.csv", c.text, c.options))
		check.Equal(t, d.sql("SELECT * FROM t"), c.rows)
	}
}

const strict = `CREATE TABLE parent (id INT PRIMARY KEY); INSERT INTO parent VALUES (1);
	CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(3) NOT NULL UNIQUE, size ENUM('S', 'M') NOT NULL DEFAULT 'M',
		n TINYINT CHECK (n > 0), parent INT, FOREIGN KEY (parent) REFERENCES parent (id))`

func TestABadRowIsNamedAndNothingIsImported(t *testing.T) {
	for row, want := range map[string]string{
		"x,b,S,1,1":           `f.csv: line 4, column 1 (id), value "x": it is not a number`,
		"1,b,S,1,1":           `line 4, column 1 (id), value "1": Duplicate entry`,
		"2,\"a\r\n\",S,1,1":   `line 4, column 2 (name), value "a\r\n": Duplicate entry`,
		"2,long,S,1,1":        `column 2 (name), value "long": "long" is too long`,
		`2,\N,S,1,1`:          `name is NOT NULL`,
		"2,b,L,1,1":           `column 3 (size), value "L": it is not in the column's ENUM`,
		"2,b,S,128,1":         `column 4 (n), value "128": 128 is out of range`,
		"2,b,S,0,1":           "line 4: it breaks the check t_chk_1",
		"2,b,S,1,9":           `column 5 (parent), value "9": Cannot add or update a child row`,
		"2,b,S":               "line 4: the row has 3 cells, and the file 5 columns",
		"2,b,S,1,1,6":         "the row has 6 cells",
		`2,"b"c,S,1,1`:        "text follows the closing quote",
		`2,"b,S,1,1`:          "line 4, column 2: a quote opens and never closes",
		"1.23457E+11,b,S,1,1": "a spreadsheet has rounded this number",
		"2,é\xE9,S,1,1":       "the text is not UTF-8",
	} {
		d := open(t, strict)
		check.ErrorContains(t, d.importText("f.csv", "id,name,size,n,parent\n1,\"a\r\n\",S,1,1\n"+row, options{}), want)
		check.Equal(t, d.sql("SELECT * FROM t"), "")
	}
}

func TestDefaultsAndAutoIncrementFillWhatIsLeftOut(t *testing.T) {
	d := open(t, strict)
	check.NoError(t, d.importText("f.jsonl", `{"name":"a"}`+"\n"+`{"id":7,"name":"b","n":1.0000000000000002}`+"\n"+`{"id":null,"name":"c","size":"S"}`, options{}))
	check.Equal(t, d.sql("INSERT INTO t (name) VALUES ('d'); SELECT * FROM t"), "1,a,M,,\n7,b,M,1,\n8,c,S,,\n9,d,M,,\n")
}

func TestRejectsAreSetAsideAsTheyWereWritten(t *testing.T) {
	for name, c := range map[string]struct{ text, rejects string }{
		"f.csv":   {"Title\r\nID;Name\r\n1;a\r\nx;\"b\r\n\"\r\n2;c\r\n1;d", "ID;Name\r\nx;\"b\r\n\"\r\n1;d\n"},
		"f.jsonl": {`{"id":1,"name":"a"}` + "\n{oops\n" + `{"id":2,"name":"c"}` + "\n" + `{"id":3,"id":4}`, "{oops\n" + `{"id":3,"id":4}` + "\n"},
	} {
		d, path := open(t, strict), filepath.Join(t.TempDir(), name)
		check.NoError(t, d.importText(name, c.text, options{Rejects: path}))
		check.Equal(t, d.sql("SELECT id, name FROM t"), "1,a\n2,c\n")
		check.Equal(t, contents(path), c.rejects)
		contains(t, d.notes, ": line 4, column")
		contains(t, d.notes, "Set 2 rows aside")
	}
}

func TestAFailedImportLeavesNoTableAndNoRejects(t *testing.T) {
	d, folder := open(t, ""), t.TempDir()
	check.ErrorContains(t, d.importText("f.csv", "a,b\n1\n2,3/4/2021\n", options{Rejects: filepath.Join(folder, "bad.csv")}), "--date-order")
	check.Equal(t, d.sql("SHOW TABLES"), "")
	check.Equal(t, len(check.Must(os.ReadDir(folder))), 0)

	path := write(t, "f.csv", "a\n1\n")
	check.ErrorContains(t, d.importFile("t", path, options{Rejects: path}), "this very file")
	check.ErrorContains(t, d.importFile("t", path, options{Sheet: "x"}), "--sheet does not apply")
	check.ErrorContains(t, d.importText("f.json", `[{"a":1},`, options{}), "cut off")
}

func TestACancelledImportLoadsNothing(t *testing.T) {
	d, in := open(t, "CREATE TABLE t (a INT)"), check.Must(transfer.Open("-", strings.NewReader("a\n"+strings.Repeat("1\n", 50_000))))
	defer in.Close()
	ctx, cancel := context.WithCancel(t.Context())
	check.ErrorContains(t, transfer.Import(ctx, d.session, "t", in, options{Progress: func(string, int64, int64) { cancel() }}), "canceled")
	check.Equal(t, d.sql("SELECT COUNT(*) FROM t"), "0\n")
}

func TestAFailedExportKeepsTheOldFile(t *testing.T) {
	d := open(t, "BEGIN DATA BASE D; ITEMS: A, X2; SETS: NAME: T, DETAIL; ENTRY: A; END.\nINSERT INTO t VALUES ('ok'), (X'FF')")
	path := write(t, "f.csv", "old")
	check.ErrorContains(t, d.export("t", path, options{}), `row 2, column a: "\xff" is not UTF-8`)
	check.Equal(t, contents(path), "old")
	check.Equal(t, len(check.Must(os.ReadDir(filepath.Dir(path)))), 1)
}
