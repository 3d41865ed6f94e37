package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/check"
)

var ctx = context.Background()

// run is one random sequence.
type run struct {
	*rand.Rand
	t        *testing.T
	base     *engine.Base
	model    *image
	log      []string
	outcomes map[engine.Condition]int
}

func pick[T any](r *run, choices ...T) T { return choices[r.IntN(len(choices))] }

func (r *run) row(set string) row {
	all := row{pick(r, "A", "AB", "AB1", "AC", "B", "B1", "BB"), r.IntN(5) - 2, r.IntN(7) - 3}
	return map[string]row{"NAMES": {Name: all.Name, Amount: all.Amount}, "DAYS": {Day: all.Day}, "SALES": all}[set]
}

func holds(operator index.Operator, order int) bool {
	return order < 0 && operator[0] == '<' || order > 0 && operator[0] == '>' || order == 0 && strings.Contains(string(operator), "=")
}

func (r *run) query() query {
	a, b, relation := r.row("SALES"), r.row("SALES"), 1+r.IntN(5)
	operator := []index.Operator{1: "= ", 2: "> ", 3: ">=", 4: "< ", 5: "<="}[relation]
	byName, byDay, prefix := pick(r, "NAMES", "SALES"), pick(r, "DAYS", "SALES"), a.Name[:r.IntN(len(a.Name)+1)]
	pattern := pick(r, "A?", "?B@", "?#", "A?#", "<<@B>>", "<<@@1>>")
	like := regexp.MustCompile(map[string]string{"A?": "^A.?$", "?B@": "^.B", "?#": `^.\d$`, "A?#": `^A.\d$`, "<<@B>>": "B", "<<@@1>>": "1$"}[pattern])
	return pick(r,
		query{byName, "NAME", pick(r, 1, 10, 21), a.Name, sameKey("NAME", a), true},
		query{byDay, "DAY", pick(r, 1, 10, 21), a.Day, sameKey("DAY", a), true},
		query{byName, "NAME", 21, prefix + "@", func(x row) bool { return strings.HasPrefix(x.Name, prefix) }, false},
		query{byName, "NAME", pick(r, 4, 24), engine.Compare(operator, a.Name), func(x row) bool { return holds(operator, cmp.Compare(x.Name, a.Name)) }, false},
		query{byDay, "DAY", pick(r, 4, 24), engine.Compare(index.Between, a.Day, b.Day), func(x row) bool { return a.Day <= x.Day && x.Day <= b.Day }, false},
		query{byName, "BY-AMOUNT", pick(r, 1, 21), fmt.Sprintf(">=%d<>%d", a.Amount, b.Amount), func(x row) bool { return x.Amount >= a.Amount && x.Amount != b.Amount }, false},
		query{byName, "BY-AMOUNT", pick(r, 11, 22), []any{a.Amount, b.Amount}, func(x row) bool { return a.Amount <= x.Amount && x.Amount <= b.Amount }, false},
		query{"SALES", "BY-BOTH", pick(r, 1, 21), pattern, func(x row) bool { return like.MatchString(x.Name) }, false},
		query{"SALES", "BY-BOTH", 100*relation + pick(r, 3, 99), []any{a.Name, a.Day}, func(x row) bool {
			return holds(operator, cmp.Or(cmp.Compare(x.Name, a.Name), cmp.Compare(x.Day, a.Day)))
		}, false},
		query{"SALES", "BY-BOTH", -100*relation - 1, a.Name, func(x row) bool { return holds(operator, cmp.Compare(x.Name[0], a.Name[0])) }, false},
		query{byName, "BY-AMOUNT", 100 * relation, nil, anyRow, false},
	)
}

