package differential_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// generator writes SQL that means the same to MySQL and to SQLite. So it never
// divides, compares text with a number, or limits rows that are not fully ordered.
type generator struct {
	*rand.Rand
	aliases int
}

// columns has the names that an expression may use.
type columns struct{ numbers, texts []string }

func (c columns) with(more columns) columns {
	return columns{slices.Concat(c.numbers, more.numbers), slices.Concat(c.texts, more.texts)}
}

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) numberLiteral() string {
	if g.oneIn(10) {
		return "NULL"
	}
	return fmt.Sprint(g.IntN(12) - 2)
}

func (g *generator) textLiteral() string {
	return g.oneOf("NULL", "''", "'a'", "'ab'", "'ab '", "'abc'", "'Ab'", "'b'", "'b@'", "'bé'", "'ca'")
}

// tables defines t1 to t4, which differ in size and in their indexes, and the view v.
func (g *generator) tables() (script []string) {
	for i, indexes := range [][]string{{}, {"a", "s"}, {"a, b", "b DESC"}, {"s, a", "b"}} {
		rows := make([]string, 1+g.IntN(12*(i+1)))
		for id := range rows {
			rows[id] = fmt.Sprintf("(%d, %s, %s, %s)", id, g.numberLiteral(), g.numberLiteral(), g.textLiteral())
		}
		g.Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
		script = append(script, fmt.Sprintf("CREATE TABLE t%d (id INT NOT NULL PRIMARY KEY, a INT, b INT, s VARCHAR(5))", i+1),
			fmt.Sprintf("INSERT INTO t%d VALUES %s", i+1, strings.Join(rows, ", ")))
		for j, index := range indexes {
			script = append(script, fmt.Sprintf("CREATE INDEX i%d%d ON t%[1]d (%[3]s)", i+1, j, index))
		}
	}
	return append(script, "CREATE VIEW v AS SELECT x.id, y.a, COALESCE(x.b, 1) AS b, y.s FROM t2 x LEFT JOIN t3 y ON y.id = x.a")
}

func (g *generator) number(c columns, depth int) string {
	if depth == 0 || !g.oneIn(3) {
		return g.oneOf(c.numbers...)
	}
	x := g.number(c, depth-1)
	switch g.IntN(6) {
	case 0:
		return fmt.Sprintf("(%s %s %s)", x, g.oneOf("+", "-", "*"), g.number(c, depth-1))
	case 1:
		return fmt.Sprintf("%s(%s, %s)", g.oneOf("COALESCE", "NULLIF", "IFNULL"), x, g.numberLiteral())
	case 2:
		return fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", g.condition(c, depth-1), x, g.numberLiteral())
	case 3:
		from, inner := g.filtered(c, depth-1)
		return fmt.Sprintf("(SELECT %s %s)", g.aggregate(inner), from)
	case 4:
		return "(" + g.condition(c, depth-1) + ")"
	default:
		return fmt.Sprintf("(%s %% 3)", x)
	}
}

func (g *generator) aggregate(c columns) string {
	if g.oneIn(5) {
		return "COUNT(*)"
	}
	return fmt.Sprintf("%s(%s%s)", g.oneOf("COUNT", "SUM", "MIN", "MAX"), g.oneOf("", "", "DISTINCT "), g.oneOf(c.numbers...))
}

func (g *generator) comparator() string { return g.oneOf("=", "=", "<>", "<", "<=", ">", ">=") }

func (g *generator) condition(c columns, depth int) string {
	x, s, not := g.number(c, depth), g.oneOf(c.texts...), g.oneOf("", "", "NOT ")
	kinds := 8
	if depth > 0 {
		kinds = 15
	}
	switch g.IntN(kinds) {
	case 0:
		return fmt.Sprintf("%s %s %s", x, g.comparator(), g.numberLiteral())
	case 1:
		return fmt.Sprintf("%s %s %s", x, g.comparator(), g.number(c, depth))
	case 2:
		return fmt.Sprintf("%s IS %sNULL", g.oneOf(x, s), not)
	case 3:
		return fmt.Sprintf("%s %sBETWEEN %s AND %s", x, not, g.numberLiteral(), g.oneOf(g.numberLiteral(), g.number(c, 0)))
	case 4:
		return fmt.Sprintf("%s %sIN (%s, %s, %s)", x, not, g.numberLiteral(), g.numberLiteral(), g.oneOf(g.numberLiteral(), g.number(c, 0)))
	case 5:
		return fmt.Sprintf("%s %s %s", s, g.comparator(), g.oneOf(g.textLiteral(), g.oneOf(c.texts...)))
	case 6:
		return fmt.Sprintf("%s %sLIKE '%s'", s, not, g.oneOf("a%", "ab_", "%b%", "_", "b_%", "%a", "%"))
	case 7:
		return fmt.Sprintf("(%s, %s) %s (%s, %s)", x, g.number(c, 0), g.comparator(), g.numberLiteral(), g.numberLiteral())
	case 8:
		from, _ := g.filtered(c, depth-1)
		return fmt.Sprintf("%sEXISTS (SELECT * %s)", not, from)
	case 9:
		from, inner := g.filtered(c, depth-1)
		return fmt.Sprintf("%s %sIN (SELECT %s %s)", x, not, g.number(inner, 0), from)
	case 10:
		from, inner := g.filtered(c, depth-1)
		return fmt.Sprintf("(%s, %s) %sIN (SELECT %s, %s %s)", x, s, not, g.number(inner, 0), g.oneOf(inner.texts...), from)
	default:
		return fmt.Sprintf("(%s(%s %s %s))", not, g.condition(c, depth-1), g.oneOf("AND", "OR"), g.condition(c, depth-1))
	}
}
