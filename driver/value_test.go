package driver_test

import (
	"database/sql"
	"fmt"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

func TestValuesComeBackAsTheirGoTypes(t *testing.T) {
	noon := time.Date(2024, 2, 29, 12, 0, 0, 123456000, time.UTC)
	type code uint
	for _, c := range []struct {
		declared    string
		given, want any
		describes   string
	}{
		{"INT NOT NULL", 7, int64(7), "INT int64"},
		{"BOOLEAN", true, int64(1), "TINYINT sql.NullInt64"},
		{"BIGINT UNSIGNED NOT NULL", code(math.MaxUint64), uint64(math.MaxUint64), "UNSIGNED BIGINT uint64"},
		{"BIGINT UNSIGNED", sql.Null[int]{V: 1, Valid: true}, int64(1), "UNSIGNED BIGINT sql.Null[uint64]"},
		{"DOUBLE", 0.1, 0.1, "DOUBLE sql.NullFloat64"},
		{"DECIMAL(30,2)", "1234567890123456789012345.6", "1234567890123456789012345.60", "DECIMAL sql.NullString 30,2"},
		{"CHAR(5) NOT NULL", "é  ", "é", "CHAR string 5"},
		{"VARCHAR(5)", "é\x00 ", "é\x00 ", "VARCHAR sql.NullString 5"},
		{"VARCHAR(5)", (*string)(nil), nil, "VARCHAR sql.NullString 5"},
		{"BLOB", []byte{0, 255}, []byte{0, 255}, "BLOB []uint8 65535"},
		{"BLOB", []byte{}, []byte{}, "BLOB []uint8 65535"},
		{"BLOB", []byte(nil), nil, "BLOB []uint8 65535"},
		{"DATETIME(6) NOT NULL", noon.In(time.FixedZone("east", 3600)), noon, "DATETIME time.Time 6,6"},
		{"DATE", "2024-02-29", noon.Truncate(24 * time.Hour), "DATE sql.NullTime"},
	} {
		db := open(t, ":memory:", "CREATE TABLE t (v "+c.declared+")")
		check.Must(db.Exec("INSERT INTO t VALUES (?)", c.given))
		rows := check.Must(db.Query("SELECT v FROM t"))
		check.Equal(t, describe(check.Must(rows.ColumnTypes())[0]), c.describes)
		if got := drain[any](t, rows)[0]; !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %#v, want %#v", c.declared, got, c.want)
		}
	}
}

func describe(c *sql.ColumnType) string {
	text := c.DatabaseTypeName() + " " + c.ScanType().String()
	if length, ok := c.Length(); ok {
		text += fmt.Sprint(" ", length)
	}
	if precision, scale, ok := c.DecimalSize(); ok {
		text += fmt.Sprint(" ", precision, ",", scale)
	}
	return text
}

func TestValuesThatSQLLacksAreRefused(t *testing.T) {
	db := open(t, ":memory:", "CREATE TABLE t (f DOUBLE, s TEXT, d DATETIME)")
	failure(t, db, "argument 1 is NaN", "INSERT INTO t (f) VALUES (?)", math.NaN())
	failure(t, db, "is not UTF-8", "INSERT INTO t (s) VALUES (?)", "\xff")
	failure(t, db, "out of range", "INSERT INTO t (d) VALUES (?)", time.Date(12000, 1, 1, 0, 0, 0, 0, time.UTC))
	failure(t, db, "unsupported type", "INSERT INTO t (s) VALUES (?)", struct{}{})
}

func TestAColumnOfAnOuterJoinMayBeNull(t *testing.T) {
	db := open(t, ":memory:", "CREATE TABLE t (v INT NOT NULL)")
	for query, want := range map[string]bool{"SELECT v FROM t": false, "SELECT b.v FROM t a LEFT JOIN t b ON FALSE": true, "SELECT MAX(v) FROM t": true} {
		rows := check.Must(db.Query(query))
		nullable, _ := check.Must(rows.ColumnTypes())[0].Nullable()
		check.Equal(t, nullable, want)
		check.NoError(t, rows.Close())
	}
}
