package server

import (
	"database/sql"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

func TestValuesComeTheSameAsTextAndInBinary(t *testing.T) {
	c := serve(t, openShop(t), server.Config{}).connect(t, "")
	want := "1" + strings.Repeat(" | NULL", 23) + "\n" + `2 | 1 | 255 | -32768 | -8388608 | -9223372036854775808 | 18446744073709551615 | 2024 | "\x02\x01"` +
		" | -12345678901234567890123456.5000 | 0.1 | 1e-300 | 2024-02-29 | 2024-02-29 23:59:59.500 | 2001-02-03 04:05:06 | 00:00:01.000001" +
		` | ab | it's \ "é"; -- 😀 | two` + "\n" + `lines | b | {"a": [1, "é"]} | "\x00\xff" | "'\\\n\x1a\x80" | ""`
	check.Equal(t, cells(t, c, "SELECT * FROM sample ORDER BY id"), want)
	check.Equal(t, cells(t, c, "SELECT * FROM sample WHERE id > ? ORDER BY id LIMIT ?", 0, 5), want)
}

func typeNames(t *testing.T, c dbtest.Querier, text string, args ...any) string {
	rows := check.Must(c.QueryContext(t.Context(), text, args...))
	var names []string
	for _, column := range check.Must(rows.ColumnTypes()) {
		name := column.DatabaseTypeName()
		if precision, scale, _ := column.DecimalSize(); name == "DECIMAL" {
			name += fmt.Sprintf("(%d,%d)", precision, scale)
		}
		if nullable, _ := column.Nullable(); !nullable {
			name += " NOT NULL"
		}
		names = append(names, name)
	}
	check.NoError(t, rows.Close())
	return strings.Join(names, ", ")
}

func TestColumnTypes(t *testing.T) {
	c := serve(t, openShop(t), server.Config{}).connect(t, "")
	check.Equal(t, typeNames(t, c, "SELECT * FROM sample"), "INT NOT NULL, TINYINT, UNSIGNED TINYINT, SMALLINT, MEDIUMINT, BIGINT, "+
		"UNSIGNED BIGINT, YEAR, BIT, DECIMAL(30,4), FLOAT, DOUBLE, DATE, DATETIME, TIMESTAMP, TIME, CHAR, VARCHAR, TEXT, ENUM, JSON, BINARY, VARBINARY, BLOB")
	check.Equal(t, typeNames(t, c, "SELECT COUNT(*), SUM(amount), DATE(MAX(sold)), MIN(CONCAT(line)), 1e0 FROM sale"), "BIGINT, DECIMAL(65,2), DATE, TEXT, DOUBLE")
	check.Equal(t, typeNames(t, c, "SELECT ?, ?, ?, ?", 1, 0.5, "a", []byte{0xff}), "BIGINT, DOUBLE, TEXT, BLOB")

	c = serve(t, openStaff(t), server.Config{}).connect(t, "")
	check.Equal(t, typeNames(t, c, "SELECT staff#, name, secret_pay, rate, days_1 FROM people"),
		"INT NOT NULL, CHAR NOT NULL, DECIMAL(7,0) NOT NULL, DOUBLE NOT NULL, SMALLINT NOT NULL")
}

func TestUnsignedResultsHaveATypeThatHoldsThem(t *testing.T) {
	c := serve(t, openShop(t), server.Config{}).connect(t, "")
	const from = " FROM (SELECT CAST(18446744073709551614 AS UNSIGNED) u, CAST(3 AS UNSIGNED) few, -1 s) t"
	for expression, want := range map[string]string{
		"u + 1":             "18446744073709551615 UNSIGNED BIGINT",
		"u DIV 1":           "18446744073709551614 UNSIGNED BIGINT",
		"u % s":             "0 UNSIGNED BIGINT",
		"COALESCE(u, 0)":    "18446744073709551614 UNSIGNED BIGINT",
		"u + s":             "18446744073709551613 DECIMAL(65,0)",
		"few - 5":           "-2 DECIMAL(65,0)",
		"-u":                "-18446744073709551614 DECIMAL(65,0)",
		"ABS(u * -s)":       "18446744073709551614 DECIMAL(65,0)",
		"IF(few = 3, u, s)": "18446744073709551614 DECIMAL(65,0)",
		"LEAST(u, s)":       "-1 DECIMAL(65,0)",
		"FLOOR(u / 1)":      "18446744073709551614 DECIMAL(65,0)",
		"(SELECT CEIL(MIN(n)) FROM (SELECT -12345678901234567890123.5 n) x)": "-12345678901234567890123 DECIMAL(65,0)",
		"FLOOR(s / 2)":                     "-1 BIGINT",
		"FLOOR(CAST(u AS DECIMAL(22, 2)))": "18446744073709551614 DECIMAL(65,0)",
		"s + 1":                            "0 BIGINT",
	} {
		query := "SELECT " + expression + from
		check.Equal(t, cells(t, c, query)+" "+typeNames(t, c, query), want)
		check.Equal(t, cells(t, c, query+" WHERE few = ?", 3)+" "+typeNames(t, c, query+" WHERE few = ?", 3), want)
	}
}

func TestPreparedStatementsHaveTheDriversDialect(t *testing.T) {
	c := serve(t, openStaff(t), server.Config{}).connect(t, "?multiStatements=true")
	check.Equal(t, cells(t, c, "SELECT staff#, secret_pay, ':v1' FROM people WHERE DBFIND(i_name, ?)", "B@"), "2 | -5 | :v1")
	if plan := cells(t, c, "EXPLAIN SELECT * FROM people WHERE name LIKE ?", "AN%"); !strings.Contains(plan, "AN@") {
		t.Fatal(plan)
	}
}

func TestArguments(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Write: true})
	c := s.connect(t, "")
	echo := check.Must(c.PrepareContext(t.Context(), "SELECT ?"))
	for _, arg := range []any{int64(math.MinInt64), "é", uint64(math.MaxUint64), -0.25, "", strings.Repeat("x", 70000)} {
		var got string
		check.NoError(t, echo.QueryRow(arg).Scan(&got))
		check.Equal(t, got, fmt.Sprint(arg))
	}
	dbtest.Exec(t, c, "INSERT INTO sample (id, yes, moment, image, bytes, words) VALUES (?, ?, ?, ?, ?, ?)",
		3, true, time.Date(2020, 1, 2, 3, 4, 5, 6e6, time.UTC), []byte{0, 0xff}, []byte("plain"), nil)
	check.Slice(t, dbtest.Lines(t, s.app, "SELECT yes, moment, image, bytes, words FROM sample WHERE id = 3"),
		[]string{"1 | 2020-01-02 03:04:05.006 | X'00FF' | X'706C61696E' | NULL"})
	wantNumber(t, failure(c, "SELECT ?", math.NaN()), 1292)
}

