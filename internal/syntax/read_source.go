package syntax

import "github.com/xwb1989/sqlparser"

// The library lets only an outer join have another join as its right side, as in
// a JOIN b JOIN c ON x ON y. So every join is outlined as bareJoin, and overwritten with
// conditionedJoin when its ON or USING is found. Its mark has its true kind.
const (
	bareJoin        = "cross join"
	conditionedJoin = "right join"
)

// openJoin is a join that may still get a condition.
type openJoin struct {
	*Join
	outlined int // where its bareJoin is
}

// outlineSources reads the tables of a FROM clause.
func (p *parser) outlineSources() {
	for p.outlineJoins(); p.sees(","); p.outlineJoins() {
		p.outline.mark(",", mark{source: &Join{At: p.at()}})
		p.next++
	}
}

func (p *parser) outlineJoins() {
	var open []openJoin
	p.outlineTable()
	for joins := depth(0); ; {
		if len(open) > 0 && p.sees("ON", "USING") && !p.sees("ON DUPLICATE KEY") {
			p.outlineJoinCondition(open[len(open)-1])
			open = open[:len(open)-1]
			continue
		}
		join := p.joinOperator()
		if join == nil {
			break
		}
		if joins = joins.below(join.At); !join.Natural {
			open = append(open, openJoin{join, len(p.outline.text)})
		}
		p.outline.mark(bareJoin, mark{source: join})
		p.outlineTable()
	}
	for _, join := range open {
		if join.Kind != InnerJoin {
			p.expected("ON or USING for the outer join")
		}
	}
}

func (p *parser) outlineJoinCondition(join openJoin) {
	copy(p.outline.text[join.outlined:], conditionedJoin)
	if p.accept("USING") {
		join.Using = p.names()
		p.outline.write("using (c)")
	} else {
		p.outlineClause("ON")
	}
}

// joinOperator returns a join without its sides, or nil if none comes next.
func (p *parser) joinOperator() *Join {
	at := p.at()
	natural := p.accept("NATURAL")
	if p.sees("FULL JOIN", "FULL OUTER") {
		unsupported(p.at(), "FULL JOIN")
	}
	kind := InnerJoin
	switch word := p.which("LEFT", "RIGHT", "INNER", "CROSS", "STRAIGHT_JOIN"); {
	case word == "STRAIGHT_JOIN":
		return &Join{At: at, Natural: natural}
	case word == "LEFT":
		kind = LeftJoin
	case word == "RIGHT":
		kind = RightJoin
	case word == "" && !natural && !p.sees("JOIN"):
		return nil
	}
	if kind != InnerJoin {
		p.accept("OUTER")
	}
	p.expect("JOIN")
	return &Join{At: at, Kind: kind, Natural: natural}
}

func (p *parser) outlineTable() {
	p.refuse("LATERAL", "JSON_TABLE")
	p.refuseAs("{", "an ODBC escape in braces")
	var source Source
	switch {
	case p.seesEnclosedQuery():
		source = p.derived()
	case p.accept("("):
		source = p.enclosedSources()
	default:
		source = p.aliasedTable(p.tableName())
	}
	p.outline.mark("t", mark{source: source})
}

func (p *parser) derived() *Derived {
	d := &Derived{At: p.at()}
	d.Query = p.enclosedQuery()
	if d.Alias = p.alias(); d.Alias == "" {
		p.expected("an alias for the derived table")
	}
	d.Columns = p.optionalNames()
	return d
}

func (p *parser) enclosedSources() (source Source) {
	p.enter()
	start := p.outline.height()
	p.outlineSources()
	arrange(p, start, "select * from", func(c *converter, s *sqlparser.Select) { source = c.from(s.From) })
	p.leave()
	p.expect(")")
	return source
}

func (p *parser) aliasedTable(name TableName) *Table {
	p.refusePartitions()
	table := &Table{name, p.alias()}
	for p.accept("USE", "FORCE", "IGNORE") {
		p.expect("INDEX", "KEY")
		p.accept("FOR JOIN", "FOR ORDER BY", "FOR GROUP BY")
		if !p.accept("( )") {
			p.names()
		}
	}
	return table
}

func (p *parser) refusePartitions() { p.refuseAs("PARTITION", "partitioning") }
