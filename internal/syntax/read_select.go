package syntax

import (
	"github.com/xwb1989/sqlparser"

	"github.com/dbfind/dbfind/internal/dberr"
)

var selectHints = wordSet(`HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT
	SQL_CACHE SQL_NO_CACHE`)

// selectBody reads from after SELECT to before ORDER BY.
func (p *parser) selectBody(at At) *Select {
	s := &Select{At: at, Distinct: p.selectOptions()}
	start := p.outline.height()
	s.Items = p.outlineItems()
	p.refuseAs("INTO", "SELECT … INTO")
	hasFrom := !p.accept("FROM DUAL") && p.accept("FROM")
	if hasFrom {
		p.outline.write("from")
		p.outlineSources()
	}
	p.outlineClause("WHERE")
	if p.accept("GROUP") {
		p.expect("BY")
		p.refuse("GROUPING SETS")
		p.outline.write("group by")
		for p.outlineExpr(); p.accept(","); p.outlineExpr() {
			p.outline.write(",")
		}
		p.refuse("WITH CUBE")
		s.Rollup = p.accept("WITH ROLLUP")
	}
	p.outlineClause("HAVING")
	arrange(p, start, "select", func(c *converter, node *sqlparser.Select) {
		c.items(node.SelectExprs, s.Items)
		if hasFrom {
			s.From = c.from(node.From)
		}
		s.Where = c.where(node.Where)
		for _, group := range node.GroupBy {
			s.GroupBy = append(s.GroupBy, c.clause(group))
		}
		s.Having = c.where(node.Having)
	})
	if p.accept("WINDOW") {
		s.Windows = list(p, p.namedWindow)
	}
	return s
}

func (p *parser) selectOptions() (distinct bool) {
	for all := false; ; p.next++ {
		p.refuse("SQL_CALC_FOUND_ROWS", "DISTINCT ON")
		switch key := p.key(); {
		case key == "ALL":
			all = true
		case key == "DISTINCT" || key == "DISTINCTROW":
			distinct = true
		case !selectHints[key]:
			return distinct
		}
		if all && distinct {
			fail(p.at(), dberr.Syntax, "a SELECT cannot be both ALL and DISTINCT")
		}
	}
}

// outlineClause reads the keyword and its condition, if they come next.
func (p *parser) outlineClause(keyword string) {
	if p.accept(keyword) {
		p.outline.write(keyword)
		p.outlineExpr()
	}
}

// outlineItems returns a select list that still lacks its expressions.
func (p *parser) outlineItems() []SelectItem {
	items := []SelectItem{p.outlineItem()}
	for p.accept(",") {
		p.outline.write(",")
		items = append(items, p.outlineItem())
	}
	return items
}

func (p *parser) outlineItem() SelectItem {
	item := SelectItem{At: p.at()}
	if p.seesQualifiedStar() {
		item.Table = p.tableName()
		p.expect(".")
	}
	if p.accept("*") {
		p.outline.write("*")
		return item
	}
	first := p.next
	p.outlineExpr()
	item.Text = p.textFrom(first)
	if p.sees("AS") && p.kindAhead() == stringToken {
		p.next++
	}
	if p.kind() == stringToken {
		item.Alias = unquote(p.take())
	} else {
		item.Alias = p.alias()
	}
	return item
}

func (p *parser) seesQualifiedStar() bool {
	return p.keyAhead() == "." && (p.keyAt(p.next+2) == "*" || p.keyAt(p.next+3) == "." && p.keyAt(p.next+4) == "*")
}
