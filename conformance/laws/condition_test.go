package laws_test

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// row has a value for each of the columns a and b.
type row [2]cell

var columnNames = [2]string{"a", "b"}

// condition is SQL with its arguments, and the same in the model.
type condition struct {
	sql  string
	args []any
	test func(row) truth
}

type generator struct {
	*rand.Rand
	types [2]keyType
	rows  []row
}

func (g *generator) condition(depth int) condition {
	if depth == 0 || g.IntN(3) == 0 {
		return g.atom(pick(g.Rand, 0, 0, 1))
	}
	x, y := g.condition(depth-1), g.condition(depth-1)
	switch args := slices.Concat(x.args, y.args); g.IntN(6) {
	case 0:
		return condition{"NOT (" + x.sql + ")", x.args, func(r row) truth { return yes - x.test(r) }}
	case 1, 2:
		return condition{"(" + x.sql + " OR " + y.sql + ")", args, func(r row) truth { return max(x.test(r), y.test(r)) }}
	default:
		return condition{"(" + x.sql + " AND " + y.sql + ")", args, func(r row) truth { return min(x.test(r), y.test(r)) }}
	}
}

func (g *generator) constant(column int) cell {
	switch g.IntN(20) {
	case 0:
		return null
	case 1, 2, 3, 4, 5, 6, 7, 8:
		return pick(g.Rand, g.rows...)[column]
	default:
		return g.types[column].constant(g.Rand)
	}
}

func (g *generator) atom(column int) condition {
	t, name, x, y := g.types[column], columnNames[column], g.constant(column), g.constant(column)
	op := pick(g.Rand, "=", "=", "<>", "<", "<=", ">", ">=", "<=>")
	switch kind := g.IntN(12); {
	case kind < 5 && t.isText:
		pattern := g.pattern(x.text)
		return condition{name + " LIKE ?", []any{pattern}, func(r row) truth { return t.like(r[column], pattern) }}
	case kind == 5:
		return condition{name + " BETWEEN ? AND ?", []any{x.goArg, y.goArg}, func(r row) truth {
			return min(t.holds(r[column], ">=", x), t.holds(r[column], "<=", y))
		}}
	case kind == 6:
		return condition{name + " IN (?, ?)", []any{x.goArg, y.goArg}, func(r row) truth {
			return max(t.holds(r[column], "=", x), t.holds(r[column], "=", y))
		}}
	case kind == 7 && g.IntN(2) == 0:
		return condition{name + " IS NULL", nil, func(r row) truth { return truthOf(r[column].isNull) }}
	case kind == 8:
		x, y = g.constant(0), g.constant(1)
		return condition{"(a, b) > (?, ?)", []any{x.goArg, y.goArg}, func(r row) truth {
			return max(g.types[0].holds(r[0], ">", x), min(g.types[0].holds(r[0], "=", x), g.types[1].holds(r[1], ">", y)))
		}}
	default:
		return condition{name + " " + op + " ?", []any{x.goArg}, func(r row) truth { return t.holds(r[column], op, x) }}
	}
}

// pattern puts wildcards into a text, so that it matches now and then.
func (g *generator) pattern(text string) string {
	var b strings.Builder
	for _, c := range text {
		switch g.IntN(9) {
		case 0:
			b.WriteByte('_')
		case 1:
			b.WriteByte('%')
		case 2:
			return b.String() + "%"
		default:
			if strings.ContainsRune(`%_\`, c) {
				b.WriteByte('\\')
			}
			b.WriteRune(c)
		}
	}
	return b.String() + pick(g.Rand, "", "", "%", "%", "_", "_%", " %")
}
