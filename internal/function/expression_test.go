package function

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

var testNow = time.Date(2024, time.February, 29, 13, 14, 15, 678901234, time.UTC)

// evaluator runs the expressions of the test files: SQL's literals, calls and
// casts, and one infix operator in a row. An aggregate's rows are parted by
// semicolons, and ci(x) gives x a case-blind collation.
type evaluator struct {
	tokens []string
	err    error
}

type operand struct {
	value.Value
	Type Type
}

var token = regexp.MustCompile(`X?'(?:[^']|'')*'|-?[\d.]+(?:e-?\d+)?|\w+|<<|>>|\S`)

func evaluate(expression string) (operand, error) {
	e := evaluator{tokens: append(token.FindAllString(expression, -1), "")}
	result := e.expression()
	e.expect("")
	return result, e.err
}

func (e *evaluator) next() string {
	next := e.tokens[0]
	e.tokens = e.tokens[1:]
	return next
}

func (e *evaluator) accept(token string) bool {
	return e.tokens[0] == token && e.next() == token
}

func (e *evaluator) expect(token string) {
	if !e.accept(token) {
		panic(fmt.Sprintf("want %q at %q", token, e.tokens))
	}
}

func (e *evaluator) note(err error) {
	if e.err == nil {
		e.err = err
	}
}

func (e *evaluator) expression() operand {
	left := e.primary()
	if operator, ok := Lookup(e.tokens[0]); ok {
		e.next()
		return e.apply(operator, left, e.primary())
	}
	return left
}

func literal(v value.Value) operand { return operand{v, TypeOf(v)} }

func (e *evaluator) primary() operand {
	word := e.next()
	if n, ok := value.ParseNumber(word); ok {
		return literal(n)
	}
	switch {
	case word == "NULL":
		return literal(null)
	case word[0] == '\'':
		return literal(value.NewText(strings.ReplaceAll(word[1:len(word)-1], "''", "'")))
	case word[0] == 'X':
		return literal(value.NewBytes(string(check.Must(hex.DecodeString(word[2 : len(word)-1])))))
	}
	e.expect("(")
	defer e.expect(")")
	if aggregate, ok := LookupAggregate(word); ok {
		return e.aggregate(aggregate)
	}
	switch word {
	case "cast":
		return e.cast()
	case "ci":
		x := e.expression()
		x.Type.CaseBlind = true
		return x
	default:
		return e.apply(scalars[word], e.list()...)
	}
}

func (e *evaluator) list() (args []operand) {
	for more := e.tokens[0] != ")"; more; more = e.accept(",") {
		args = append(args, e.expression())
	}
	return args
}

func (e *evaluator) cast() operand {
	x := e.expression()
	e.expect("as")
	name := e.next()
	var sizes []int
	if e.accept("(") {
		for _, size := range e.list() {
			sizes = append(sizes, check.Must(strconv.Atoi(size.String())))
		}
		e.expect(")")
	}
	f, err := Cast(name, sizes)
	if e.note(err); err != nil {
		return x
	}
	return e.apply(f, x)
}

func split(args []operand) (values []value.Value, types []Type, hasNull bool) {
	for _, arg := range args {
		values, types, hasNull = append(values, arg.Value), append(types, arg.Type), hasNull || arg.IsNull()
	}
	return values, types, hasNull
}

func (e *evaluator) apply(f *Scalar, args ...operand) operand {
	if len(args) < f.MinArgs || len(args) > f.MaxArgs {
		panic(fmt.Sprintf("wrong number of arguments: %v", args))
	}
	values, types, hasNull := split(args)
	if hasNull && !f.SeesNull {
		return operand{null, f.Result(types)}
	}
	v, err := f.Eval(&Context{Now: testNow, Collation: CollationOf(types...)}, values)
	e.note(err)
	return operand{v, f.Result(types)}
}

func (e *evaluator) aggregate(f *Aggregate) operand {
	var accumulator Accumulator
	var results []Type
	for more := true; more; more = e.accept(";") {
		values, types, hasNull := split(e.list())
		if accumulator == nil {
			accumulator = f.New(CollationOf(types...))
		}
		if !hasNull || f.SeesNull {
			e.note(accumulator.Add(values))
			results = append(results, f.Result(types))
		}
		_, err := accumulator.Result() // as a window would; it must change nothing
		e.note(err)
	}
	v, err := accumulator.Result()
	e.note(err)
	return operand{v, Common(results...)}
}
