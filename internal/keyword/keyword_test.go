package keyword

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

func TestWordsAreCaseBlindInAnyScript(t *testing.T) {
	for text, want := range map[string]string{
		"O'Brien & sons, Ltd.  ": "O BRIEN SONS LTD ",
		"a_b 3.14 e-mail":        "A_B 3 14 E MAIL ",
		"Caf\u00e9 cafe\u0301":   "CAF\u00c9 CAF\u00c9 ",
		"ΟΔΟΣ οδος Привет":       "ΟΔΟΣ ΟΔΟΣ ПРИВЕТ ",
		"東京tower がっこう":           "東 京 TOWER が っ こ う ",
		"हिन्दी भाषा":            "हिन्दी भाषा ",
		"a\xffb\x00c \u0301 ≠ 🙂": "A B C ",
	} {
		check.Equal(t, strings.Join(Words{}.Append(text), " "), want)
	}
}

func TestArgumentsOfMode12(t *testing.T) {
	for argument, want := range map[string]string{
		"a b or c, not d;rest":     "0 (A AND B) OR (C AND NOT D)",
		"AND a (b OR c) NOT d\x00": "1 A AND (B OR C) AND NOT D",
		`or "x; y@" "and" o'br@`:   `2 "X Y" AND "AND" AND O-BR@`,
		"not (a b) smith & sons":   "0 NOT (A AND B) AND SMITH AND SONS",
		"a@:b@ 10: :z a?#@":        "0 A:B@ AND 10: AND :Z AND A?#@",
	} {
		relation, q, err := Parse(argument)
		check.NoError(t, err)
		check.Equal(t, fmt.Sprint(relation, q), want)
	}
	for argument, want := range map[string]string{
		"": "a word is missing", "a AND": "character 6", "a OR OR b": "character 6", "()": "a word is missing", `""`: "a word is missing",
		"(a": "still open", "a)": "closes none", `"a`: "quote is still open", "a -b": "belong to MATCH", "a*": "belong to MATCH",
		":": "a range is", "a?:b": "a range is", "a:b:c": "a range is", strings.Repeat("(NOT ", 1<<16): "nests more than",
	} {
		_, _, err := Parse(argument)
		check.ErrorContains(t, err, want)
	}
}

func TestRangesOfDigitsGoByValue(t *testing.T) {
	for argument, want := range map[string]string{
		"9:15": "9 012 15", "15:": "15 100", "a:b": "A AZ B", "a:b@": "A AZ B BA", ":a": "9 012 15 100 12A A", "ba:": "BA C",
	} {
		_, q, err := Parse(argument)
		check.NoError(t, err)
		var taken []string
		for _, word := range strings.Fields("9 012 15 100 12A A AZ B BA C") {
			if q.Takes(word) {
				taken = append(taken, word)
			}
		}
		check.Equal(t, strings.Join(taken, " "), want)
	}
}

func TestBooleanMode(t *testing.T) {
	for text, want := range map[string]string{
		"a b": "A OR B", "+a b": "A", "+a -b": "A AND NOT B", "-a": "<nil>", "": "<nil>", "+a +(-b)": "<nil>", "a -(-b)": "A",
		`+a* +(>b <c) ~d -"e f"`: `A@ AND (B OR C) AND NOT "E F"`, "+e-mail* +not": `E-MAIL@ AND "NOT"`, "*a @b c? *": "A OR B OR C",
	} {
		check.Equal(t, fmt.Sprint(check.Must(ParseAgainst(text, true)).Query), want)
	}
	for text, want := range map[string]string{
		"+": "needs a word", "+-a": "one operator", "(a": "still open", "a)": "closes none", `"a b" @3`: "distance", "a*b": "only at the end",
	} {
		_, err := ParseAgainst(text, true)
		check.ErrorContains(t, err, want)
	}
	check.Equal(t, check.Must(ParseAgainst(`+a -b "c d" (e "f`, false)).Query.String(), `A OR B OR "C D" OR E OR F`)
	check.Equal(t, check.Must(ParseAgainst("+a b c ~d -e", true)).Score(Words{}.Append("a b d")), 2)
}

// The translator relies on this: it reads MATCH, and the engine reads what it spells.
func TestAQueryReadsBackFromItsArgument(t *testing.T) {
	pieces := strings.Split(`a|b|or|not| | |+|-|*|(|)|"|:|;|@|東|İ|ᾳ|ǰ|`+"\u0301|\u0345|\xff", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := ""
		for range random.IntN(8) {
			if text += pieces[random.IntN(len(pieces))]; random.IntN(4) == 0 {
				text += string(random.Int32N(0x3400))
			}
		}
		a, err := ParseAgainst(text, random.IntN(4) > 0)
		if err != nil || a.Query == nil {
			continue
		}
		if _, again, err := Parse(a.Query.String()); err != nil || again.String() != a.Query.String() {
			t.Fatalf("%+q is %+q, which reads as %+q, %v", text, a.Query, again, err)
		}
	}
}
