package schema

import (
	_ "embed"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/dbfind/dbfind/internal/check"
)

// depot uses every part of the language, and is written as String prints it.
//
//go:embed testdata/depot.schema
var depot string

func equalDeep[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %#v\nwant %#v", got, want)
	}
}

func TestParseKeepsEveryClause(t *testing.T) {
	s := check.Must(Parse(depot))
	check.Equal(t, s.String(), depot)
	check.Slice(t, s.Passwords, []Password{{Class: 5, Text: "Clerk"}, {Class: 12, Text: "boss#1"}})
	equalDeep(t, s.Items[0], Item{Name: "PART#", Count: 1, Type: Type{Kind: X, Length: 8}, Access: &Access{[]int{5, 12}, []int{12}}})
	equalDeep(t, s.Items[5], Item{Name: "PRICES", Count: 3, Type: Type{Kind: P, Length: 12}, Access: &Access{}})

	parts, moves := s.Set("parts"), s.Set("MOVES")
	check.Equal(t, parts.Key, "PART#")
	check.Equal(t, parts.Indexed, true)
	check.Equal(t, parts.Capacity, Capacity{Maximum: 1009, Blocking: 8})
	check.Equal(t, moves.Capacity, Capacity{Maximum: 50000, Initial: 1000, Increment: 10, Percent: true})
	check.Slice(t, moves.Paths, []Path{{Item: "BIN", Master: "BINS"}, {Item: "PART#", Master: "PARTS", SortItem: "MOVED-ON", Primary: true}})
	equalDeep(t, moves.Indexes, []Index{{Name: "I-MOVE", SkipEmpty: true, Segments: []Segment{{Item: "PART#", Start: 3, Size: 4}, {Item: "MOVED-ON"}}}})
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func onEachLine(change func(n int, line string) string) func(string) string {
	return func(text string) string {
		lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
		for i, line := range lines {
			lines[i] = change(i+1, line)
		}
		return strings.Join(lines, "\n")
	}
}

var numberLines = onEachLine(func(n int, line string) string { return fmt.Sprintf("%-72s%08d", line, n*1000) })

var spellings = map[string]func(string) string{
	"lower case": func(s string) string { return strings.Replace(strings.ToLower(s), "clerk", "Clerk", 1) },
	"short keywords": replacing("  NAME:", "N:", "ENTRY:", "E:", "CAPACITY: 1", "C: 1", "CAPACITY:", "Cap:",
		"MANUAL ", "M", "DETAIL", "D", "AUTOMATIC", "Auto"),
	"DATABASE":         replacing("DATA BASE", "DATABASE"),
	"DEFAULT LANGUAGE": replacing(", LANGUAGE:", "; DEFAULT LANGUAGE"),
	"comments": replacing("BEGIN", "<< two\nlines; END. >> BEGIN", ",", " <<a>>,<<b>>", "SETS:", "SETS: # to the end; of the line",
		"Clerk", "<<before>> Clerk <<after>>"),
	"commands": replacing("BEGIN", "$CONTROL LIST, &\n$ BLOCKMAX=2048\n$title \"A << B\"\nBEGIN",
		"\nSETS", "\n$PAGE << the sets\nfollow >>\nSETS"),
	"CRLF":            replacing("\n", "\r\n"),
	"CR":              replacing("\n", "\r"),
	"tabs":            replacing(" ", "\t"),
	"blanks":          replacing("(", " ( ", ")", " ) ", "/", " / ", ";", " ; ", ":", " : ", "3P12", "3 P 12", "!", "! "),
	"implied length":  replacing("K1", "K"),
	"one line":        replacing("\n", " "),
	"byte-order mark": func(s string) string { return "\uFEFF" + s + "\x1A" },
	"UTF-16": func(s string) string {
		return check.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s))
	},

	"line numbers":          numberLines,
	"line numbers and CRLF": func(s string) string { return strings.ReplaceAll(numberLines(s), "\n", "\r\n") },
	"line numbers and tabs": func(s string) string { return strings.ReplaceAll(numberLines(s), "\n        ", "\n\t") },
	"line numbers that touch the text": onEachLine(func(n int, line string) string {
		return fmt.Sprintf("%72s%08d", line, n)
	}),
	"line numbers with letters":                 onEachLine(func(n int, line string) string { return fmt.Sprintf("%-72sDEP%05d", line, n) }),
	"short line numbers":                        onEachLine(func(n int, line string) string { return fmt.Sprintf("%-72s%8.1f", line, float64(n)) }),
	"line numbers on the left of their columns": onEachLine(func(n int, line string) string { return fmt.Sprintf("%-72s%d", line, n) }),
	"one line number":                           replacing("\nSETS:", fmt.Sprintf("\n%-72s00012000", "SETS:")),
}

