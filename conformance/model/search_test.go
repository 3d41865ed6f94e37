package model

import (
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

// searching is one random sequence of writes, transactions and searches, by calls and by SQL on one connection.
type searching struct {
	*testing.T
	dice
	conn *sql.Conn
	library
	saved   []library           // at each open DBXBEGIN
	steps   []func(b book) bool // the working set of BOOKS after each step
	written int
	seen    map[string]int
}

func (s *searching) call(use func(b *engine.Base)) {
	check.NoError(s, driver.WithBase(s.conn, func(b *engine.Base) error { use(b); return nil }))
}

func (s *searching) put(b *engine.Base) {
	s.written++
	x, f := s.book(s.written), file{s.code(), s.IntN(years), s.written}
	s.books[check.Must(b.DBPut(ctx, "BOOKS", "", x)).Record] = x
	s.files[check.Must(b.DBPut(ctx, "I-FILES", "", f)).Record] = f
}

// change updates or deletes one entry of a set.
func change[T any](s *searching, b *engine.Base, set string, rows map[uint64]T, changed func(old T) T) {
	number := oneOf(s.dice, slices.Sorted(maps.Keys(rows))...)
	check.Must(b.DBGet(ctx, set, 4, "", new(T), number))
	if s.IntN(2) == 0 {
		check.Must(b.DBDelete(ctx, set))
		delete(rows, number)
		return
	}
	rows[number] = changed(rows[number])
	check.Must(b.DBUpdate(ctx, set, "", rows[number]))
}

func (s *searching) write(b *engine.Base) {
	switch last := len(s.saved) - 1; s.IntN(8) {
	case 0, 1:
		s.put(b)
	case 2, 3, 4:
		change(s, b, "BOOKS", s.books, func(old book) book {
			next := s.book(old.N)
			next.Title = oneOf(s.dice, next.Title, old.Title)
			return next
		})
		change(s, b, "I-FILES", s.files, func(old file) file { return file{s.code(), old.Year, old.N} })
	case 5:
		check.Must(b.DBXBegin(ctx))
		s.saved = append(s.saved, s.clone())
	default:
		if last >= 0 && s.IntN(2) == 0 {
			check.Must(b.DBXUndo())
			s.library = s.saved[last]
			s.seen["undone"]++
		} else if last >= 0 {
			check.Must(b.DBXEnd())
		}
		s.saved = s.saved[:max(0, last)]
	}
}

// finds makes a DBFIND, and holds its count and the walk either way against some records.
func (s *searching) finds(b *engine.Base, set string, mode int, item string, argument any, want []uint64, inAnyOrder bool) {
	status, err := b.DBFind(ctx, set, mode, item, argument)
	if err != nil && (len(want) > 0 || !errors.Is(err, engine.NoEntry)) || status.Count != uint64(len(want)) {
		s.Fatalf("%s, mode %d, %s, %v: count %d, %v; want %v", set, mode, item, argument, status.Count, err, want)
	}
	var got []uint64
	get := 5 + s.IntN(2)
	for status, err = b.DBGet(ctx, set, get, "0;", new([]any), nil); err == nil; status, err = b.DBGet(ctx, set, get, "0;", new([]any), nil) {
		got = append(got, status.Record)
	}
	if get == 6 {
		slices.Reverse(got)
	}
	if inAnyOrder {
		slices.Sort(got)
	}
	if !slices.Equal(got, want) || status.Condition != engine.Condition(20-get) {
		s.Fatalf("%s, mode %d, %s, %v: DBGET %d reads %v, then %v; want %v", set, mode, item, argument, get, got, err, want)
	}
	s.seen[fmt.Sprint(set, " mode ", mode)] += min(1, len(want))
}

// step makes one DBFIND on BOOKS, which may build on the working set or undo a step.
func (s *searching) step(b *engine.Base) {
	if len(s.steps) > 1 && s.IntN(4) == 0 {
		s.steps = s.steps[:len(s.steps)-1]
		s.finds(b, "BOOKS", 13, "", nil, s.booksThat(s.steps[len(s.steps)-1]), len(s.steps) == 1)
		return
	}
	x, words, floor := s.book(0), s.keywords(s.IntN(4)), s.IntN(floors)
	type call struct {
		mode     int
		item     string
		argument any
		test     func(book) bool
	}
	byWords := call{12, "K-ALL", words.text, words.test}
	c := oneOf(s.dice, byWords, byWords, byWords,
		call{12, "K-SOME", "the a@", items(onlyRemark).word("a1").test},
		call{1, "I-YEAR", fmt.Sprint(">=", x.Year), func(b book) bool { return b.Year >= x.Year }},
		call{10, "SHELF", x.Shelf, func(b book) bool { return b.Shelf == x.Shelf }},
		call{14, "SHELF", "SHELVES", func(b book) bool { return b.Shelf%floors == floor }},
	)
	if c.mode == 14 {
		check.Must(b.DBFind(ctx, "SHELVES", 21, "I-FLOOR", floor))
	}
	if len(s.steps) == 0 || s.IntN(4) == 0 {
		s.steps = []func(book) bool{c.test}
		s.finds(b, "BOOKS", c.mode, c.item, c.argument, s.booksThat(c.test), c.mode == 1)
		return
	}
	before, own, relation := search{test: s.steps[len(s.steps)-1]}, search{test: c.test}, s.IntN(3)
	next := []search{both("%s%s", before, own), either("%s%s", before, own), both("%s%s", before, negated("%s", own))}[relation]
	argument := any([]func(any) engine.Step{engine.And, engine.Or, engine.AndNot}[relation](c.argument))
	if c.mode == 12 && s.IntN(2) == 0 {
		argument = fmt.Sprintf("%s (%s)", []string{"AND", "OR", "AND NOT"}[relation], c.argument)
	}
	s.steps = append(s.steps, next.test)
	s.finds(b, "BOOKS", c.mode, c.item, argument, s.booksThat(next.test), false)
}

func (s *searching) carryBack(b *engine.Base) {
	if len(s.steps) == 0 {
		return
	}
	var masters []uint64
	for _, number := range s.booksThat(s.steps[len(s.steps)-1]) {
		masters = append(masters, uint64(s.books[number].Shelf+1))
	}
	slices.Sort(masters)
	s.finds(b, "SHELVES", 14, "SHELF", "BOOKS", slices.Compact(masters), false)
}

func (s *searching) findFiles(b *engine.Base) {
	code, year := s.code(), s.IntN(years)
	s.finds(b, "I-FILES", 1, "", code+"@", s.filesThat(func(f file) bool { return strings.HasPrefix(f.Code, code) }), false)
	s.finds(b, "I-FILES", 11, "", []any{code, 0, code, year}, s.filesThat(func(f file) bool { return f.Code == code && f.Year <= year }), false)

	cursor := check.Must(b.Cursor(ctx, "I-FILES", ""))
	var got, want []int
	for more := cursor.Seek(code); more; more = cursor.Next() {
		var f file
		check.NoError(s, cursor.Get("", &f))
		got = append(got, f.N)
	}
	for _, number := range s.filesThat(func(f file) bool { return f.Code >= code }) {
		want = append(want, s.files[number].N)
	}
	check.Slice(s, got, want)
	check.NoError(s, cursor.Close())
}

// query holds SQL to the first two laws: the same rows with and without indexes, and only by the calls that EXPLAIN shows.
func (s *searching) query() {
	dbtest.Exec(s, s.conn, "DELETE FROM plain; INSERT INTO plain SELECT * FROM books")
	for range 12 {
		c := s.condition(s.IntN(4))
		var want []string
		for _, number := range s.booksThat(c.test) {
			want = append(want, fmt.Sprint(s.books[number].N))
		}
		_, calls, err := dbtest.Query(s.conn, "EXPLAIN ANALYZE SELECT n FROM books WHERE "+c.text)
		check.NoError(s, err)
		for _, table := range []string{"books", "plain"} {
			from := " FROM " + table + " WHERE " + c.text
			got, count := dbtest.Lines(s, s.conn, "SELECT n"+from+" ORDER BY n"), dbtest.Lines(s, s.conn, "SELECT COUNT(*)"+from)
			if !slices.Equal(got, want) || count[0] != fmt.Sprint(len(want)) {
				s.Fatalf("%s\ngot  %v, counted %v\nwant %v\n%v", from, got, count, want, calls)
			}
		}
		if text, last := fmt.Sprint(calls), calls[len(calls)-1]; calls[0][6] == "bitmap" || last[3] == "12" {
			check.Slice(s, dbtest.Lines(s, s.conn, "SELECT COUNT(*) FROM books WHERE "+dbtest.Replay(calls)), last[10:11])
			for _, mark := range []string{"] AND ", "] OR ", "K-ALL", "K-SOME"} {
				s.seen[mark] += strings.Count(text, mark)
			}
		}
	}
}

func TestSearchesFollowTheModel(t *testing.T) {
	seeds, seen := 3, map[string]int{}
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		conn := check.Must(dbtest.Open(t, ":memory:", librarySchema).Conn(ctx))
		s := &searching{T: t, dice: dice{rand.New(rand.NewPCG(9, uint64(seed)))}, conn: conn, seen: seen}
		s.library = library{map[uint64]book{}, map[uint64]file{}}
		s.call(func(b *engine.Base) {
			check.Must(b.DBControl("", 5))
			for shelf := range shelves {
				check.Must(b.DBPut(ctx, "SHELVES", "@;", []any{shelf, shelf % floors}))
			}
			for range 400 {
				s.put(b)
			}
		})
		for round := range 600 {
			if s.call(oneOf(s.dice, s.write, s.write, s.write, s.write, s.step, s.step, s.step, s.carryBack, s.findFiles)); round%40 == 0 {
				s.query()
			}
		}
		s.call(func(b *engine.Base) {
			check.NoError(t, engine.CallerOf(b).Commit())
			check.Slice(t, check.Must(b.Check(ctx)), nil)
		})
		check.NoError(t, conn.Close())
	}
	for _, way := range []string{"undone", "BOOKS mode 12", "BOOKS mode 13", "BOOKS mode 14", "SHELVES mode 14", "] AND ", "] OR ", "K-ALL", "K-SOME"} {
		if seen[way] == 0 {
			t.Errorf("no sequence reached %q: %v", way, seen)
		}
	}
}
