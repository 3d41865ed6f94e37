package engine

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

const librarySchema = `BEGIN DATA BASE LIBRARY;
ITEMS: AUTHOR, X6; CITY, X6; TITLE, X300; REMARK, X10 (/); YEAR, I1; PATH, X10 (/);
IITEMS: K-TEXT (KEYWORD) = TITLE, REMARK; K-TITLE (KEYWORD MINLENGTH 2 STOPWORDS "the") = TITLE;
  I-YEAR = YEAR; I-CITY = CITY;
SETS:
  NAME: AUTHORS, MANUAL /INDEXED; ENTRY: AUTHOR(1), CITY; INDEX: I-CITY;
  NAME: BOOKS, DETAIL; ENTRY: AUTHOR(AUTHORS), TITLE, REMARK, YEAR; INDEX: K-TEXT, K-TITLE, I-YEAR;
INDEPENDENT: I-FILES = CITY, YEAR REFERENCES PATH;
END.`

func library(t *testing.T, o Options) fixture {
	f := open(t, Memory, o, librarySchema)
	f.put("authors", "ANN", "LEEDS")
	f.put("authors", "BOB", "YORK")
	f.put("authors", "CY", "LEEDS")
	f.put("books", "ANN", "The red fox", "tale", 1990)
	f.put("books", "ANN", "A fox, red", "sequel", 1985)
	f.put("books", "BOB", "Café number 9", "red", 1990)
	f.put("books", "CY", "The Red Army, 1917", "", 2001)
	return f
}

// qualifies makes a DBFIND, and compares its count and the records that DBGET 5 reads.
func (f fixture) qualifies(set string, mode int, item string, argument any, want ...uint64) {
	f.t.Helper()
	status, err := f.DBFind(ctx, set, mode, item, argument)
	if len(want) == 0 {
		is(f.t, err, NoEntry)
	} else if check.NoError(f.t, err); status.Count != Uncounted {
		check.Equal(f.t, status.Count, uint64(len(want)))
	}
	check.Slice(f.t, f.rest(set, 5), want)
}

func (f fixture) rest(set string, mode int) (numbers []uint64) {
	f.t.Helper()
	for {
		status, err := f.DBGet(ctx, set, mode, "0;", new([]any), nil)
		if errors.Is(err, EndOfChain) || errors.Is(err, BeginningOfChain) {
			return numbers
		}
		check.NoError(f.t, err)
		numbers = append(numbers, status.Record)
	}
}

func (f fixture) refuses(set string, mode int, item string, argument any, want Condition) {
	f.t.Helper()
	_, err := f.DBFind(ctx, set, mode, item, argument)
	is(f.t, err, want)
}

func TestKeywordSearch(t *testing.T) {
	f := library(t, Options{Charset: schema.Roman8})
	for argument, want := range map[string][]uint64{
		"red fox;junk": {1, 2}, `"red fox"`: {1}, `"fox tale"`: nil, "CAFÉ OR army": {3, 4}, "red NOT (fox OR army)": {3}, "NOT fox": {3, 4},
		"f?x": {1, 2}, "@l@": {1, 2}, "####": {4}, "5:100": {3}, "army:café": {3, 4}, "s:": {1, 2, 4}, "z:a": nil,
	} {
		f.qualifies("books", 12, "K-TEXT", argument, want...)
	}
	status := check.Must(f.DBFind(ctx, "books", 12, "k_text", []byte("caf\xC5 OR tale")))
	check.Equal(t, [3]uint64{status.Count, status.Forward, status.Backward}, [3]uint64{2, 1, 3})
	check.Slice(t, f.rest("books", 6), []uint64{3, 1})
	_, err := f.DBGet(ctx, "books", 15, "0;", new([]any), nil)
	is(t, err, NoWorkingSet)
	_, err = f.Cursor(ctx, "books", "K-TEXT")
	is(t, err, BadMode)
	f.refuses("books", 21, "K-TEXT", "red", BadMode)
	f.refuses("books", 12, "I-YEAR", "1990", BadMode)
	f.refuses("books", 12, "K-TEXT", "red AND", BadIndexArgument)
	f.refuses("books", 12, "K-TEXT", nil, BadIndexArgument)
}

func TestAnIndexMayLeaveWordsOut(t *testing.T) {
	f := library(t, Options{})
	f.qualifies("books", 12, "K-TITLE", "the fox", 1, 2)
	f.qualifies("books", 12, "K-TITLE", `"the red"`, 1, 4)
	f.qualifies("books", 12, "K-TITLE", "a@", 4)
	f.refuses("books", 12, "K-TITLE", "the OR a", BadIndexArgument)
}

