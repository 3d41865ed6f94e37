package model

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// The model of keyword search, relational access and independent indexes: maps of rows, and a test of each row.

const librarySchema = `BEGIN DATA BASE LIBRARY;
ITEMS: N, I2; SHELF, I1; FLOOR, I1; TITLE, X200; REMARK, X40; YEAR, I1; CODE, X2;
IITEMS: K-ALL (KEYWORD) = TITLE, REMARK; K-SOME (KEYWORD MINLENGTH 2 STOPWORDS "the") = REMARK;
  I-YEAR = YEAR; I-CODE = CODE; I-FLOOR = FLOOR;
SETS:
NAME: SHELVES, MANUAL /INDEXED; ENTRY: SHELF(1), FLOOR; INDEX: I-FLOOR;
NAME: BOOKS, DETAIL; ENTRY: N, SHELF(SHELVES), TITLE, REMARK, YEAR, CODE; INDEX: K-ALL, K-SOME, I-YEAR, I-CODE;
NAME: PLAIN, DETAIL; ENTRY: N, SHELF, TITLE, REMARK, YEAR, CODE;
INDEPENDENT: I-FILES = CODE, YEAR REFERENCES N;
END.`

const shelves, floors, years = 12, 4, 12

type book struct {
	N, Shelf      int
	Title, Remark string
	Year          int
	Code          string
}

type file struct {
	Code    string
	Year, N int
}

// library has its entries by record number. Shelf n is record n+1, and lies on floor n modulo floors.
type library struct {
	books map[uint64]book
	files map[uint64]file
}

func (l library) clone() library { return library{maps.Clone(l.books), maps.Clone(l.files)} }

func (l library) booksThat(test func(book) bool) []uint64 {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.books)), func(number uint64) bool { return !test(l.books[number]) })
}

func (l library) filesThat(test func(file) bool) []uint64 {
	numbers := slices.DeleteFunc(slices.Collect(maps.Keys(l.files)), func(number uint64) bool { return !test(l.files[number]) })
	slices.SortFunc(numbers, func(a, b uint64) int {
		return cmp.Or(cmp.Compare(l.files[a].Code, l.files[b].Code), cmp.Compare(l.files[a].Year, l.files[b].Year), cmp.Compare(a, b))
	})
	return numbers
}

// dice makes up rows and searches.
type dice struct{ *rand.Rand }

