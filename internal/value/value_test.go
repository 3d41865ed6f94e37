package value

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
)

func number(text string) Value {
	v, ok := ParseNumber(text)
	if !ok {
		panic(text + " is not a number")
	}
	return v
}

func dateTime(text string) Value { return check.Must(NewText(text).Temporal(DateTime)) }

// exactNumbers crowd around the ends of 64 bits, where the representation changes.
var exactNumbers = rapid.OneOf(
	rapid.Map(rapid.Int64(), NewInt),
	rapid.Map(rapid.Uint64(), NewUint),
	rapid.Map(rapid.StringMatching(`-?(0|1|922337203685477580[789]|1844674407370955161[56])`), number),
	rapid.Map(rapid.StringMatching(`-?[0459]{1,2}\.[0459]{0,3}`), number),
	rapid.Map(rapid.StringMatching(`-?[0-9]{1,25}\.[0-9]{0,25}`), number),
	rapid.Custom(func(t *rapid.T) Value {
		return NewDecimal(rapid.Int64().Draw(t, "coefficient"), rapid.IntRange(0, 24).Draw(t, "scale"))
	}),
)

func TestParseNumber(t *testing.T) {
	for _, c := range []struct {
		text, want string
		kind       Kind
	}{
		{"+007", "7", Int}, {"-0", "0", Int}, {"-9223372036854775808", "-9223372036854775808", Int},
		{"9223372036854775808", "9223372036854775808", Uint}, {"18446744073709551616", "18446744073709551616", Decimal},
		{"-9223372036854775809", "-9223372036854775809", Decimal}, {".50", "0.50", Decimal}, {"5.", "5", Decimal},
		{"-0.00", "0.00", Decimal}, {"1E2", "100", Float}, {"-.5e-1", "-0.05", Float},
	} {
		check.Equal(t, number(c.text).String(), c.want)
		check.Equal(t, number(c.text).Kind(), c.kind)
	}
	for _, text := range []string{"", "-", ".", "+-1", "-+1", "1.2.3", "12abc", "1 2", "1e", "e1", "1e999", "1e1_0", "0x10", "Inf", "NaN", "１"} {
		if v, ok := ParseNumber(text); ok {
			t.Errorf("%q reads as %s", text, v)
		}
	}
}

func TestFloatsPrintAsInMySQL(t *testing.T) {
	for f, want := range map[float64]string{
		0: "0", 0.1: "0.1", 999999999999999: "999999999999999", 1e15: "1e15", -1.5e300: "-1.5e300",
		1.5e-7: "0.00000015", 1e-15: "0.000000000000001", 1e-16: "1e-16",
	} {
		check.Equal(t, NewFloat(f).String(), want)
	}
}

func TestNumbersReadBackFromTheirLiterals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.OneOf(exactNumbers, rapid.Map(rapid.Float64(), NewFloat)).Draw(t, "v")
		if again := number(v.Literal()); Compare(again, v, Collation{}) != 0 || again.Scale() != v.Scale() {
			t.Fatalf("%s reads back as %s", v, again)
		}
	})
}

func TestLiteral(t *testing.T) {
	for v, want := range map[Value]string{
		{}: "NULL", NewText(`it's \ é`): `'it''s \\ é'`, NewText("a\n"): "_utf8mb4 X'610A'", NewBytes("a\xFF"): "X'61FF'",
		NewFloat(0.5): "0.5e0", NewFloat(1e20): "1e20", NewFloat(math.Inf(1)): "+Inf",
		dateTime("2024-01-02 03:04:05.60"): "'2024-01-02 03:04:05.6'",
	} {
		check.Equal(t, v.Literal(), want)
	}
}

func TestAFloatSurvivesBeingMadeExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := rapid.Float64().Draw(t, "f")
		if v, ok := NewFloat(f).Exact(); !ok || v.Kind() == Float || v.Float() != f {
			t.Fatalf("%v becomes %s", f, v)
		}
	})
	_, ok := NewFloat(math.Inf(-1)).Exact()
	check.Equal(t, ok, false)
}
