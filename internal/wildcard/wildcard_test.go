package wildcard

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// sequences returns every sequence of up to most symbols.
func sequences[T any](most int, symbols ...T) [][]T {
	all := [][]T{nil}
	for i := 0; len(all[i]) < most; i++ {
		for _, symbol := range symbols {
			all = append(all, append(slices.Clone(all[i]), symbol))
		}
	}
	return all
}

func TestShortPatternsMatchAsRegularExpressionsDo(t *testing.T) {
	sources := map[Kind]string{One: ".", Digit: `\d`, Many: ".*"}
	// With each byte as a character of its own, a regular expression counts bytes.
	spellings := map[Unit]*strings.Replacer{Character: strings.NewReplacer(), Byte: strings.NewReplacer("é", "xy")}
	texts := sequences(4, "a", "1", "é")
	for _, parts := range sequences(4, Part{Text: "a"}, Part{Text: "é"}, Part{Kind: One}, Part{Kind: Digit}, Part{Kind: Many}) {
		var pattern Pattern
		source := ""
		for _, part := range parts {
			pattern, source = pattern.Append(part), source+part.Text+sources[part.Kind]
		}
		for unit, spelling := range spellings {
			model := regexp.MustCompile("^" + spelling.Replace(source) + "$")
			for _, symbols := range texts {
				text := strings.Join(symbols, "")
				got := pattern.Match(text, unit)
				if got != model.MatchString(spelling.Replace(text)) {
					t.Fatalf("%s on %q by characters=%v gives %v", source, text, unit, got)
				}
				if prefix, _ := pattern.Prefix(); got && (len(text) < pattern.Width() || !strings.HasPrefix(text, prefix)) {
					t.Fatalf("%q matches %s, but not its width and prefix", text, source)
				}
			}
		}
	}
}

func TestLike(t *testing.T) {
	one, many := Part{Kind: One}, Part{Kind: Many}
	for _, c := range []struct {
		text, escape string
		want         Pattern
	}{
		{"", `\`, nil},
		{"ab%", `\`, Pattern{{Text: "ab"}, many}},
		{"%%_%_", `\`, Pattern{one, one, many}},
		{`a\_b\%\\%`, `\`, Pattern{{Text: `a_b%\`}, many}},
		{`a\b\`, `\`, Pattern{{Text: `ab\`}}},
		{`\_`, "", Pattern{{Text: `\`}, one}},
		{"é%éé_", "é", Pattern{{Text: "%é"}, one}},
		{"@?#", `\`, Pattern{{Text: "@?#"}}},
	} {
		check.Slice(t, Like(c.text, c.escape), c.want)
	}
}

func TestShapeOfAPattern(t *testing.T) {
	check.Equal(t, Like("%%", "").IsAnything(), true)
	check.Equal(t, Like("%_", "").IsAnything(), false)
	check.Equal(t, Like("a%_", "").IsOpenEnded(), true)
	check.Equal(t, Like("%a", "").IsOpenEnded(), false)
	check.Equal(t, Like("_é_%", "").Width(), 4)
}

func TestAStrayByteIsOneCharacter(t *testing.T) {
	check.Equal(t, Like("a__", "").Match("a\xC3\xFF", Character), true)
}

func TestManyWildcardsDoNotTakeExponentialTime(t *testing.T) {
	check.Equal(t, Like(strings.Repeat("%a", 100)+"b", "").Match(strings.Repeat("a", 10_000), Character), false)
}
