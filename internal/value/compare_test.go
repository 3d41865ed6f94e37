package value

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
)

func TestExactNumbersCompareAsFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := exactNumbers.Draw(t, "a")
		b := rapid.OneOf(exactNumbers, rapid.Just(a.Round(a.Scale()+3))).Draw(t, "b")
		want := rational(a.String()).Cmp(rational(b.String()))
		if got := Compare(a, b, Collation{}); got != want || (a.Identity(Collation{}) == b.Identity(Collation{})) != (want == 0) {
			t.Fatalf("%s against %s gives %d, want %d", a, b, got, want)
		}
	})
}

func TestTextComparesAsItsFoldedAndPaddedBytes(t *testing.T) {
	texts := rapid.StringOfN(rapid.RuneFrom([]rune("aAb_ \t\x00éÉÀñ")), 0, 4, -1)
	for _, charset := range []Charset{UTF8, Latin1, Roman8} {
		rapid.Check(t, func(t *rapid.T) {
			c := Collation{rapid.Bool().Draw(t, "padded"), rapid.Bool().Draw(t, "case-blind"), charset}
			stored := func(s string) string {
				if c.CaseBlind {
					s = strings.ToUpper(s)
				}
				if s, _ = charset.Encode(s); c.Padded {
					s += strings.Repeat(" ", 16-len(s))
				}
				return s
			}
			start := texts.Draw(t, "start")
			a, b := NewText(start+texts.Draw(t, "a")), NewText(start+texts.Draw(t, "b"))
			want := strings.Compare(stored(a.s), stored(b.s))
			if got := Compare(a, b, c); got != want || (a.Identity(c) == b.Identity(c)) != (want == 0) {
				t.Fatalf("%q against %q gives %d, want %d", a, b, got, want)
			}
		})
	}
}

func TestCompareAcrossKinds(t *testing.T) {
	for _, c := range []struct {
		a, b Value
		want int
	}{
		{Value{}, Value{}, 0},
		{Value{}, NewInt(-1), -1},
		{NewInt(10), NewText("9"), 1},
		{NewInt(0), NewText("abc"), -1},
		{NewFloat(0.1), number("0.10"), 0},
		{NewText("a"), NewBytes("a"), 0},
		{NewText("[]"), NewJSON("[]"), 0},
		{dateTime("2024-01-02"), dateTime("2024-01-02 00:00:00"), 0},
		{dateTime("2024-01-02"), NewText("2024-1-2 0:00:01"), -1},
		{dateTime("2024-01-02"), NewInt(20240102), 0},
		{dateTime("2024-01-02"), NewText("soon"), -1},
	} {
		if got, back := Compare(c.a, c.b, Collation{}), Compare(c.b, c.a, Collation{}); got != c.want || back != -c.want {
			t.Errorf("%s against %s gives %d and %d, want %d", c.a, c.b, got, back, c.want)
		}
	}
}

func TestCoerce(t *testing.T) {
	for _, c := range []struct {
		kind    Kind
		v, want Value
	}{
		{Int, NewText("1.5"), number("1.5")},
		{Int, NewText("x"), NewText("x")},
		{Decimal, NewFloat(0.99), number("0.99")},
		{Float, number("0.5"), NewFloat(0.5)},
		{Text, NewInt(1), NewInt(1)},
		{Date, NewText("2024-01-02 03:04:05.0000005"), dateTime("2024-01-02 03:04:05.000001")},
		{Date, Value{}, Value{}},
	} {
		check.Equal(t, check.Must(Domain{Kind: c.kind}.Coerce(c.v)), c.want)
	}
	_, err := Domain{Kind: Date}.Coerce(NewText("soon"))
	check.ErrorContains(t, err, `"soon" is not a date`)
}

func TestFoldKeepsStrayBytes(t *testing.T) {
	check.Equal(t, Fold("aé\xFFς\u212A"), "AÉ\xFFΣK")
}

func TestEveryByteSurvivesItsCharset(t *testing.T) {
	for _, charset := range []Charset{Latin1, Roman8} {
		for b := range 256 {
			stored := string([]byte{byte(b)})
			again, ok := charset.Encode(charset.Decode(stored))
			check.Equal(t, ok, true)
			check.Equal(t, again, stored)
			check.Equal(t, Collation{Charset: charset}.Compare(charset.Decode(stored), charset.Decode("\xC0")), cmp.Compare(b, 0xC0))
		}
		before, ok := charset.Encode("a€b")
		check.Equal(t, ok, false)
		check.Equal(t, before, "a")
	}
}

// The digest is of what iconv -f HP-ROMAN8 makes of the bytes A0 to FE.
func TestRoman8AgreesWithIconv(t *testing.T) {
	var upper []byte
	for b := byte(0xA0); b < 0xFF; b++ {
		upper = append(upper, b)
	}
	digest := sha256.Sum256([]byte(Roman8.Decode(string(upper))))
	check.Equal(t, fmt.Sprintf("%x", digest), "370b8c53940a279220d203fb57d2004938b2fc75dd59e646ed657491bfab1e25")
}

func TestParseCharset(t *testing.T) {
	for name, want := range map[string]Charset{"UTF-8": UTF8, "utf8mb4": UTF8, "ISO-8859-1": Latin1, "HP-Roman8": Roman8} {
		check.Equal(t, check.Must(ParseCharset(name)), want)
	}
	_, err := ParseCharset("ebcdic")
	check.ErrorContains(t, err, "use utf8, latin1 or roman8")
}
