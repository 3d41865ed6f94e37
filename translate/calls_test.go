package translate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

var ways = check.Must(schema.Parse(`BEGIN DATA BASE WAYS;
ITEMS: NAME, X8; N, I2; M, I1;
IITEMS: I-NAME = NAME; I-N = N; NAME-N = NAME, N; N-M = N, M; START = NAME:2; SOME (EMPTY) = NAME; RIGHT (AR) = NAME;
SETS:
  NAME: MASTER, MANUAL /INDEXED; ENTRY: NAME(1);
  NAME: NUMBERED, MANUAL /INDEXED; ENTRY: N(0);
  NAME: HASHED, MANUAL; ENTRY: NAME(0);
  NAME: DETAIL, DETAIL; ENTRY: NAME(MASTER(N)), N;
  NAME: TPI, DETAIL; ENTRY: NAME, N; INDEX: I-NAME, I-N;
  NAME: JOINED, DETAIL; ENTRY: NAME, N; INDEX: NAME-N;
  NAME: NUMBERS, DETAIL; ENTRY: N, M; INDEX: N-M;
  NAME: CUT, DETAIL; ENTRY: NAME; INDEX: START;
  NAME: SPARSE, DETAIL; ENTRY: NAME; INDEX: SOME;
  NAME: JUSTIFIED, DETAIL; ENTRY: NAME; INDEX: RIGHT;
END.`))

// question builds a query and its operands.
type question struct {
	Query
	Facts
}

func ask(s *schema.Schema, set *schema.Set, multiByte bool) *question {
	layout := codec.NewLayout(set)
	return &question{
		Query{Layout: layout, Indexes: index.Of(s, set, layout)},
		Facts{HeldMultiByte: func(*index.Index) bool { return multiByte }},
	}
}

func (q *question) operand(v value.Value) int {
	q.Operands = append(q.Operands, v)
	return len(q.Operands) - 1
}

// read takes terms such as "name LIKE 'A%'" between AND and OR, and "count", "order COLUMN" or "order-down COLUMN" after a comma.
func (q *question) read(text string) {
	clauses := strings.Split(text, ", ")
	for _, clause := range clauses[1:] {
		if words := strings.Fields(clause); words[0] == "count" {
			q.Count = true
		} else if words[0] != "multi-byte" {
			q.Order = append(q.Order, Order{q.Layout.Lookup(words[1])[0], words[0] == "order-down"})
		}
	}
	for term := range strings.SplitSeq(clauses[0], " AND ") {
		var either Or
		for atom := range strings.SplitSeq(term, " OR ") {
			if atom != "" {
				either = append(either, q.atom(atom))
			}
		}
		if len(either) == 1 {
			q.Where = append(q.Where, either[0])
		} else if either != nil {
			q.Where = append(q.Where, either)
		}
	}
}

