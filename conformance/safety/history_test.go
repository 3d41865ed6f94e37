package safety

import (
	"errors"
	"fmt"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// sight is a row as a transaction read it: its key, and the transaction that wrote it, or 0.
type sight struct{ key, writer int }

// deed is a committed transaction. It wrote only rows that it had read.
type deed struct {
	read, overwritten []sight
}

// history has the committed transactions by their numbers.
type history map[int]deed

// serializable looks for an order of the transactions in which each read what the one before it wrote.
func (h history) serializable() error {
	successor := map[sight]int{}
	for id, d := range h {
		for _, s := range d.overwritten {
			if other, taken := successor[s]; taken {
				return fmt.Errorf("lost update: %d and %d both overwrote %v", min(id, other), max(id, other), s)
			}
			successor[s] = id
		}
	}
	before, waits := map[int][]int{}, map[int]int{}
	order := func(earlier, later int) {
		if earlier != 0 && later != 0 && earlier != later {
			before[earlier], waits[later] = append(before[earlier], later), waits[later]+1
		}
	}
	for id, d := range h {
		for _, s := range d.read {
			if _, committed := h[s.writer]; !committed && s.writer != 0 {
				return fmt.Errorf("dirty read: %d saw %v", id, s)
			}
			order(s.writer, id)
			order(id, successor[s])
		}
	}
	var serial []int
	for id := range h {
		if waits[id] == 0 {
			serial = append(serial, id)
		}
	}
	for i := 0; i < len(serial); i++ {
		for _, later := range before[serial[i]] {
			if waits[later]--; waits[later] == 0 {
				serial = append(serial, later)
			}
		}
	}
	if len(serial) < len(h) {
		return errors.New("no serial order: there is a write skew, or a read of two states")
	}
	return nil
}

func TestTheHistoryCheckCatchesEachAnomaly(t *testing.T) {
	x, y := []sight{{1, 0}}, []sight{{2, 0}}
	both := []sight{{1, 0}, {2, 0}}
	check.NoError(t, history{1: {both, x}, 2: {[]sight{{1, 1}, {2, 0}}, y}}.serializable())
	check.ErrorContains(t, history{1: {x, x}, 2: {x, x}}.serializable(), "lost update")
	check.ErrorContains(t, history{1: {read: []sight{{1, 7}}}}.serializable(), "dirty read")
	check.ErrorContains(t, history{1: {both, x}, 2: {both, y}}.serializable(), "write skew")
	check.ErrorContains(t, history{1: {both, both}, 2: {read: []sight{{1, 0}, {2, 1}}}}.serializable(), "two states")
}
