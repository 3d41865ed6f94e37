package syntax

import (
	"strconv"

	"github.com/dbfind/dbfind/internal/value"
)

func startsQuery(first, second string) bool {
	return first == "SELECT" || first == "WITH" || first == "TABLE" || first == "VALUES" && second == "ROW"
}

// followsQuery reports whether a token may come after an inner query, in the parentheses of an outer one.
func followsQuery(key string) bool {
	switch key {
	case ")", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", "FOR", "LOCK":
		return true
	default:
		return false
	}
}

func (p *parser) seesEnclosedQuery() bool { return p.tokens[p.next].opensQuery }

func (p *parser) seesQuery() bool { return p.seesEnclosedQuery() || startsQuery(p.key(), p.keyAhead()) }

func (p *parser) enclosedQuery() *Query {
	p.expect("(")
	q := p.query()
	p.expect(")")
	return q
}

func (p *parser) query() *Query {
	at := p.at()
	return p.queryAfter(at, p.with())
}

func (p *parser) with() *With {
	if !p.accept("WITH") {
		return nil
	}
	p.enter()
	with := &With{Recursive: p.accept("RECURSIVE")}
	with.Tables = list(p, func() CommonTable {
		table := CommonTable{Name: p.name(), Columns: p.optionalNames()}
		p.expect("AS")
		table.Query = p.enclosedQuery()
		return table
	})
	p.leave()
	return with
}

// queryAfter reads the rest of a query whose WITH clause, if any, has been read.
func (p *parser) queryAfter(at At, with *With) *Query {
	p.enter()
	q := &Query{At: at, With: with, Body: p.setOperations(p.intersections, "UNION", "EXCEPT")}
	q.OrderBy = p.orderBy()
	p.limit(q)
	p.locking(q)
	p.refuseAs("INTO", "SELECT … INTO")
	p.refuseFor("FETCH", "FETCH", "LIMIT")
	p.refuse("PROCEDURE ANALYSE")
	p.leave()
	if inner, ok := q.Body.(*Query); ok && q.isBare() {
		q = inner
	}
	if p.needsDepthCheck() {
		depth(0).query(q)
	}
	return q
}

// isBare reports whether q adds no clause to its body.
func (q *Query) isBare() bool {
	return q.With == nil && q.OrderBy == nil && q.Limit == nil && q.Offset == nil && !q.Locking
}

func (p *parser) intersections() QueryBody { return p.setOperations(p.queryPrimary, "INTERSECT") }

func (p *parser) setOperations(operand func() QueryBody, operators ...string) QueryBody {
	at := p.at()
	body := operand()
	for {
		op := SetOperator(p.which(operators...))
		if op == "" {
			return body
		}
		all := p.which("ALL", "DISTINCT") == "ALL"
		body = &SetOperation{at, op, all, body, operand()}
	}
}

func (p *parser) queryPrimary() QueryBody {
	at := p.at()
	switch {
	case p.sees("("):
		return p.enclosedQuery()
	case p.accept("TABLE"):
		return &Select{At: at, Items: []SelectItem{{At: at}}, From: &Table{TableName: p.tableName()}}
	case p.accept("VALUES"):
		return unionAll(list(p, p.valuesRow))
	default:
		p.expect("SELECT")
		return p.selectBody(at)
	}
}

// valuesRow reads ROW(…) of a VALUES query, as the SELECT that gives this row.
func (p *parser) valuesRow() *Select {
	row := &Select{At: p.at()}
	p.expect("ROW")
	for i, x := range enclosedList(p, p.expr) {
		name := "column_" + strconv.Itoa(i)
		row.Items = append(row.Items, SelectItem{At: startOf(x), X: x, Alias: name, Text: name})
	}
	return row
}

// unionAll makes a balanced tree, so that any number of rows stays within MaxDepth.
func unionAll(rows []*Select) QueryBody {
	if len(rows) == 1 {
		return rows[0]
	}
	half := (len(rows) + 1) / 2
	return &SetOperation{rows[0].At, Union, true, unionAll(rows[:half]), unionAll(rows[half:])}
}

func (p *parser) orderBy() []OrderTerm {
	if !p.accept("ORDER") {
		return nil
	}
	p.expect("BY")
	terms := list(p, func() OrderTerm {
		term := OrderTerm{X: p.expr()}
		term.Descending = p.which("ASC", "DESC") == "DESC"
		p.refuse("NULLS FIRST", "NULLS LAST")
		return term
	})
	p.refuseAs("WITH ROLLUP", "ORDER BY … WITH ROLLUP")
	return terms
}

func (p *parser) limit(q *Query) {
	if p.accept("LIMIT") {
		if q.Limit = p.rowCount(); p.accept(",") {
			q.Offset, q.Limit = q.Limit, p.rowCount()
			return
		}
	}
	if p.accept("OFFSET") {
		q.Offset = p.rowCount()
	}
}

func (p *parser) seesRowCountAhead() bool {
	kind := p.kindAhead()
	return kind == numberToken || kind == paramToken || kind == userToken
}

func (p *parser) rowCount() Expr {
	if p.seesParam() {
		return p.param()
	}
	if p.kind() != numberToken {
		p.expected("a number of rows")
	}
	return &Literal{At: p.at(), Value: value.NewUint(p.unsigned(64))}
}

// locking drops OF, NOWAIT and SKIP LOCKED: with one writer at a time, no row is locked by another.
func (p *parser) locking(q *Query) {
	for {
		switch p.which("LOCK IN SHARE MODE", "FOR") {
		case "":
			return
		case "FOR":
			p.expect("UPDATE", "SHARE")
			if p.accept("OF") {
				list(p, p.tableName)
			}
			p.accept("NOWAIT", "SKIP LOCKED")
		}
		q.Locking = true
	}
}