// agree returns a check of a call's outcome against the model's.
func (r *run) agree(want engine.Status, call ...any) func(engine.Status, error) {
	r.log = append(r.log, fmt.Sprintln(call...))
	return func(s engine.Status, err error) {
		got := engine.Status{Condition: s.Condition, Length: s.Length, Record: s.Record, Count: s.Count, Backward: s.Backward, Forward: s.Forward}
		if got != want || (err == nil) != (want.Condition == 0) || err != nil && !errors.Is(err, want.Condition) {
			r.t.Fatalf("%sgot  %#v, %v\nwant %#v", strings.Join(r.log[max(0, len(r.log)-40):], ""), got, err, want)
		}
		r.outcomes[s.Condition]++
	}
}

func (r *run) get(set string, mode int) {
	var got row
	number, key := r.IntN(60)-1, r.row(set)
	argument := map[string]any{"NAMES": key.Name, "DAYS": key.Day}[set]
	if mode == 4 {
		argument = number
	}
	want := r.model.get(set, mode, number, key)
	r.agree(want, "DBGET", set, mode, argument)(r.base.DBGet(ctx, set, mode, lists[set], &got, argument))
	if want.Condition == 0 {
		check.Equal(r.t, got, r.model.data[set].rows[want.Record])
	}
}

// step makes one call, mostly on the set of the call before.
func (r *run) step(set string) string {
	m, b := r.model, r.base
	switch n := r.IntN(100); {
	case n < 10:
		q := r.query()
		r.agree(m.find(q), "DBFIND", q.set, q.mode, q.item, q.argument)(b.DBFind(ctx, q.set, q.mode, q.item, q.argument))
		return q.set
	case n < 60:
		r.get(set, pick(r, 1, 2, 3, 4, 5, 5, 5, 5, 6, 6, 6, 7, 8, 15, 16))
	case n < 74:
		entry := r.row(set)
		r.agree(m.put(set, entry), "DBPUT", set, entry)(b.DBPut(ctx, set, lists[set], entry))
	case n < 82:
		entry := r.row(set)
		if old, ok := m.current(set); ok && r.IntN(3) > 0 {
			entry.Name = old.Name
		}
		r.agree(m.update(set, entry), "DBUPDATE", set, entry)(b.DBUpdate(ctx, set, lists[set], entry))
	case n < 89:
		r.agree(m.delete(set), "DBDELETE", set)(b.DBDelete(ctx, set))
	case n < 91:
		m.undo = append(m.undo, m.clone())
		r.agree(engine.Status{}, "DBXBEGIN")(b.DBXBegin(ctx))
	case n < 93:
		r.agree(m.end(false), "DBXEND")(b.DBXEnd())
	case n < 95:
		r.agree(m.end(true), "DBXUNDO")(b.DBXUndo())
	case n < 96:
		m.rewind(set)
		r.agree(engine.Status{}, "DBCLOSE", set)(b.DBClose(set, 3))
	case n < 97:
		mode := pick(r, 5, 5, 6)
		m.critical = mode == 5
		r.agree(engine.Status{}, "DBCONTROL", mode)(b.DBControl("", mode))
	default:
		return pick(r, "NAMES", "DAYS", "SALES", "SALES")
	}
	return set
}

func TestRandomCallsAgreeWithTheModel(t *testing.T) {
	seeds, outcomes := uint64(100), map[engine.Condition]int{}
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			db := check.Must(engine.Open(engine.Memory, engine.Options{CacheBytes: 1 << 20}))
			r := &run{Rand: rand.New(rand.NewPCG(seed, 0)), t: t, base: check.Must(db.DBOpen("", 3)), model: newImage(), outcomes: outcomes}
			defer func() { check.NoError(t, errors.Join(r.base.Close(), db.Close())) }()
			check.NoError(t, r.base.DBSchema(ctx, schemaText))
			set := "NAMES"
			for range 1500 {
				set = r.step(set)
			}
		})
	}
	for _, c := range []engine.Condition{0, 10, 11, 12, 13, 14, 15, 17, 41, 43, 44, 101, -24, -31, -223, -260} {
		if outcomes[c] == 0 {
			t.Errorf("no call ended in condition %d", int(c))
		}
	}
}
