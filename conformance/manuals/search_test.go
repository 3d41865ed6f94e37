package manuals

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

var ctx = context.Background()

// copies is how many times each set holds each entry.
var copies = map[string]int{"HEADS": 1, "DETAILS": 2}

func open(t *testing.T) (*engine.DB, *engine.Base) {
	db := check.Must(engine.Open(engine.Memory, engine.Options{CacheBytes: 1 << 20}))
	base := check.Must(db.Connect(""))
	t.Cleanup(func() { check.NoError(t, errors.Join(base.Close(), db.Close())) })
	return db, base
}

// ok panics unless a call succeeded.
func ok(status engine.Status, err error) engine.Status { return check.Must(status, err) }

func condition(status engine.Status, _ error) engine.Condition { return status.Condition }

// fill adds the entries against their order, so that arrival cannot pass for it.
func (s *search) fill(t *testing.T, base *engine.Base) {
	check.NoError(t, base.DBSchema(ctx, s.schemaText()))
	check.NoError(t, base.SetFlags(ctx, s.flags))
	for _, set := range []string{"HEADS", "DETAILS", "DETAILS"} {
		for _, label := range slices.Backward(slices.Concat(s.yes, s.no)) {
			values := []any{label}
			for segment := range strings.SplitSeq(label, "|") {
				values = append(values, segment)
			}
			ok(base.DBPut(ctx, set, "@;", values))
		}
	}
}

func (s *search) wanted(set string) (labels []string) {
	for _, label := range s.yes {
		labels = append(labels, slices.Repeat([]string{label}, copies[set])...)
	}
	return labels
}

// readAll reads in one mode of DBGET until the given condition.
func readAll(t *testing.T, base *engine.Base, set string, mode int, end engine.Condition) (labels []string, records []uint64) {
	t.Helper()
	for {
		var label string
		status, err := base.DBGet(ctx, set, mode, "LABEL;", []any{&label}, nil)
		if err != nil {
			check.Equal(t, status.Condition, end)
			return labels, records
		}
		labels, records = append(labels, label), append(records, status.Record)
	}
}

func (s *search) runCalls(t *testing.T, base *engine.Base, set string) {
	find := func() engine.Status {
		status, err := base.DBFind(ctx, set, s.mode, s.item(), []byte(s.argument))
		if status.Condition != s.fails || s.fails != 0 && !errors.Is(err, s.fails) {
			t.Fatalf("%s: got %v, want condition %d", set, err, int(s.fails))
		}
		return status
	}
	relation, want := max(s.mode, -s.mode)/100, s.wanted(set)
	status := find()
	forward, records := readAll(t, base, set, 5, engine.EndOfChain)
	find()
	backward, _ := readAll(t, base, set, 6, engine.BeginningOfChain)
	slices.Reverse(backward)
	switch {
	case relation >= 4: // the pointer is after the last entry
		check.Slice(t, forward, nil)
		check.Slice(t, backward, want)
	case relation >= 1:
		check.Slice(t, forward, want)
		check.Slice(t, backward, nil)
	default:
		check.Slice(t, forward, want)
		check.Slice(t, backward, want)
	}
	numbers := [3]uint64{uint64(len(want))}
	switch {
	case s.uncounted && set == "DETAILS":
		numbers = [3]uint64{engine.Uncounted, engine.Uncounted, engine.Uncounted}
	case s.uncounted:
		numbers[0] = engine.Uncounted
	case set == "DETAILS" && len(records) > 0:
		numbers[1], numbers[2] = records[len(records)-1], records[0]
	}
	check.Equal(t, [3]uint64{status.Count, status.Backward, status.Forward}, numbers)
}

func TestSearchesThroughTheCalls(t *testing.T) {
	for _, s := range readSearches(t) {
		t.Run(s.place, func(t *testing.T) {
			_, base := open(t)
			s.fill(t, base)
			for set := range copies {
				s.runCalls(t, base, set)
			}
		})
	}
}