func TestAValueLongerThanOnePacket(t *testing.T) {
	const longest = 1<<24 - 1
	c := serve(t, openShop(t), server.Config{MaxPacket: 20 << 20}).connect(t, "")
	// With its length in front, the first fills a packet exactly, and so needs an empty one after it.
	for _, size := range []int{longest - 4, longest + 10} {
		var got sql.RawBytes
		rows := check.Must(c.QueryContext(t.Context(), "SELECT REPEAT('x', "+fmt.Sprint(size)+")"))
		rows.Next()
		check.NoError(t, rows.Scan(&got))
		check.Equal(t, len(got), size)
		check.NoError(t, rows.Close())
	}
	check.Equal(t, cells(t, c, "SELECT LENGTH(?)", strings.Repeat("x", longest+10)), fmt.Sprint(longest+10))
}

func TestErrorsHaveTheDriversNumberStateAndText(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Write: true})
	c := s.connect(t, "")
	for text, number := range map[string]uint16{
		"SELEC 1": 1064, "SELECT * FROM nobody": 1146, "SELECT nam FROM customer": 1054, "USE other": 1049,
		"INSERT INTO customer (id, name) VALUES (1, 'X')": 1062, "INSERT INTO sale VALUES (9, 1, 1, NOW())": 1452,
		// This fails after rows have been sent.
		"SELECT POW(10, 150 * id) FROM customer": 1690,
	} {
		err := failure(c, text)
		wantNumber(t, err, number)
		check.Equal(t, err.Error(), failure(s.app, text).Error())
	}
	_, err := c.PrepareContext(t.Context(), "SELECT * FROM nobody WHERE id = ?")
	wantNumber(t, err, 1146)
	// In binary, the third of these would arrive as a negative number.
	wantNumber(t, failure(c, "SELECT 9223372036854775805 + id FROM customer WHERE ?", true), 1690)
	check.Equal(t, cells(t, c, "SELECT 1"), "1")
}