func oneOf[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

var (
	vocabulary = []string{"the", "a", "red", "Read", "fox", "FOXES", "été", "7", "12", "a1", "not", "rare"}
	longStem   = strings.Repeat("z", 130)
	wordForm   = regexp.MustCompile(`[\pL\d]+`)
)

// word makes the early ones of the vocabulary far more common.
func (d dice) word() string { return vocabulary[d.IntN(1+d.IntN(len(vocabulary)))] }

func (d dice) text() (text string) {
	for range d.IntN(5) {
		text += d.word() + oneOf(d, " ", ", ", "-", "'")
	}
	return strings.TrimSpace(text)
}

func (d dice) code() string { return oneOf(d, "A", "B", "C", "D") + oneOf(d, "", "1", "2") }

func (d dice) book(n int) book {
	b := book{n, d.IntN(shelves), d.text(), d.text(), d.IntN(years), d.code()}
	if d.IntN(10) == 0 {
		b.Title = longStem + oneOf(d, "a", "b")
	}
	return b
}

// search is some text that the database takes, and what it means.
type search struct {
	text string
	test func(book) bool
}

func wordsOf(text string) []string { return wordForm.FindAllString(strings.ToLower(text), -1) }

// items are the texts of a book that a search looks in.
type items func(book) []string

func bothItems(b book) []string  { return []string{b.Title, b.Remark} }
func onlyRemark(b book) []string { return []string{b.Remark} }

func (in items) having(text string, test func(word string) bool) search {
	return search{text, func(b book) bool { return slices.ContainsFunc(wordsOf(strings.Join(in(b), " ")), test) }}
}

func (in items) word(word string) search {
	return in.having(word, func(own string) bool { return strings.EqualFold(own, word) })
}

func (in items) phrase(words ...string) search {
	sought := " " + strings.ToLower(strings.Join(words, " ")) + " "
	return search{`"` + sought + `"`, func(b book) bool {
		return slices.ContainsFunc(in(b), func(text string) bool { return strings.Contains(" "+strings.Join(wordsOf(text), " ")+" ", sought) })
	}}
}

func both(format string, a, b search) search {
	return search{fmt.Sprintf(format, a.text, b.text), func(x book) bool { return a.test(x) && b.test(x) }}
}

func either(format string, a, b search) search {
	return search{fmt.Sprintf(format, a.text, b.text), func(x book) bool { return a.test(x) || b.test(x) }}
}

func negated(format string, a search) search {
	return search{fmt.Sprintf(format, a.text), func(x book) bool { return !a.test(x) }}
}

// keywords returns an argument of mode 12 for K-ALL.
func (d dice) keywords(depth int) search {
	in := items(bothItems)
	if depth > 0 {
		a, b := d.keywords(d.IntN(depth)), d.keywords(d.IntN(depth))
		return oneOf(d, both("(%s %s)", a, b), both("(%s and %s)", a, b), either("(%s OR %s)", a, b), negated("NOT %s", a))
	}
	pattern := oneOf(d, "re@", "f?x", "@e@", "#", "?#", "é@", "@", "z@b", longStem+"?")
	form := regexp.MustCompile("^" + strings.NewReplacer("@", ".*", "?", ".", "#", `\d`).Replace(pattern) + "$")
	word := in.word(oneOf(d, oneOf(d, vocabulary...), d.word(), longStem+"a"))
	if word.text == "not" {
		word.text = `"not"`
	}
	return oneOf(d, word, word, word, in.phrase(d.word(), d.word()), in.having(pattern, form.MatchString), oneOf(d,
		in.having("fox:read", func(w string) bool { return "fox" <= w && w <= "read" }),
		in.having("t:", func(w string) bool { return w >= "t" }),
		in.having("8:20", func(w string) bool { return w == "12" }),
	))
}

// against returns a text for MATCH in boolean mode.
func (d dice) against(in items, depth int) search {
	if depth > 0 {
		a, b := d.against(in, d.IntN(depth)), d.against(in, d.IntN(depth))
		return oneOf(d, both("(+%s +%s)", a, b), either("(%s %s)", a, b), both("(%s %s)", a, negated("-%s", b)),
			search{fmt.Sprintf("(+%s %s)", a.text, b.text), a.test})
	}
	prefix := oneOf(d, "re", "fox", "t", "a", "ét", "z")
	return oneOf(d, in.word(oneOf(d, vocabulary...)), in.word(d.word()), in.phrase(d.word(), d.word()),
		in.having(prefix+"*", func(w string) bool { return strings.HasPrefix(w, prefix) }))
}

// condition returns SQL.
func (d dice) condition(depth int) search {
	if depth > 0 {
		a, b := d.condition(d.IntN(depth)), d.condition(d.IntN(depth))
		return oneOf(d, both("(%s AND %s)", a, b), both("(%s AND %s)", a, b), either("(%s OR %s)", a, b), either("(%s OR %s)", a, b), negated("NOT (%s)", a))
	}
	match := func(columns string, in items) search {
		s := d.against(in, d.IntN(3))
		return search{fmt.Sprintf("MATCH (%s) AGAINST ('%s' IN BOOLEAN MODE)", columns, s.text), s.test}
	}
	x := d.book(0)
	return oneOf(d, match("title, remark", bothItems), match("remark", onlyRemark),
		search{fmt.Sprint("year = ", x.Year), func(b book) bool { return b.Year == x.Year }},
		search{fmt.Sprintf("shelf IN (%d, 3)", x.Shelf), func(b book) bool { return b.Shelf == x.Shelf || b.Shelf == 3 }},
		search{fmt.Sprintf("code LIKE '%s%%'", x.Code), func(b book) bool { return strings.HasPrefix(b.Code, x.Code) }},
		search{"code LIKE 'A%1'", func(b book) bool { return b.Code == "A1" }},
	)
}
