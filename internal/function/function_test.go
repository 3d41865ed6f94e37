package function

import (
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

var rewrite = flag.Bool("rewrite", false, "write the present results into testdata")

// Each line of a file is an expression, an arrow and its result, or else a comment.
func TestExpressions(t *testing.T) {
	for _, path := range check.Must(filepath.Glob("testdata/*.txt")) {
		lines := strings.Split(string(check.Must(os.ReadFile(path))), "\n")
		for i, line := range lines {
			if line == "" || line[0] == '#' {
				continue
			}
			expression, _, _ := strings.Cut(line, " → ")
			result, err := evaluate(expression)
			got := show(result.Value)
			if err != nil {
				got = err.Error()
			} else if !holds(result.Type, result.Value) {
				t.Errorf("%s:%d: %s gives %s, which is not of its type %+v", path, i+1, expression, got, result.Type)
			}
			if lines[i] = expression + " → " + got; lines[i] != line && !*rewrite {
				t.Errorf("%s:%d:\ngot  %s\nwant %s", path, i+1, lines[i], line)
			}
		}
		if *rewrite {
			check.NoError(t, os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o644))
		}
	}
}

// show is Literal, but leaves backslashes alone, as the expressions do.
func show(v value.Value) string { return strings.ReplaceAll(v.Literal(), `\\`, `\`) }

// holds reports whether a type keeps its promise about a value.
func holds(t Type, v value.Value) bool {
	actual := TypeOf(v)
	switch {
	case t.Kind == value.Null || v.IsNull():
		return true
	case t.Kind == value.Int && v.Kind() == value.Decimal:
		_, fits := v.Integer()
		return !fits && v.Scale() == 0 // FLOOR of a number beyond 64 bits
	case t.Kind.IsTemporal():
		return t.Kind == actual.Kind && t.Scale >= actual.Scale
	default:
		return t.Kind == actual.Kind && t.Scale == actual.Scale
	}
}

func TestEveryFunctionHasACase(t *testing.T) {
	used := map[string]bool{}
	for _, path := range check.Must(filepath.Glob("testdata/*.txt")) {
		for _, word := range token.FindAllString(string(check.Must(os.ReadFile(path))), -1) {
			used[word] = true
		}
	}
	check.Slice(t, slices.DeleteFunc(Names(), func(name string) bool { return used[name] }), nil)
}

func TestReferenceListsEveryFunction(t *testing.T) {
	page := string(check.Must(os.ReadFile("../../docs/functions.md")))
	_, page, _ = strings.Cut(page, "\n## Functions\n")
	page, _, _ = strings.Cut(page, "\n## ")
	var listed []string
	for _, match := range regexp.MustCompile("`([^`(]+)[^`]*`").FindAllStringSubmatch(page, -1) {
		listed = append(listed, strings.ToLower(strings.ReplaceAll(match[1], `\`, "")))
	}
	slices.Sort(listed)
	check.Slice(t, slices.Compact(listed), Names())
}

// A parameter may bring any value to any argument.
func TestAnyArgumentsGiveAValueOfTheTypeOrAnError(t *testing.T) {
	var pool []operand
	for _, expression := range strings.Split("NULL|0|1|2|-1|3|-7|9223372036854775807|-9223372036854775808|18446744073709551615|"+
		"1.50|-0.5|123456789012345678901234567890.12|1e0|-2.5e0|1e308|1e-300|''|' '|'a'|'é中😀'|'12'|X''|X'FF00C3'|"+
		`'2024-02-29'|'0000-01-01'|'9999-12-31 23:59:59.9999999'|'-838:59:59'|'day'|'month'|'day_microsecond'|'second'|'1:2'|`+
		`'%Y-%m-%d'|'%D %T%'|'+01:00'|'Europe/Oslo'|'$'|'$[0]'|'$[last-3]'|'$.a'|'$**.a'|'one'|'[1, {"a": 2}]'|'{"a": []}'|'(a)?'|`+
		"cast('2024-01-31' as date)|cast('2024-01-31 10:00:00.25' as datetime(3))|cast('23:59:59' as time)", "|") {
		pool = append(pool, check.Must(evaluate(expression)))
	}
	pool = append(pool, literal(value.NewFloat(math.Inf(1))), literal(value.NewText("\xC3")))
	functions := join(scalars)
	for name := range castTargets {
		functions["cast to "+name] = check.Must(Cast(name, nil))
	}
	for name, f := range functions {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 1000 {
				args := make([]operand, f.MinArgs+random.IntN(min(f.MaxArgs-f.MinArgs, 4)+1))
				for i := range args {
					args[i] = pool[random.IntN(len(pool))]
				}
				var e evaluator
				result := e.apply(f, args...)
				if e.err == nil && (!holds(result.Type, result.Value) || result.Kind() == value.Float && math.IsNaN(result.Float())) {
					t.Fatalf("%.300s gives %.70s, which is not of its type %+v", args, result, result.Type)
				}
			}
		})
	}
}

func TestVolatileFunctions(t *testing.T) {
	draw := func(name string, args ...value.Value) (first, second value.Value) {
		f, context := scalars[name], new(Context)
		check.Equal(t, f.Volatile, true)
		return check.Must(f.Eval(context, args)), check.Must(f.Eval(context, args))
	}
	for _, name := range []string{"rand", "uuid"} {
		first, second := draw(name)
		check.Equal(t, first == second, false)
	}
	first, second := draw("rand", value.NewInt(7))
	again, _ := draw("rand", value.NewInt(7))
	check.Equal(t, first == second, false)
	check.Equal(t, again, first)
}

func TestAContextForgetsAnErrorAndAPattern(t *testing.T) {
	context := new(Context)
	matches := func(pattern string) (value.Value, error) {
		return scalars["regexp_like"].Eval(context, []value.Value{value.NewText("a"), value.NewText(pattern)})
	}
	_, err := matches("(")
	check.ErrorContains(t, err, "no regular expression")
	check.Equal(t, check.Must(matches("a")), value.NewBool(true))
	check.Equal(t, check.Must(matches("b")), value.NewBool(false))
}

func TestCommonAggregatesDoNotAllocate(t *testing.T) {
	for _, name := range []string{"count", "sum", "avg", "min", "max"} {
		for _, v := range []value.Value{value.NewInt(7), value.NewDecimal(199, 2), value.NewFloat(0.5), value.NewText("12")} {
			if v.Kind() == value.Text && (name == "sum" || name == "avg") {
				continue
			}
			accumulator, args := aggregates[name].New(value.Collation{CaseBlind: true}), []value.Value{v}
			if n := testing.AllocsPerRun(100, func() { check.NoError(t, accumulator.Add(args)) }); n > 0 {
				t.Errorf("%s of %s allocates %v times", name, v.Literal(), n)
			}
		}
	}
}

func BenchmarkAggregates(b *testing.B) {
	for _, name := range []string{"count", "sum", "avg", "max"} {
		b.Run(name, func(b *testing.B) {
			accumulator, args := aggregates[name].New(value.Collation{}), []value.Value{value.NewDecimal(199, 2)}
			for b.Loop() {
				if err := accumulator.Add(args); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