func TestSeveralStatementsOnlyOnRequest(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Write: true})
	const script = "SELECT 1; DELETE FROM sale; SELECT COUNT(*) FROM sale; SELECT * FROM nobody; DELETE FROM customer"
	wantNumber(t, failure(s.connect(t, ""), script), 1064)
	check.Equal(t, cells(t, s.app, "SELECT COUNT(*) FROM sale"), "3")

	c := s.connect(t, "?multiStatements=true")
	rows := check.Must(c.QueryContext(t.Context(), script))
	var got []int
	for more := true; more; more = rows.NextResultSet() {
		for n := 0; rows.Next(); got = append(got, n) {
			check.NoError(t, rows.Scan(&n))
		}
	}
	wantNumber(t, rows.Err(), 1146)
	check.Slice(t, got, []int{1, 0})
	check.Equal(t, cells(t, c, "SELECT COUNT(*) FROM customer"), "3")
	dbtest.Exec(t, c, "-- nothing")
}

func TestCountsAndIDs(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Write: true})
	c := s.connect(t, "")
	check.Equal(t, check.Must(dbtest.Exec(t, c, "INSERT INTO customer (name) VALUES ('A'), ('B')").LastInsertId()), 4)
	const rename = "UPDATE customer SET name = 'A' WHERE id > 3"
	check.Equal(t, check.Must(dbtest.Exec(t, c, rename).RowsAffected()), 1)
	check.Equal(t, check.Must(dbtest.Exec(t, s.connect(t, "?clientFoundRows=true"), rename).RowsAffected()), 2)
	check.Equal(t, cells(t, c, "DELETE FROM customer WHERE id = ? RETURNING name", 5), "A")
}

func TestTransactions(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Write: true})
	c := s.connect(t, "")
	for _, outcome := range []struct {
		end  func(*sql.Tx) error
		left string
	}{{(*sql.Tx).Rollback, "3"}, {(*sql.Tx).Commit, "0"}} {
		tx := check.Must(c.BeginTx(t.Context(), &sql.TxOptions{Isolation: sql.LevelRepeatableRead}))
		dbtest.Exec(t, tx, "DELETE FROM sale")
		check.Equal(t, cells(t, tx, "SELECT COUNT(*) FROM sale"), "0")
		check.Equal(t, cells(t, s.app, "SELECT COUNT(*) FROM sale"), "3")
		check.NoError(t, outcome.end(tx))
		check.Equal(t, cells(t, s.app, "SELECT COUNT(*) FROM sale"), outcome.left)
	}
}

func TestTheServedDatabaseIsTheDefault(t *testing.T) {
	s := serve(t, openShop(t), server.Config{})
	for path, want := range map[string]string{"": "shop", "SHOP": "shop", "information_schema": "information_schema"} {
		check.Equal(t, cells(t, s.connect(t, path), "SELECT DATABASE(), USER()"), want+" | ann@%")
	}
	wantNumber(t, s.dial(t, user+":"+password, "other").Ping(), 1049)
}
