package manuals

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

// customers gives the names the keys 0, 1, 2 and so on.
func customers(t *testing.T, names ...string) (*engine.DB, *engine.Base) {
	db, base := open(t)
	check.NoError(t, base.DBSchema(ctx, `BEGIN DATA BASE SAMPLE; ITEMS: ID, I2; NAME, X12;
		IITEMS: LEFT (AL) = NAME; RIGHT (AR) = NAME;
		SETS: NAME: CUSTOMERS, MANUAL /INDEXED; ENTRY: ID(0), NAME; INDEX: LEFT, RIGHT; END.`))
	ok(base.DBXBegin(ctx))
	for id, name := range names {
		ok(base.DBPut(ctx, "CUSTOMERS", "@;", []any{id, name}))
	}
	ok(base.DBXEnd())
	return db, base
}

// show spells a page as "<A:1,2 B:3>", with a bracket for each token that it has.
func show(page engine.Page) string {
	var values []string
	for _, v := range page.Values {
		var keys []string
		for _, key := range v.Keys {
			keys = append(keys, fmt.Sprint(key.Key))
		}
		values = append(values, fmt.Sprint(v.Value[0], ":", strings.Join(keys, ",")))
	}
	return map[bool]string{true: "<"}[page.Previous != ""] + strings.Join(values, " ") + map[bool]string{true: ">"}[page.Next != ""]
}

func TestBTreeReadPositionsOnAValue(t *testing.T) {
	_, base := customers(t, "SMITH", "ADAMS", "SMITH", "SMALL", "THOMPSON", "SMITH")
	c := check.Must(base.Cursor(ctx, "CUSTOMERS", "LEFT"))
	for _, want := range []struct {
		value, page string
		found       bool
	}{
		{"ADAMS", "ADAMS:1 SMALL:3 SMITH:0>", true},
		{"SMITH", "<SMITH:0,2,5>", true},
		{"SM", "<SMALL:3 SMITH:0,2>", false},
		{"SNOW", "<THOMPSON:4", false},
		{"ZORN", "<", false},
	} {
		page := check.Must(c.Read(3, want.value))
		check.Equal(t, show(page), want.page)
		check.Equal(t, page.Found, want.found)
	}
}

func TestBTreeReadFollowsPointersBothWays(t *testing.T) {
	_, base := customers(t, "SMITH", "ADAMS", "SMITH", "SMALL", "THOMPSON", "SMITH")
	c := check.Must(base.Cursor(ctx, "CUSTOMERS", "LEFT"))
	first := check.Must(c.Read(4))
	check.Equal(t, show(first), "ADAMS:1 SMALL:3 SMITH:0,2>")
	second := check.Must(c.Resume(4, first.Next))
	check.Equal(t, show(second), "<SMITH:5 THOMPSON:4")
	check.Equal(t, show(check.Must(c.Resume(3, second.Previous))), "<SMALL:3 SMITH:0,2>")
	check.Equal(t, show(check.Must(c.Resume(1, check.Must(c.Read(1, "ZORN")).Previous))), "<THOMPSON:4")

	// The original's pointer would now lead nowhere.
	ok(base.DBGet(ctx, "CUSTOMERS", 7, "0;", nil, 2))
	ok(base.DBDelete(ctx, "CUSTOMERS"))
	later := check.Must(base.Cursor(ctx, "CUSTOMERS", "LEFT"))
	check.Equal(t, show(check.Must(later.Resume(4, first.Next))), show(second))

	check.NoError(t, later.Use("RIGHT"))
	for _, token := range []engine.Token{first.Next, "", "not a token"} {
		_, err := later.Resume(4, token)
		check.ErrorContains(t, err, "no token of the index RIGHT")
	}
}

func TestBTreeReadSortMethods(t *testing.T) {
	_, base := customers(t, "100", "9", "-3", "20", "A1")
	check.Equal(t, show(check.Must(check.Must(base.Cursor(ctx, "CUSTOMERS", "LEFT")).Read(9))), "-3:2 100:0 20:3 9:1 A1:4")
	right := check.Must(base.Cursor(ctx, "CUSTOMERS", "RIGHT"))
	check.Equal(t, show(check.Must(right.Read(9))), "-3:2 9:1 20:3 100:0 A1:4")
	check.Equal(t, show(check.Must(right.Read(9, "10"))), "<20:3 100:0 A1:4")
	check.Equal(t, ok(base.DBFind(ctx, "CUSTOMERS", 1, "RIGHT", ">=9<=99")).Count, 2)
	check.Equal(t, ok(base.DBFind(ctx, "CUSTOMERS", 1, "RIGHT", "#0@")).Count, 2)
	check.Equal(t, condition(base.DBFind(ctx, "CUSTOMERS", 1, "RIGHT", ">=1@")), engine.BadIndexArgument)
	check.Equal(t, condition(base.DBFind(ctx, "CUSTOMERS", -101, "RIGHT", "1")), engine.BadIndexArgument)
}