func TestLongWordsAreToldApart(t *testing.T) {
	f, stem := library(t, Options{}), strings.Repeat("é", 100)
	f.put("books", "CY", stem+"a", "", 0)
	f.put("books", "CY", stem+"b", "", 0)
	f.put("books", "CY", stem[:core.MaxWordBytes], "", 0)
	f.qualifies("books", 12, "K-TEXT", stem+"b", 6)
	f.qualifies("books", 12, "K-TEXT", stem+"?", 5, 6)
	f.qualifies("books", 12, "K-TEXT", "é@a", 5)
	f.qualifies("books", 12, "K-TEXT", "é:"+stem+"a", 5, 7)
	f.qualifies("books", 12, "K-TEXT", stem+"b:", 6)
}

func TestStepsBuildOnTheWorkingSet(t *testing.T) {
	f := library(t, Options{})
	f.refuses("books", 12, "K-TEXT", "AND red", NoWorkingSet)
	f.qualifies("books", 21, "I-YEAR", "<=1990", 2, 1, 3)
	f.refuses("books", 13, "", nil, NoWorkingSet)
	f.qualifies("books", 12, "K-TEXT", "AND fox", 1, 2)
	f.qualifies("books", 10, "AUTHOR", Or("CY"), 1, 2, 4)
	f.refuses("books", 1, "I-YEAR", And("soon"), BadIndexArgument)
	f.refuses("books", 12, "K-TEXT", And("OR red"), BadIndexArgument)
	f.qualifies("books", 1, "I-YEAR", AndNot(1985), 1, 4)
	f.qualifies("books", 12, "K-TEXT", "AND NOT the")
	f.qualifies("books", 13, "", nil, 1, 4)
	check.NoError(t, f.delete("books", 1))
	f.qualifies("books", 13, "", nil, 2, 4)
	f.qualifies("books", 13, "", nil, 2)
	f.qualifies("books", 13, "", nil, 2, 3)

	check.NoError(t, f.DropIndex(ctx, "books", "I-YEAR"))
	f.refuses("books", 12, "K-TEXT", "AND red", NoWorkingSet)
}

func TestAWorkingSetIsCarriedAlongAPath(t *testing.T) {
	f := library(t, Options{})
	f.refuses("books", 14, "AUTHOR", "AUTHORS", NoWorkingSet)
	f.qualifies("authors", 1, "I-CITY", "LEEDS", 1, 3)
	f.refuses("books", 14, "YEAR", "AUTHORS", BadItem)
	f.qualifies("books", 14, "AUTHOR", "AUTHORS", 1, 2, 4)
	f.qualifies("books", 12, "K-TEXT", "AND fox", 1, 2)
	f.qualifies("authors", 14, "", AndNot("BOOKS"), 3)
	f.qualifies("authors", 14, "AUTHOR;", []byte("BOOKS;"), 1)
}

func TestALoopOverWordsPassesOverWhatNoLongerQualifies(t *testing.T) {
	f := library(t, Options{})
	var years []int
	for book, err := range Entries[struct{ Year int }](ctx, f.Base, "books", 12, "K-TEXT", "red") {
		check.NoError(t, err)
		if years = append(years, book.Year); len(years) == 1 {
			check.NoError(t, f.delete("books", 2))
			check.NoError(t, f.update("books", 3, "BOB", "Blue", "", 1990))
			f.put("books", "CY", "Red again", "", 2020)
		}
	}
	check.Slice(t, years, []int{1990, 2001})

	var numbers []uint64
	words := Criterion{"K-TEXT", 12, []any{"again", "red"}}
	for key, err := range f.Extract(ctx, "books", words, Criterion{"K-TITLE", 12, []any{"NOT army"}}) {
		numbers = append(numbers, check.Must(key, err).Number)
	}
	check.Slice(t, numbers, []uint64{5, 1})
}

func TestAKeywordIndexIsBuiltOnAFilledSet(t *testing.T) {
	f := library(t, Options{})
	on := func(item string) schema.Index {
		return schema.Index{Name: "K", Segments: []schema.Segment{{Item: item}}, Keywords: &schema.Keywords{}}
	}
	has(t, f.CreateIndex(ctx, "books", on("YEAR")), dberr.BadKeywordColumn)
	check.NoError(t, f.CreateIndex(ctx, "books", on("REMARK")))
	f.qualifies("books", 12, "K", "red OR tale", 1, 3)
	info := func(qualifier string, mode int) Halfwords {
		words, _, err := f.DBInfo(qualifier, mode)
		return check.Must(words, err)
	}
	check.Slice(t, info("books", 832), Halfwords{3, 10001, 10002, 10005})
	check.Slice(t, info("books", 831), Halfwords{1, 10003})
	check.Slice(t, info("", 203), Halfwords{2, -1, -2})
	check.Slice(t, info("I-FILES", 821), Halfwords{0})
}