func TestEverySpellingGivesTheSameSchema(t *testing.T) {
	for name, respell := range spellings {
		t.Run(name, func(t *testing.T) {
			text := respell(depot)
			check.Equal(t, text == depot, false)
			check.Equal(t, Detect(text), true)
			s, err := Parse(text)
			check.NoError(t, err)
			check.Equal(t, s.String(), depot)
		})
	}
}

func TestRealTextPastColumn72IsNeverCut(t *testing.T) {
	for indent := 40; indent < 90; indent++ {
		margin := strings.Repeat(" ", indent)
		indented := strings.ReplaceAll(depot, "\n", "\n"+margin)
		check.Equal(t, check.Must(Parse(indented)).String(), depot)

		// Here a line ends in digits, as a numbered one does.
		const clause = "  CAPACITY: 211;"
		long := margin + "CAPACITY: 211\n;"
		check.Equal(t, check.Must(Parse(strings.Replace(depot, clause, long, 1))).String(), depot)
		before, after, _ := strings.Cut(depot, clause+"\n")
		check.Equal(t, check.Must(Parse(numberLines(before)+"\n"+long+"\n"+numberLines(after))).String(), depot)
	}
}

func TestDetectLeavesSQLAlone(t *testing.T) {
	for _, text := range []string{"", "BEGIN", "BEGIN; SELECT 1", "begin work", "# BEGIN DATA BASE\nSELECT 1", "SELECT 1", "1"} {
		check.Equal(t, Detect(text), false)
	}
}

