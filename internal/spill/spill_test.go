package spill_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/spill"
)

func byKey(a, b spill.Row) int { return strings.Compare(a.Key, b.Key) }

// inAndOutOfMemory gives a test the same rows under a budget that holds them, and one that does not.
func inAndOutOfMemory(t *testing.T, test func(t *testing.T, b *spill.Budget, rows []spill.Row)) {
	r, rows := rand.New(rand.NewPCG(1, 2)), make([]spill.Row, 5000)
	for i := range rows {
		rows[i] = spill.Row{Key: fmt.Sprint(r.IntN(900)), Payload: fmt.Sprint(i)}
	}
	for _, limit := range []int64{1 << 30, 4 << 10} {
		t.Run(fmt.Sprint(limit), func(t *testing.T) {
			t.Setenv("TMPDIR", t.TempDir())
			b := &spill.Budget{Limit: limit, Fail: func(err error) { t.Error(err) }}
			test(t, b, rows)
			check.Equal(t, b.Files > 0, limit < 1<<30)
		})
	}
}

func TestSorterIsStable(t *testing.T) {
	inAndOutOfMemory(t, func(t *testing.T, b *spill.Budget, rows []spill.Row) {
		for _, keep := range []int{len(rows), 700, 3} {
			var s spill.Sorter
			s.Reset(b)
			s.Keep = int64(keep)
			for _, row := range rows {
				if s.Wants([]byte(row.Key)) {
					s.Add([]byte(row.Key), []byte(row.Payload))
				}
			}
			for _, want := range slices.SortedStableFunc(slices.Values(rows), byKey)[:keep] {
				got, _ := s.Next()
				check.Equal(t, got, want)
			}
			s.Reset(nil)
		}
	})
}

func TestTableFindsEachKeysRowsInOrder(t *testing.T) {
	inAndOutOfMemory(t, func(t *testing.T, b *spill.Budget, rows []spill.Row) {
		var table spill.Table
		table.Reset(b)
		defer table.Reset(nil)
		want := map[string][]string{"": nil, "45x": nil, "z": nil}
		for _, row := range rows {
			table.Add([]byte(row.Key), []byte(row.Payload))
			want[row.Key] = append(want[row.Key], row.Payload)
		}
		var c spill.Cursor
		rest := func() (payloads []string) {
			for payload, ok := c.Next(); ok; payload, ok = c.Next() {
				payloads = append(payloads, payload)
			}
			return payloads
		}
		for key, payloads := range want {
			c.Find(&table, []byte(key))
			check.Slice(t, rest(), payloads)
		}
		c.All(&table)
		check.Equal(t, len(rest()), len(rows))
	})
}

func TestSetGivesTheFirstRowOfEachKeyOnce(t *testing.T) {
	inAndOutOfMemory(t, func(t *testing.T, b *spill.Budget, rows []spill.Row) {
		var set spill.Set
		set.Reset(b)
		defer set.Reset(nil)
		var got, want []string
		seen := map[string]bool{}
		for _, row := range rows {
			if set.Add([]byte(row.Key), func() []byte { return []byte(row.Payload) }) {
				got = append(got, row.Payload)
			}
			if !seen[row.Key] {
				seen[row.Key], want = true, append(want, row.Payload)
			}
		}
		for payload, ok := set.Rest(); ok; payload, ok = set.Rest() {
			got = append(got, payload)
		}
		check.Slice(t, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
	})
}

func TestListFindsRowsByPosition(t *testing.T) {
	inAndOutOfMemory(t, func(t *testing.T, b *spill.Budget, rows []spill.Row) {
		var list spill.List
		list.Reset(b)
		defer list.Reset(nil)
		for _, row := range rows {
			list.Append(row)
		}
		check.Equal(t, list.Len(), len(rows))
		for _, at := range rand.New(rand.NewPCG(3, 4)).Perm(len(rows)) {
			got, _ := list.At(at)
			check.Equal(t, got, rows[at])
		}
	})
}

func TestAFailedFileIsReported(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	var failure error
	var s spill.Sorter
	s.Reset(&spill.Budget{Limit: 1, Fail: func(err error) { failure = err }})
	s.Add([]byte("key"), nil)
	check.ErrorContains(t, failure, "TMPDIR")
}
