package value

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
)

func rational(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// model computes with fractions, and says how many places the result has.
func model(op Operator, a, b Value) (result *big.Rat, places int) {
	x, y := rational(a.String()), rational(b.String())
	wholeQuotient := func() *big.Rat {
		q := new(big.Rat).Quo(x, y)
		return q.SetInt(new(big.Int).Quo(q.Num(), q.Denom()))
	}
	switch op {
	case Times:
		return x.Mul(x, y), a.Scale() + b.Scale()
	case Divide:
		places = a.Scale() + DivisionPlaces
		return rational(x.Quo(x, y).FloatString(places)), places
	case IntDivide:
		return wholeQuotient(), 0
	case Modulo:
		x.Sub(x, y.Mul(y, wholeQuotient()))
	case Plus:
		x.Add(x, y)
	case Minus:
		x.Sub(x, y)
	}
	return x, max(a.Scale(), b.Scale())
}

func TestExactArithmeticAgreesWithFractions(t *testing.T) {
	for _, op := range []Operator{Plus, Minus, Times, Divide, IntDivide, Modulo} {
		rapid.Check(t, func(t *rapid.T) {
			a := exactNumbers.Draw(t, "a")
			b := exactNumbers.Filter(func(v Value) bool { return v.Sign() != 0 }).Draw(t, "b")
			want, places := model(op, a, b)
			isInteger := op == IntDivide || op != Divide && a.Kind() != Decimal && b.Kind() != Decimal
			overflows := isInteger && !want.Num().IsInt64() && !want.Num().IsUint64()
			got, err := op.Apply(a, b)
			if (err != nil) != overflows || err == nil && (got.String() != want.FloatString(places) || (got.Kind() != Decimal) != isInteger) {
				t.Fatalf("%s %s %s gives %s and error %v, want %s", a, op, b, got, err, want.FloatString(places))
			}
		})
	}
}

func TestRoundAgreesWithFractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v, places := exactNumbers.Draw(t, "v"), rapid.IntRange(-22, 22).Draw(t, "places")
		factor := rational(NewFloat(math.Pow10(places)).String())
		scaled := rational(v.String())
		want := rational(scaled.Mul(scaled, factor).FloatString(0))
		if got := v.Round(places); got.String() != want.Quo(want, factor).FloatString(max(0, places)) {
			t.Fatalf("%s to %d places is %s, want %s", v, places, got, want)
		}
	})
}

func TestFloatIsTheNearest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := exactNumbers.Draw(t, "v")
		if want, _ := rational(v.String()).Float64(); v.Float() != want {
			t.Fatalf("%s becomes %v, want %v", v, v.Float(), want)
		}
	})
}

func TestArithmeticOnOtherKinds(t *testing.T) {
	for _, c := range []struct {
		a    Value
		op   Operator
		b    Value
		want Value
	}{
		{Value{}, Plus, NewInt(1), Value{}},
		{NewInt(1), Divide, NewInt(0), Value{}},
		{NewFloat(1), Modulo, number("0.0"), Value{}},
		{NewText(" 1.5 "), Times, NewInt(2), number("3.0")},
		{NewFloat(1), Divide, NewInt(4), NewFloat(0.25)},
		{NewFloat(-7.5), IntDivide, NewInt(2), NewInt(-3)},
		{NewInt(math.MinInt64), IntDivide, NewInt(-1), NewUint(1 << 63)},
		{dateTime("2024-01-31"), Plus, NewInt(0), NewInt(20240131)},
	} {
		check.Equal(t, check.Must(c.op.Apply(c.a, c.b)), c.want)
	}
	_, err := Plus.Apply(NewInt(1), NewText("12abc"))
	check.ErrorContains(t, err, `"12abc" is not a number`)
	_, err = Times.Apply(NewFloat(1e308), NewInt(10))
	check.ErrorContains(t, err, "out of range")
}