func (q *question) atom(text string) Condition {
	words := strings.SplitN(text, " ", 3)
	column, constant := q.Layout.Lookup(words[0])[0], value.NewText(strings.Trim(words[2], "'"))
	if words[2][0] != '\'' {
		constant, _ = value.ParseNumber(words[2])
	}
	like := Like{column, q.operand(constant), q.operand(value.NewText(`\`))}
	switch words[1] {
	case "LIKE":
		return like
	case "UNLIKE":
		return Not{like}
	default:
		return Compare{column, syntax.Comparator(words[1]), like.Pattern}
	}
}

// answer spells the best plan: each call as its mode and argument, then what is left to do.
func (q *question) answer() string {
	plans := New(q.Query).Plans(q.Facts)
	if len(plans) == 0 {
		return "serial"
	}
	var words []string
	p := plans[0]
	for _, call := range p.Calls {
		if words = append(words, fmt.Sprint(call.Mode, " ", p.Index.Describe(call.Mode, call.Argument))); call.Until != nil {
			words = append(words, "until")
		}
	}
	for i, flag := range []bool{p.OnKey != nil, slices.Contains(p.Settled, false), p.Ordered && !p.Backward, p.Backward} {
		if flag {
			words = append(words, []string{"key filter", "filter", "DBGET 5", "DBGET 6"}[i])
		}
	}
	return strings.Join(words, "; ")
}

func expectCalls(t *testing.T, cases [][3]string) {
	t.Helper()
	for _, c := range cases {
		q := ask(ways, ways.Set(c[0]), strings.Contains(c[1], "multi-byte"))
		if q.read(c[1]); q.answer() != c[2] {
			t.Errorf("%s, %s:\ngot  %s\nwant %s", c[0], c[1], q.answer(), c[2])
		}
	}
}

func TestCallsOnABTree(t *testing.T) {
	expectCalls(t, [][3]string{
		{"master", "name = 'SMITH'", "7 'SMITH'"},
		{"detail", "name = 'SMITH'", "10 'SMITH'"},
		{"hashed", "name = 'SMITH'", "7 'SMITH'"},
		{"hashed", "name > 'SMITH'", "serial"},
		{"master", "name < 'K'", "24 STRUCTURED('<', 'K')"},
		{"master", "name <= 'K'", "24 STRUCTURED('<=', 'K')"},
		{"detail", "name > 'K'", "24 STRUCTURED('>', 'K')"},
		{"detail", "name >= 'K'", "24 STRUCTURED('>=', 'K')"},
		{"master", "name >= 'J' AND name <= 'S'", "24 STRUCTURED('[]', 'J', 'S')"},
		{"numbered", "n > 5 AND n < 9", "24 STRUCTURED('[]', 6, 8)"},
		{"master", "name LIKE 'SMI%'", "24 STRUCTURED('PK', 'SMI')"},
		{"master", "name LIKE 'G_LD%'", "24 STRUCTURED('PK', 'G'); key filter"},
		{"master", "name LIKE 'GE%ON%'", "24 STRUCTURED('PK', 'GE'); key filter"},
		{"master", "name LIKE '%OWN%'", "24 STRUCTURED('PK', ''); key filter"},
		{"master", "name <> 'K'", "24 STRUCTURED('<', 'K'); 24 STRUCTURED('>', 'K')"},
		{"master", "name UNLIKE '87%'", "24 STRUCTURED('<', X'3837000000000000'); 24 STRUCTURED('>', X'3837FFFFFFFFFFFF')"},
		{"detail", "name = 'S' OR name = 'A' OR name = 'S'", "10 'A'; 10 'S'"},
		{"detail", "name LIKE 'S%' OR name = 'SMITH' OR name = 'A'", "10 'A'; 24 STRUCTURED('PK', 'S')"},
		{"detail", "name LIKE 'S%', count", "4 STRUCTURED('PK', 'S')"},
		{"master", ", order name", "24 STRUCTURED('PK', ''); DBGET 5"},
		{"detail", "name = 'S', order-down n", "10 'S'; DBGET 6"},
	})
}

func TestCallsOnAnIndexItem(t *testing.T) {
	expectCalls(t, [][3]string{
		{"tpi", "name = 'SMITH'", "21 'SMITH'"},
		{"tpi", "n = -5", "21 '-5'"},
		{"tpi", "name >= 'JONES' AND name <= 'SMITH'", "21 '>=JONES<=SMITH'"},
		{"tpi", "n > 1000", "21 '>=1000<>1000'"},
		{"tpi", "n < 500", "21 '<=500<>500'"},
		{"tpi", "name LIKE 'SMI%'", "21 'SMI@'"},
		{"tpi", "name LIKE 'G_LD%'", "21 'G?LD@'"},
		{"tpi", "name LIKE 'GE%ON%'", "21 '<<GE@ON>>'"},
		{"tpi", "name LIKE '%OWN%'", "21 '<<@OWN>>'"},
		{"tpi", "name LIKE '%X'", "21 '<<@@X>>'"},
		{"tpi", "name <> 'PAID'", "21 '<>PAID'"},
		{"tpi", "name UNLIKE '87%'", "21 '<>87@'"},
		{"tpi", "n = 9 OR n = 2 OR n = 9", "21 '2'; 21 '9'"},
		{"joined", "name = 'A' AND n = 5", "199 ('A', 5)"},
		{"joined", "name = 'A' AND n > 5", "299 ('A', 5); until; filter"},
		{"joined", "name = 'A' AND n <= 5, order-down n", "599 ('A', 5); until; filter; DBGET 6"},
		{"numbers", "n = 1 AND m >= 5 AND m < 9", "22 (1, 5, 1, 8)"},
		{"tpi", "name LIKE 'S%', count", "1 'S@'"},
		{"numbers", "n = 1 AND m > 5, count", "11 (1, 6, 1, 32767)"},
		{"tpi", ", order name", "100 ''; DBGET 5"},
		{"tpi", ", order-down n", "500 ''; DBGET 6"},
	})
}

func TestTraps(t *testing.T) {
	expectCalls(t, [][3]string{
		// TPI has no escape.
		{"tpi", "name = 'A@B'", "199 'A@B'"},
		{"tpi", "name LIKE 'A?B%'", "-103 'A?B'"},
		{"tpi", "name >= '<=#'", "399 '<=#'"},
		{"master", "name LIKE 'A@%'", "24 STRUCTURED('PK', 'A@')"},
		{"tpi", `name LIKE 'a\_b%'`, "21 'a_b@'"},
		// Only an exact call is negated, and ? matches padding.
		{"tpi", "name UNLIKE 'AB_%'", "21 '@'; key filter"},
		{"tpi", "name LIKE 'AB_%'", "21 'AB?@'; key filter"},
		// A blank before @ makes a search exact.
		{"tpi", "name LIKE 'VAN %'", "-104 'VAN '; key filter"},
		// ? is a byte, and _ a character.
		{"tpi", "name LIKE 'G_LD%', multi-byte", "21 'G@'; key filter"},
		// << >> has an implied last @.
		{"tpi", "name LIKE 'A%B'", "21 '<<A@@B>>'"},
		// After modes 1nn to 3nn only DBGET 5 finds the entries, and after 4nn and 5nn only DBGET 6.
		{"tpi", "name LIKE 'A?%', order-down name", "-502 'A?'; until; key filter; DBGET 6"},
		{"tpi", "name < 'A?', order name", "300 ''; until; filter; DBGET 5"},
		{"tpi", "name < 'A?', order-down name", "499 'A?'; DBGET 6"},
		// A constant that does not fit matches what it should.
		{"tpi", "n = 1.5", ""},
		{"tpi", "n > 1.6", "21 '>=2'"},
		{"tpi", "name = 'NINE BYTES'", ""},
		// An index that sees values otherwise serves only as a superset.
		{"cut", "name = 'SMITH'", "21 'SM'; filter"},
		{"cut", ", order name", "serial"},
		{"sparse", "name > 'A'", "21 '>=A<>A'"},
		{"sparse", "name < 'A'", "serial"},
		{"justified", "name > '9', order name", "serial"},
	})
}