func TestBTreeExtractHasNo64KLimit(t *testing.T) {
	const many = 20_000 // their keys and marks take over 100 KB as text
	_, base := customers(t, append([]string{"JONES", "SMALL", "SMYTHE"}, slices.Repeat([]string{"SMITH"}, many)...)...)
	extract := func(first engine.Criterion, others ...engine.Criterion) (ids []int64) {
		for key, err := range base.Extract(ctx, "CUSTOMERS", first, others...) {
			check.NoError(t, err)
			ids = append(ids, key.Key.(int64))
		}
		return ids
	}
	check.Equal(t, len(extract(engine.Criterion{Item: "LEFT", AnyOf: []any{"SMITH", "SM@"}})), many+2)
	check.Slice(t, extract(
		engine.Criterion{Item: "ID", Mode: 24, AnyOf: []any{engine.Compare("<=", 3)}},
		engine.Criterion{Item: "LEFT", AnyOf: []any{"J@", "SM?TH@"}},
	), []int64{0, 2, 3})
}

// shuffle renames customers across the ends of the traversal, and adds and
// deletes others, until stop. Each transaction swaps two names, so every state
// has the same names under the first keys.
func shuffle(t *testing.T, db *engine.DB, count int, commits chan<- struct{}, stop <-chan struct{}) {
	base, random := check.Must(db.Connect("")), rand.New(rand.NewPCG(1, 2))
	defer func() { check.NoError(t, base.Close()) }()
	for {
		ok(base.DBXBegin(ctx))
		ids, names := []int{random.IntN(count), random.IntN(count)}, make([]string, 2)
		for i, id := range ids {
			ok(base.DBGet(ctx, "CUSTOMERS", 7, "NAME;", []any{&names[i]}, id))
		}
		for i, id := range ids {
			ok(base.DBGet(ctx, "CUSTOMERS", 7, "0;", nil, id))
			ok(base.DBUpdate(ctx, "CUSTOMERS", "NAME;", []any{names[1-i]}))
		}
		if condition(base.DBGet(ctx, "CUSTOMERS", 7, "0;", nil, count)) == 0 {
			ok(base.DBDelete(ctx, "CUSTOMERS"))
		}
		ok(base.DBPut(ctx, "CUSTOMERS", "@;", []any{count, "YOUNG"}))
		ok(base.DBXEnd())
		select {
		case commits <- struct{}{}:
		case <-stop:
			return
		}
	}
}

func TestSmithToThompsonBesideABusyWriter(t *testing.T) {
	var names, want []string
	for _, name := range []string{"ADAMS", "SMALL", "SMITH", "SNOW", "TAYLOR", "THOMPSON", "THOMSON"} {
		names = append(names, slices.Repeat([]string{name}, 40)...)
		if "SMITH" <= name && name <= "THOMPSON" {
			want = append(want, names[len(names)-40:]...)
		}
	}
	db, base := customers(t, names...)
	commits, stop := make(chan struct{}), make(chan struct{})
	var writer sync.WaitGroup
	writer.Go(func() { shuffle(t, db, len(names), commits, stop) })
	defer writer.Wait()
	defer close(stop)

	var got []string
	seen := map[int64]bool{}
	process := func(id int64, name string) {
		<-commits
		check.Equal(t, seen[id], false)
		got, seen[id] = append(got, name), true
	}
	c := check.Must(base.Cursor(ctx, "CUSTOMERS", "LEFT"))
	for page, done := check.Must(c.Read(7, "SMITH")), false; !done; page = check.Must(c.Resume(7, page.Next)) {
		for _, v := range page.Values {
			for _, key := range v.Keys {
				if done = v.Value[0].(string) > "THOMPSON"; !done {
					process(key.Key.(int64), v.Value[0].(string))
				}
			}
		}
	}
	check.Slice(t, got, want)

	got, seen = nil, map[int64]bool{}
	for customer, err := range engine.Entries[[]any](ctx, base, "CUSTOMERS", 21, "LEFT", ">=SMITH<=THOMPSON") {
		check.NoError(t, err)
		process(customer[0].(int64), customer[1].(string))
	}
	check.Slice(t, got, want)
}