func TestAnIndependentIndexIsSearchedLikeAnyOther(t *testing.T) {
	f := library(t, Options{})
	for _, entry := range [][]any{{"YORK", 1, "y.txt"}, {"LEEDS", 2, "l2.txt"}, {"LEEDS", 1, "l1.txt"}} {
		check.Must(f.DBPut(ctx, "I-FILES", "@;", entry))
	}
	_, err := f.DBPut(ctx, "I-FILES", "CITY,YEAR;", []any{"HULL", 1})
	is(t, err, MissingItem)
	f.qualifies("I-FILES", 1, "", "L@", 3, 2)
	check.Must(f.DBDelete(ctx, "I-FILES"))
	f.qualifies("I-FILES", 399, "I-FILES", []any{"LEEDS", 1}, 3, 1)
	is(t, f.DropIndex(ctx, "I-FILES", "I-FILES"), BadSet)

	references := func(b fixture) (all []any) {
		for _, v := range check.Must(check.Must(b.Cursor(ctx, "I-FILES", "")).Read(9)).Values {
			all = append(all, v.Keys[0].Key)
		}
		return all
	}
	check.Slice(t, references(f), []any{"l1.txt", "y.txt"})

	guest := f.connect("")
	guest.Caller.Class = 7
	check.Equal(t, slices.Equal(references(guest), []any{nil, nil}), true)
	_, err = guest.DBPut(ctx, "I-FILES", "CITY,YEAR;", []any{"HULL", 1})
	is(t, err, NoWriteAccess)
	guest.refuses("books", 12, "K-TEXT", "red", BadItem)
	guest.qualifies("books", 12, "K-TITLE", "fox", 1, 2)
}

func TestCheckAndRepairKnowKeywordAndIndependentIndexes(t *testing.T) {
	f := library(t, Options{})
	check.Must(f.DBPut(ctx, "I-FILES", "@;", []any{"YORK", 1, "y.txt"}))
	check.Slice(t, check.Must(f.Check(ctx)), nil)
	check.NoError(t, f.in("books", func(tx *core.Tx, books *core.Set) error {
		words, files := books.WordTrees[0], tx.Catalog().Set("I-FILES")
		tx.Writer.RemoveEntry(words.Space, string(words.AppendEntry(nil, "FOX", 2)))
		tx.Writer.AddEntry(words.Space, string(words.AppendEntry(nil, "FOX", 3)))
		tx.Writer.RemoveEntry(files.Trees[0].Space, entryIn(tx, files, 0, 1))
		return nil
	}))
	repairable, _ := texts(check.Must(f.Repair(ctx)))
	check.Slice(t, repairable, []string{
		"books, index K-TEXT: an entry is missing: record 2", "books, index K-TEXT: " + strayEntry + ": record 3",
		"i_files, index I-FILES: an entry is missing: record 1",
	})
	check.Slice(t, check.Must(f.Check(ctx)), nil)
	f.qualifies("books", 12, "K-TEXT", "fox", 1, 2)
	f.qualifies("I-FILES", 1, "", "YORK", 1)
}

func TestCommonWordsMeetOverALargeSet(t *testing.T) {
	const books = 17_000
	f := open(t, Memory, Options{}, "BEGIN DATA BASE B; ITEMS: T, X24; IITEMS: K (KEYWORD) = T; SETS: NAME: BOOKS, D; ENTRY: T; INDEX: K; END.")
	divisors := map[string]uint64{"two": 2, "three": 3, "five": 5, "rare": 850}
	put := func(from, to uint64) {
		for n := from; n <= to; n++ {
			text := ""
			for word, divisor := range divisors {
				if n%divisor == 0 {
					text += word + " "
				}
			}
			f.put("books", text)
		}
	}
	check.NoError(t, f.Begin(ctx, false))
	put(1, books-500)
	check.NoError(t, cmp.Or(f.Commit(), f.Begin(ctx, false)))
	put(books-499, books)
	for argument, divisor := range map[string]uint64{"two three": 6, "two three five": 30, "three rare": 2550, "two NOT NOT five": 10, "t?o th@": 6} {
		var want []uint64
		for n := divisor; n <= books; n += divisor {
			want = append(want, n)
		}
		f.qualifies("books", 12, "K", argument, want...)
	}
}
