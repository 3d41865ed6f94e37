package laws_test

import (
	"database/sql"
	"fmt"
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// Keys that rise with the record numbers are found without the index. These do so at first, and then less and less.
func TestALookupIsRightWhetherOrNotKeysKeepStepWithRecords(t *testing.T) {
	const image = "BEGIN DATA BASE STEP; ITEMS: A, %s; N, I2; SETS: NAME: T, MANUAL; ENTRY: A(0), N; CAPACITY: 999; END."
	for name, c := range map[string]struct {
		definition string
		firstKey   int64
	}{
		"primary":  {"CREATE TABLE t (a INT PRIMARY KEY, n INT)", -100},
		"wide":     {"CREATE TABLE t (a BIGINT UNSIGNED PRIMARY KEY, n INT)", 1 << 62},
		"nullable": {"CREATE TABLE t (a BIGINT UNIQUE, n INT)", -100},
		"I1":       {fmt.Sprintf(image, "I1"), -100},
		"K2":       {fmt.Sprintf(image, "K2"), 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range *seeds {
				s := &stepping{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 1)), first: c.firstKey, next: c.firstKey, rows: map[int64]int{}}
				s.run(dbtest.Open(t, ":memory:", c.definition))
			}
		})
	}
}

// stepping changes a table, and keeps what each key should find.
type stepping struct {
	*testing.T
	*rand.Rand
	first, next int64
	rows        map[int64]int
}

func (s *stepping) run(db *sql.DB) {
	for range 200 {
		s.insert(db, s.next)
	}
	for round := range 40 {
		old, before := check.Must(db.BeginTx(s.Context(), &sql.TxOptions{ReadOnly: true})), maps.Clone(s.rows)
		s.lookUpSome(old, before)
		tx := check.Must(db.Begin())
		for range 3 {
			s.change(tx)
		}
		if s.lookUpSome(tx, s.rows); round%4 == 0 {
			check.NoError(s, tx.Rollback())
			s.rows = before
		} else {
			check.NoError(s, tx.Commit())
		}
		s.lookUpSome(db, s.rows)
		s.lookUpSome(old, before)
		check.NoError(s, old.Rollback())
	}
}

func (s *stepping) anyKey() int64 { return s.first + s.Int64N(s.next-s.first+2) }

func (s *stepping) insert(db dbtest.Querier, key int64) {
	s.rows[key], s.next = s.IntN(1e9), max(s.next, key+1)
	dbtest.Exec(s, db, "INSERT INTO t VALUES (?, ?)", key, s.rows[key])
}

func (s *stepping) change(tx *sql.Tx) {
	key := s.anyKey()
	n, isTaken := s.rows[key]
	switch delete(s.rows, key); {
	case !isTaken:
		s.insert(tx, key)
	case s.IntN(2) == 0:
		dbtest.Exec(s, tx, "DELETE FROM t WHERE a = ?", key)
	default: // the record that this key leads to gets another
		dbtest.Exec(s, tx, "DELETE FROM t WHERE a = ?", key+1)
		dbtest.Exec(s, tx, "UPDATE t SET a = a + 1 WHERE a = ?", key)
		s.rows[key+1], s.next = n, max(s.next, key+2)
	}
}

func (s *stepping) lookUpSome(db dbtest.Querier, rows map[int64]int) {
	for range 50 {
		var want []string
		key := s.anyKey()
		if n, ok := rows[key]; ok {
			want = append(want, strconv.Itoa(n))
		}
		check.Slice(s, dbtest.Lines(s, db, "SELECT n FROM t WHERE a = ?", key), want)
	}
}