func TestErrorsGiveThePlaceAndTheRemedy(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"BEGIN ", "", `line 1, column 1: found "DATA"; write BEGIN DATA BASE here`},
		{"BEGIN", "$INCLUDE X\nBEGIN", "line 1, column 1: unknown command $INCLUDE; the commands are"},
		{"DEPOT", "9LIVES", `line 1, column 17: found "9LIVES"; write the name of the database, which starts with a letter`},
		{"5 Clerk", "64 Clerk", "line 4, column 3: a user class cannot be 64; write a number from 1 to 63"},
		{"Clerk", "Storekeeper", "line 4, column 3: the password of class 5 has 11 characters; shorten it to 8"},
		{"Clerk", "a< <b", "line 4, column 3: the password of class 5 holds << or a character that cannot be printed; choose another"},
		{"12 boss", "5 boss", "line 5, column 3: class 5 has a password already; remove one"},
		{"(5,12/12)", "(5,12)", `line 8, column 29: found ")"; write "/" between the classes`},
		{"PART-NAME, ", "PART-NAME-IN-FULL,", "line 9, column 3: the name PART-NAME-IN-FULL has 17 characters; shorten it to 16"},
		{"U20;", "U20", `line 10, column 3: found "BIN"; write ";" here`},
		{"U20", "<<é>> Q20", `line 9, column 27: PART-NAME: "Q" is no type; write one of`},
		{"U20", "U21", "line 9, column 21: PART-NAME: an item must fill whole halfwords; write U22"},
		{"U20", "255U20", "line 9, column 21: PART-NAME: an item has at most 2047 halfwords; split it"},
		{"U20", "U20 << never", "line 9, column 25: this comment never ends; close it with >>"},
		{"3P12", "P6", "line 13, column 21: PRICES: an item must fill whole halfwords; write P8"},
		{"R4", "R8", "line 14, column 21: WEIGHT: reals have 2 or 4 halfwords; write R2 or R4"},
		{"I4", "I8", "line 16, column 21: SERIAL: integers have 1 to 4 halfwords; write I4"},
		{"LABEL, ", "BIN, ", "line 17, column 3: the item BIN is declared twice; remove or rename one"},
		{"= PART-NAME", "= NAME", "line 20, column 12: NAME is no item; declare it under ITEMS:"},
		{"= PART-NAME", "= BIN:1", "line 20, column 12: only a simple X, U or B item has substrings; write BIN alone"},
		{":3.4", ":6.4", "line 21, column 20: this substring ends at byte 9, and PART# has 8; lower its start or size"},
		{"MANUAL", "MASTER", `line 24, column 20: found "MASTER"; write MANUAL, AUTOMATIC or DETAIL here`},
		{"MANUAL", "AUTOMATIC", "line 24, column 13: the automatic master PARTS may hold only its key item; make it MANUAL"},
		{"PART#(1)", "PART#", "line 24, column 13: the master PARTS has no key item; write its number of paths"},
		{"PART#(1)", "PART#(2)", "line 25, column 19: PARTS declares 2 paths, and 1 lead to it; write PART#(1)"},
		{" PRICES,\n", " PRICES(0),\n", "line 27, column 13: the compound item PRICES cannot be a key or search item"},
		{" WEIGHT,\n", " WEIGHT(0),\n", "line 28, column 13: PARTS has the key item PART# already"},
		{"I-NAME;", "I-NONE;", "line 30, column 13: I-NONE is no index item; declare it under IITEMS:"},
		{"I-NAME;", "I-MOVE;", "line 30, column 13: I-MOVE needs the item MOVED-ON; add it to the ENTRY of PARTS"},
		{"DETAIL", "DETAIL /INDEXED", "line 33, column 27: only a master has a B-tree; move /INDEXED"},
		{"(BINS)", "(BOXES)", "line 34, column 17: BOXES is no master; declare it"},
		{"(BINS)", "(!BINS)", `line 35, column 19: MOVES has a primary path already; remove one "!"`},
		{"BIN(1)", "SERIAL(1)", "line 34, column 17: BIN is K1, and the key of BINS is I4; give them one type"},
		{"(MOVED-ON)", "(WEIGHT)", "line 35, column 26: the sort item WEIGHT is not in MOVES; add it to the ENTRY"},
		{"1000,", "60000,", "line 41, column 20: the initial capacity cannot be 60000; write a number from 0 to 50000"},
		{"BINS, A", "PARTS, A", "line 43, column 13: the set PARTS is declared twice; remove or rename one"},
		{"END.\n", "", `line 47, column 1: found the end of the schema; write "NAME:" for another set, or "END."`},
		{"END.", "END. MORE", "line 47, column 6: text follows END.; remove it"},
	} {
		t.Run(c.new, func(t *testing.T) {
			_, err := Parse(strings.Replace(depot, c.old, c.new, 1))
			check.ErrorContains(t, err, c.want)
		})
	}
}

func TestMusicSchema(t *testing.T) {
	s, err := Parse(string(check.Must(os.ReadFile(check.SharedFile(t, "music.schema")))))
	check.NoError(t, err)
	var tables []string
	for _, set := range s.Sets {
		tables = append(tables, set.Table)
	}
	check.Slice(t, tables, []string{"albums", "composers", "selections_a", "selections", "log"})
	check.Equal(t, len(s.Set("selections").Paths), 3)
	equalDeep(t, check.Must(Parse(s.String())), s)
}

func FuzzParse(f *testing.F) {
	f.Add(depot)
	f.Add(withExtensions)
	f.Add("BEGIN DATABASE A;P:1 b;I:C,X2;S:N:D,M;E:C(0);END.")
	for _, respell := range spellings {
		f.Add(respell(depot))
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse(text)
		if err != nil {
			check.ErrorContains(t, err, ": line ")
			return
		}
		check.Equal(t, Detect(text), true)
		again, err := Parse(s.String())
		check.NoError(t, err)
		equalDeep(t, again, s)
	})
}
