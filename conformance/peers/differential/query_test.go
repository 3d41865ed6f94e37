package differential_test

import (
	"fmt"
	"strings"
)

// source is a table, the view or a derived table. Each has the columns id, a, b and s.
func (g *generator) source(depth int) (string, columns) {
	g.aliases++
	alias, table := fmt.Sprintf("r%d", g.aliases), g.oneOf("t1", "t2", "t3", "t4", "v")
	if depth > 0 && g.oneIn(4) {
		table = "(" + g.query(depth-1) + ")"
	}
	return table + " AS " + alias, columns{[]string{alias + ".id", alias + ".a", alias + ".b"}, []string{alias + ".s"}}
}

// filtered is FROM and WHERE, which may read outer columns. It returns the columns of its own tables.
func (g *generator) filtered(outer columns, depth int) (string, columns) {
	from, all := g.source(depth)
	for range g.IntN(depth + 1) {
		right, added := g.source(depth)
		on := g.link(all, added)
		if all = all.with(added); g.oneIn(3) {
			on += g.oneOf(" AND ", " AND ", " OR ") + g.condition(all, depth-1)
		}
		from += fmt.Sprintf(" %s JOIN %s ON %s", g.oneOf("INNER", "CROSS", "LEFT", "LEFT", "RIGHT"), right, on)
	}
	var where []string
	if outer.numbers != nil && !g.oneIn(3) {
		where = append(where, g.link(outer, all))
	}
	if !g.oneIn(3) {
		where = append(where, g.condition(all.with(outer), depth))
	}
	if where != nil {
		from += " WHERE " + strings.Join(where, " AND ")
	}
	return "FROM " + from, all
}

func (g *generator) link(a, b columns) string {
	if g.oneIn(6) {
		return g.oneOf(a.texts...) + " = " + g.oneOf(b.texts...)
	}
	return g.oneOf(a.numbers...) + g.oneOf(" = ", " = ", " = ", " = ", " = ", " < ") + g.oneOf(b.numbers...)
}

func (g *generator) query(depth int) string {
	query := g.selection(depth)
	if g.oneIn(5) {
		query += g.oneOf(" UNION ", " UNION ALL ", " INTERSECT ", " EXCEPT ") + g.selection(depth)
	}
	if g.oneIn(3) {
		query += g.fullOrder() + fmt.Sprintf(" LIMIT %d OFFSET %d", 1+g.IntN(20), g.IntN(3))
	}
	return query
}

func (g *generator) fullOrder() string {
	var terms []string
	for _, column := range g.Perm(4) {
		terms = append(terms, fmt.Sprint(column+1, g.oneOf("", " DESC")))
	}
	return " ORDER BY " + strings.Join(terms, ", ")
}

func (g *generator) selection(depth int) string {
	from, c := g.filtered(columns{}, depth)
	id, a, b, s := g.number(c, 0), g.number(c, depth), g.number(c, depth), g.oneOf(c.texts...)
	switch g.IntN(8) {
	case 0:
		id, a, b, s = g.aggregate(c), g.aggregate(c), g.aggregate(c), "MAX("+s+")"
	case 1, 2:
		from += " GROUP BY " + id + ", " + s
		a, b = g.aggregate(c), g.aggregate(c)
		if g.oneIn(2) {
			from += fmt.Sprintf(" HAVING %s %s %s", g.aggregate(c), g.comparator(), g.numberLiteral())
		}
	case 3:
		from += " GROUP BY " + id
		a, b, s = g.aggregate(c), fmt.Sprintf("RANK() OVER (ORDER BY %s)", g.aggregate(c)), "MIN("+s+")"
	case 4:
		a, b = g.window(c), g.window(c)
	}
	return fmt.Sprintf("SELECT %s%s AS id, %s AS a, %s AS b, %s AS s %s", g.oneOf("", "", "", "DISTINCT "), id, a, b, s, from)
}

// window leaves out the frames and functions whose result depends on the order of peers.
func (g *generator) window(c columns) string {
	over := g.oneOf("", "PARTITION BY "+g.oneOf(c.texts...)+" ") + "ORDER BY " + g.number(c, 0) + g.oneOf("", " DESC")
	if g.oneIn(3) {
		return fmt.Sprintf("%s() OVER (%s)", g.oneOf("RANK", "DENSE_RANK"), over)
	}
	start, end := g.oneOf("UNBOUNDED PRECEDING", "2 PRECEDING", "CURRENT ROW"), g.oneOf("CURRENT ROW", "1 FOLLOWING", "UNBOUNDED FOLLOWING")
	return fmt.Sprintf("%s(%s) OVER (%s RANGE BETWEEN %s AND %s)", g.oneOf("COUNT", "SUM", "MIN", "MAX"), g.number(c, 0), over, start, end)
}
