package function

import (
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

func operandOf(expression string) operand { return check.Must(evaluate(expression)) }

func TestABranchTakesTheCommonType(t *testing.T) {
	const date, dateTime = "cast('2024-01-02' as date)", "cast('2024-01-02 03:04:05' as datetime)"
	for _, c := range []struct{ branch, other, want string }{
		{"1", "2", "1"},
		{"1", "2.50", "1.00"},
		{"1.5", "NULL", "1.5"},
		{"1.50", "2e0", "1.5e0"},
		{"1.50", "'a'", "'1.50'"},
		{"'a'", "X'00'", "X'61'"},
		{"NULL", "2.50", "NULL"},
		{date, dateTime, "'2024-01-02 00:00:00'"},
		{"1", date, "'1'"},
	} {
		branch := operandOf(c.branch)
		common := Common(branch.Type, operandOf(c.other).Type)
		converted := check.Must(common.Convert(branch.Value))
		check.Equal(t, converted.Literal(), c.want)
		check.Equal(t, holds(common, converted), true)
	}
}

func TestAParameterLeavesTheCommonKindUnknown(t *testing.T) {
	common := Common(operandOf("1.5").Type, Type{}, operandOf("ci('a')").Type)
	check.Equal(t, common.Domain, value.Domain{Collation: value.Collation{CaseBlind: true}})
	check.Equal(t, check.Must(common.Convert(value.NewInt(1))), value.NewInt(1))
}

func TestArithmeticForetellsTheTypeOfApply(t *testing.T) {
	operands := []string{"7", "-2", "1.50", "0.125", "2e0", "'3'", "'3.5'", "cast('2024-01-02' as date)"}
	for _, op := range []value.Operator{value.Plus, value.Minus, value.Times, value.Divide, value.IntDivide, value.Modulo} {
		for _, left := range operands {
			for _, right := range operands {
				a, b := operandOf(left), operandOf(right)
				if v := check.Must(op.Apply(a.Value, b.Value)); !holds(Arithmetic(op, a.Type, b.Type), v) {
					t.Errorf("%s %s %s gives %s, which is not of its type", left, op, right, v.Literal())
				}
			}
		}
	}
}

func TestCollationOf(t *testing.T) {
	padded := Type{Domain: value.Domain{Kind: value.Text, Collation: value.Collation{Padded: true, Charset: value.Roman8}}}
	caseBlind := operandOf("ci('a')").Type
	check.Equal(t, CollationOf(padded, caseBlind, Type{}), value.Collation{Padded: true, CaseBlind: true, Charset: value.Roman8})
	check.Equal(t, CollationOf(padded, caseBlind, ofKind(value.Bytes)), value.Collation{})
}

func TestNegate(t *testing.T) {
	for expression, want := range map[string]string{
		"NULL": "NULL", "5": "-5", "-1.50": "1.50", "0e0": "0", "'2'": "-2",
		"-9223372036854775808": "9223372036854775808", "9223372036854775808": "-9223372036854775808",
		"18446744073709551615": "-18446744073709551615",
	} {
		check.Equal(t, check.Must(Negate(operandOf(expression).Value)).String(), want)
	}
	_, err := Negate(value.NewText("12abc"))
	check.ErrorContains(t, err, `"12abc" is not a number`)
}

func TestTruth(t *testing.T) {
	for expression, want := range map[string]bool{
		"0": false, "-1": true, "0.00": false, "0.01": true, "0e0": false, "'0'": false, "' 2 '": true,
		"cast('true' as json)": true, "cast('false' as json)": false,
	} {
		check.Equal(t, check.Must(Truth(operandOf(expression).Value)), want)
	}
	_, err := Truth(value.NewText("yes"))
	check.ErrorContains(t, err, `"yes" is not a number`)
}
