// Package laws_test holds the three laws against random conditions on every type of key.
package laws_test

import (
	"cmp"
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

var seeds = flag.Int("seeds", 1, "how many seeds to try for each type of key")

// Each set holds the same rows. The masters, whose keys are unique, hold the first row of each key.
const imageSchema = `BEGIN DATA BASE LAWS;
ITEMS: N, I2; A, %s; B, %s;
IITEMS: I-A = A; I-B = B; I-AB = A, B; %s
SETS:
NAME: HEADS, AUTOMATIC /INDEXED; ENTRY: A(1); CAPACITY: 100;
NAME: MASTER, MANUAL /INDEXED; ENTRY: N, A(0), B; CAPACITY: 100;
NAME: PLAIN, DETAIL; ENTRY: N, A, B; CAPACITY: 100;
NAME: CHAINED, DETAIL; ENTRY: N, A(HEADS), B; CAPACITY: 100;
NAME: SINGLE, DETAIL; ENTRY: N, A, B; INDEX: I-A, I-B; CAPACITY: 100;
NAME: COMPOSITE, DETAIL; ENTRY: N, A, B; INDEX: I-AB; CAPACITY: 100;
NAME: PARTIAL, DETAIL; ENTRY: N, A, B; %s CAPACITY: 100;
END.`

const sqlSchema = `
CREATE TABLE master (n INT, a %[1]s PRIMARY KEY, b %[2]s);
CREATE TABLE plain (n INT, a %[1]s, b %[2]s);
CREATE TABLE chained (n INT, a %[1]s, b %[2]s, KEY (a DESC, b));
CREATE TABLE single (n INT, a %[1]s, b %[2]s, KEY (a), KEY (b DESC));
CREATE TABLE composite (n INT, a %[1]s, b %[2]s, KEY (a, b));
CREATE TABLE partial (n INT, a %[1]s, b %[2]s %[3]s)`

var tables = []string{"master", "plain", "chained", "single", "composite", "partial"}

// trial is one database of random rows.
type trial struct {
	*testing.T
	generator
	db       *sql.DB
	inMaster []bool
}

func newTrial(t *testing.T, first keyType, seed uint64) *trial {
	r := rand.New(rand.NewPCG(seed, uint64(len(first.name))<<8+uint64(first.name[0])))
	second := pick(r, keyTypes...)
	for second.isImage != first.isImage || second.isText && second.charset != first.charset {
		second = pick(r, keyTypes...)
	}
	definition := fmt.Sprintf(sqlSchema, first.name, second.name, map[bool]string{true: ", KEY (a(2))"}[first.isText])
	if first.isImage && first.isText {
		definition = fmt.Sprintf(imageSchema, first.name, second.name, "I-START = A:2; I-MIDDLE = A:2.2;", "INDEX: I-START, I-MIDDLE;")
	} else if first.isImage {
		definition = fmt.Sprintf(imageSchema, first.name, second.name, "", "")
	}
	tr := &trial{T: t, generator: generator{Rand: r, types: [2]keyType{first, second}}}
	tr.db = dbtest.Open(t, ":memory:?charset="+cmp.Or(first.charset, "utf8"), definition)
	for range 120 {
		tr.insertRow()
	}
	return tr
}

func (t *trial) insertRow() {
	var r row
	for i, kind := range t.types {
		if r[i] = kind.stored(t.Rand); !kind.isImage && t.IntN(10) == 0 {
			r[i] = null
		}
	}
	isFirst := !r[0].isNull && !slices.ContainsFunc(t.rows, func(old row) bool { return t.types[0].holds(old[0], "=", r[0]) == yes })
	for _, table := range tables {
		if isFirst || table != "master" {
			dbtest.Exec(t, t.db, "INSERT INTO "+table+" VALUES (?, ?, ?)", len(t.rows), r[0].goArg, r[1].goArg)
		}
	}
	t.rows, t.inMaster = append(t.rows, r), append(t.inMaster, isFirst)
}

func (t *trial) numbers(query string, args ...any) (numbers []int) {
	for _, line := range dbtest.Lines(t, t.db, query, args...) {
		numbers = append(numbers, check.Must(strconv.Atoi(line)))
	}
	return numbers
}

func (t *trial) expected(table string, c condition) (numbers []int) {
	for n, r := range t.rows {
		if c.test(r) == yes && (table != "master" || t.inMaster[n]) {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

func (t *trial) fail(query string, args []any, format string, more ...any) {
	t.Fatalf("%s, %s: %s %q\n%s\n%s", t.types[0].name, t.types[1].name, query, args,
		fmt.Sprintf(format, more...), strings.Join(dbtest.Lines(t, t.db, "EXPLAIN "+query, args...), "\n"))
}

// eachCondition calls try with random conditions on each table of each type of key.
func eachCondition(t *testing.T, conditions int, try func(t *trial, table string, c condition)) {
	if testing.Short() {
		conditions /= 10
	}
	for _, kind := range keyTypes {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			for seed := range *seeds {
				tr := newTrial(t, kind, uint64(seed))
				for range conditions {
					c := tr.condition(tr.IntN(3))
					for _, table := range tables {
						try(tr, table, c)
					}
				}
			}
		})
	}
}

func TestAnIndexNeverChangesAnAnswer(t *testing.T) {
	eachCondition(t, 200, func(t *trial, table string, c condition) {
		from, want := " FROM "+table+" WHERE "+c.sql, t.expected(table, c)
		if got := slices.Sorted(slices.Values(t.numbers("SELECT n"+from, c.args...))); !slices.Equal(got, want) {
			t.fail("SELECT n"+from, c.args, "got  %v\nwant %v", got, want)
		}
		if got := t.numbers("SELECT COUNT(*)"+from, c.args...); got[0] != len(want) {
			t.fail("SELECT COUNT(*)"+from, c.args, "got %v, want %d", got, len(want))
		}
	})
}

func TestKeysSortAsTheirValuesDo(t *testing.T) {
	eachCondition(t, 40, func(t *trial, table string, c condition) {
		descending := [2]bool{t.IntN(2) == 0, t.IntN(2) == 0}
		terms, limit := 1+t.IntN(2), 1+t.IntN(60)
		order := func(x, y int) int {
			for i := range terms {
				a, b := t.rows[x][i], t.rows[y][i]
				o := cmp.Compare(truthOf(b.isNull), truthOf(a.isNull))
				if !a.isNull && !b.isNull {
					o = t.types[i].compare(a, b)
				}
				if o != 0 {
					return map[bool]int{false: o, true: -o}[descending[i]]
				}
			}
			return 0
		}
		var by []string
		for i := range terms {
			by = append(by, columnNames[i]+map[bool]string{true: " DESC"}[descending[i]])
		}
		query := fmt.Sprintf("SELECT n FROM %s WHERE %s ORDER BY %s LIMIT %d", table, c.sql, strings.Join(by, ", "), limit)
		got, want := t.numbers(query, c.args...), slices.SortedFunc(slices.Values(t.expected(table, c)), order)
		if want = want[:min(limit, len(want))]; slices.CompareFunc(got, want, order) != 0 {
			t.fail(query, c.args, "got  %v\nwant %v, but for ties", got, want)
		}
	})
}

// The calls that EXPLAIN prints, made again through DBFIND(), find the entries that the query read.
func TestSQLReachesAnIndexOnlyThroughItsCalls(t *testing.T) {
	eachCondition(t, 60, func(t *trial, table string, c condition) {
		const call, item, mode, argument, filter, read, note, keys, records = 1, 2, 3, 4, 5, 6, 7, 9, 10
		query := "SELECT n FROM " + table + " WHERE " + c.sql
		_, calls, err := dbtest.Query(t.db, "EXPLAIN ANALYZE "+query, c.args...)
		check.NoError(t, err)
		var found []int
		if condition := dbtest.Replay(calls); len(calls) > 1 && calls[0][read] == "bitmap" {
			found = t.numbers("SELECT n FROM " + table + " WHERE " + condition)
			if last := calls[len(calls)-1]; !strings.Contains(fmt.Sprint(calls), "stops") && strconv.Itoa(len(found)) != last[records] {
				t.fail(query, c.args, "%s finds %d entries", condition, len(found))
			}
			calls = nil
		}
		for _, row := range calls {
			switch {
			case row[call] == "none":
				continue
			case row[mode] == "NULL":
				return
			case row[mode] == "7":
				row[mode] = "10"
			}
			own := t.numbers(fmt.Sprintf("SELECT n FROM %s WHERE DBFIND(`%s`, %s, %s)", table, row[item], row[argument], row[mode]))
			readsAll := !strings.Contains(row[filter], "on the key") && !strings.Contains(row[note], "stops")
			if readsAll && strconv.Itoa(len(own)) != row[records] {
				t.fail(query, c.args, "%v finds %d entries", row, len(own))
			}
			mayBePattern := row[mode] == "21" && (row[argument][0] == 'X' || strings.ContainsAny(row[argument], "?<@"))
			if !mayBePattern && row[filter] == "NULL" && row[keys] != row[records] {
				t.fail(query, c.args, "%v visits keys that it does not return", row)
			}
			found = append(found, own...)
		}
		for _, n := range t.expected(table, c) {
			if !slices.Contains(found, n) {
				t.fail(query, c.args, "no call finds row %d", n)
			}
		}
	})
}

func TestANarrowSearchVisitsAboutTheKeysThatItReturns(t *testing.T) {
	db := dbtest.Open(t, ":memory:", fmt.Sprintf(imageSchema, "X6", "I2", "", ""), "SET cte_max_recursion_depth = 5000")
	for _, table := range tables[:5] {
		dbtest.Exec(t, db, "INSERT INTO "+table+` WITH RECURSIVE s (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM s WHERE n < 4999)
			SELECT n, CONCAT('K', LPAD(n, 4, '0')), n FROM s`)
	}
	for where, rows := range map[string]int{
		"a LIKE 'K012%'": 10, "a LIKE 'K012_'": 10, "a BETWEEN 'K0100' AND 'K0119'": 20, "a > 'K4990'": 9, "a < 'K0005'": 5,
		"a > 'K0100' AND a < 'K0104'": 3, "a IN ('K0007', 'K4000')": 2, "a >= 'K2' ORDER BY a LIMIT 4": 4, "TRUE ORDER BY a DESC LIMIT 6": 6,
	} {
		for _, table := range []string{"master", "chained", "single", "composite"} {
			_, calls, err := dbtest.Query(db, "EXPLAIN ANALYZE SELECT * FROM "+table+" WHERE "+where)
			check.NoError(t, err)
			var keys, kept int
			for _, call := range calls {
				keys, kept = keys+check.Must(strconv.Atoi(call[9])), kept+check.Must(strconv.Atoi(call[11]))
			}
			if kept != rows || keys < rows || keys > rows+2 {
				t.Errorf("%s WHERE %s visits %d keys and keeps %d rows, want %d: %v", table, where, keys, kept, rows, calls)
			}
		}
	}
}
