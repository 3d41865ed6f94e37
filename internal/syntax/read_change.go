package syntax

import "github.com/xwb1989/sqlparser"

// explainable reads a query, INSERT, UPDATE or DELETE.
func (p *parser) explainable() Statement {
	at := p.at()
	if p.sees("INSERT", "REPLACE") {
		return p.insert()
	}
	with := p.with()
	if with != nil && p.needsDepthCheck() {
		depth(0).query(&Query{At: at, With: with})
	}
	switch {
	case p.accept("UPDATE"):
		return p.update(at, with)
	case p.accept("DELETE"):
		return p.delete(at, with)
	default:
		return p.queryAfter(at, with)
	}
}

func (p *parser) insert() *Insert {
	s := &Insert{At: p.at()}
	s.Replace = p.expect("INSERT", "REPLACE") == "REPLACE"
	p.refuseFor("OR", "INSERT OR", "REPLACE or INSERT IGNORE")
	p.accept("LOW_PRIORITY", "DELAYED", "HIGH_PRIORITY")
	s.Ignore = !s.Replace && p.accept("IGNORE")
	p.accept("INTO")
	s.Table = p.tableName()
	p.refusePartitions()
	if !p.accept("( )") && p.sees("(") && !p.seesEnclosedQuery() {
		s.Columns = enclosedList(p, p.columnRef)
	}
	start := p.outline.height()
	p.outlineInserted(s)
	p.refuseFor("ON CONFLICT", "ON CONFLICT", "ON DUPLICATE KEY UPDATE")
	if !s.Replace && p.accept("ON") {
		p.outline.write("on")
		p.outline.write(p.expect("DUPLICATE KEY UPDATE"))
		p.outlineAssignments()
	}
	arrange(p, start, "insert into t", func(c *converter, node *sqlparser.Insert) {
		for _, x := range node.Rows.(sqlparser.Values)[0] {
			s.Columns = append(s.Columns, c.take().expr.(*ColumnRef))
			s.Rows[0] = append(s.Rows[0], c.clause(x))
		}
		s.OnDuplicate = c.assignments(node.OnDup)
	})
	s.Returning = p.returning()
	return s
}

// outlineInserted reads the new rows. Only the SET form is outlined in full,
// because a list of rows may be very long and needs no arranging.
func (p *parser) outlineInserted(s *Insert) {
	switch {
	case s.Columns == nil && p.accept("SET"):
		s.Rows = make([][]Expr, 1)
		p.outline.write("set")
		p.outlineAssignments()
	case p.accept("VALUES", "VALUE"):
		s.Rows = p.rows()
		p.outline.write("values ()")
	case p.seesQuery():
		s.Query = p.query()
		p.outline.write("values ()")
		return
	default:
		p.expected("VALUES, SET or a query")
	}
	if !s.Replace && p.accept("AS") {
		s.RowAlias = p.name().Text
		p.refuseAs("(", "a list of columns after a row alias")
	}
}

func (p *parser) rows() [][]Expr {
	width := 0
	return list(p, func() []Expr {
		p.accept("ROW")
		if p.expect("("); p.accept(")") {
			return nil
		}
		row := make([]Expr, 0, width)
		for more := true; more; more = p.expect(",", ")") == "," {
			row = append(row, p.exprOrDefault())
		}
		width = len(row)
		return row
	})
}

func (p *parser) seesDefault() bool { return p.key() == "DEFAULT" && p.keyAhead() != "(" }

func (p *parser) exprOrDefault() Expr {
	if !p.seesDefault() {
		return p.expr()
	}
	x := &Default{At: p.at()}
	p.next++
	return x
}

func (p *parser) outlineAssignments() {
	for {
		p.outline.mark("c =", mark{expr: p.columnRef()})
		if p.expect("=", ":="); p.seesDefault() {
			p.outline.hold(p.exprOrDefault())
		} else {
			p.outlineExpr()
		}
		if !p.accept(",") {
			return
		}
		p.outline.write(",")
	}
}

func (p *parser) update(at At, with *With) *Update {
	s := &Update{At: at, With: with}
	p.accept("LOW_PRIORITY")
	s.Ignore = p.accept("IGNORE")
	start := p.outline.height()
	p.outlineSources()
	p.outline.write(p.expect("SET"))
	p.outlineAssignments()
	p.refuseFor("FROM", "UPDATE … FROM", "a join before SET")
	p.outlineClause("WHERE")
	arrange(p, start, "update", func(c *converter, node *sqlparser.Update) {
		s.From = c.from(node.TableExprs)
		s.Set = c.assignments(node.Exprs)
		s.Where = c.where(node.Where)
	})
	s.OrderBy, s.Limit = p.firstRows(s.From)
	s.Returning = p.returning()
	return s
}

func (p *parser) delete(at At, with *With) *Delete {
	s := &Delete{At: at, With: with}
	p.accept("LOW_PRIORITY")
	p.accept("QUICK")
	p.refuseAfter("DELETE", "IGNORE")
	start := p.outline.height()
	from := p.accept("FROM")
	targets := list(p, p.deleteTarget)
	if from && len(targets) == 1 && !p.sees("USING") {
		p.outline.mark("t", mark{source: p.aliasedTable(targets[0])})
	} else {
		if from {
			p.expect("USING")
		} else {
			p.expect("FROM")
		}
		s.Targets = targets
		p.outlineSources()
	}
	p.outlineClause("WHERE")
	arrange(p, start, "delete t from", func(c *converter, node *sqlparser.Delete) {
		s.From = c.from(node.TableExprs)
		s.Where = c.where(node.Where)
	})
	s.OrderBy, s.Limit = p.firstRows(s.From)
	s.Returning = p.returning()
	return s
}

func (p *parser) deleteTarget() TableName {
	target := p.tableName()
	p.accept(". *")
	return target
}

// firstRows reads the ORDER BY and LIMIT of an UPDATE or a DELETE.
func (p *parser) firstRows(from Source) (order []OrderTerm, limit Expr) {
	if _, joined := from.(*Join); joined && p.sees("ORDER", "LIMIT") {
		unsupported(p.at(), "ORDER BY or LIMIT in a change of joined tables")
	}
	order = p.orderBy()
	if p.accept("LIMIT") {
		limit = p.rowCount()
	}
	return order, limit
}

func (p *parser) returning() []SelectItem {
	if !p.accept("RETURNING") {
		return nil
	}
	start := p.outline.height()
	items := p.outlineItems()
	arrange(p, start, "select", func(c *converter, s *sqlparser.Select) { c.items(s.SelectExprs, items) })
	return items
}
