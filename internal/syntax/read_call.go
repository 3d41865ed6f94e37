package syntax

import "strings"

var (
	// bareFunctions need no parentheses.
	bareFunctions = wordSet(`CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER LOCALTIME
		LOCALTIMESTAMP UTC_DATE UTC_TIME UTC_TIMESTAMP`)
	reservedFunctions = wordSet(`DEFAULT INSERT LEFT MOD RIGHT VALUES`)
)

func call(at At, name string, args ...Expr) *Call { return &Call{At: at, Name: name, Args: args} }

func (p *parser) seesCall() bool {
	return bareFunctions[p.key()] || p.keyAhead() == "(" && (p.seesName() || reservedFunctions[p.key()])
}

func (p *parser) call() Expr {
	written := p.anyName()
	c := call(written.At, strings.ToLower(written.Text))
	if !p.accept("(") {
		return c
	}
	x := p.arguments(c)
	p.expect(")")
	if x == Expr(c) {
		p.afterArguments(c)
	}
	return x
}

// arguments reads what stands between the parentheses of c. It returns c, or
// the node that a special notation stands for.
func (p *parser) arguments(c *Call) Expr {
	switch c.Name {
	case "cast", "convert":
		return p.cast(c)
	case "default":
		return &Default{c.At, p.columnRef()}
	case "values":
		return &Inserted{c.At, p.columnRef()}
	case "row":
		first := p.expr()
		p.expect(",")
		return &Row{c.At, append([]Expr{first}, list(p, p.expr)...)}
	case "match":
		return p.fullTextMatch(c.At)
	case "extract":
		unit := textLiteral(p.at(), p.timeUnit())
		p.expect("FROM")
		c.Args = []Expr{unit, p.expr()}
	case "timestampadd", "timestampdiff":
		p.argumentsAfter(c, textLiteral(p.at(), p.timeUnit()))
	case "get_format":
		p.argumentsAfter(c, textLiteral(p.at(), strings.ToLower(p.expect("DATE", "TIME", "DATETIME", "TIMESTAMP"))))
	case "date_add", "date_sub", "adddate", "subdate":
		p.dateShift(c)
	case "position":
		sought := p.term()
		p.expect("IN")
		c.Name, c.Args = "locate", []Expr{sought, p.expr()}
	case "substring", "substr", "mid":
		p.substring(c)
	case "trim":
		p.trim(c)
	default:
		return p.plainArguments(c)
	}
	return c
}

func (p *parser) plainArguments(c *Call) Expr {
	if p.sees(")") {
		return c
	}
	c.Distinct = !p.accept("ALL") && p.accept("DISTINCT", "DISTINCTROW")
	if c.Name == "count" && !c.Distinct && p.accept("*") {
		c.Star = true
		return c
	}
	c.Args = list(p, p.expr)
	switch {
	case c.Name == "char" && p.accept("USING"):
		return p.recoded(c.At, c)
	case c.Name == "group_concat":
		c.OrderBy = p.orderBy()
		if p.accept("SEPARATOR") {
			c.Separator = p.primary()
		}
	}
	p.refuseAs("ORDER BY", "ORDER BY in a function other than GROUP_CONCAT")
	p.refuseAs("RETURNING", "RETURNING in a function")
	return c
}

func (p *parser) argumentsAfter(c *Call, first Expr) {
	c.Args = []Expr{first}
	for p.accept(",") {
		c.Args = append(c.Args, p.expr())
	}
}

func (p *parser) afterArguments(c *Call) {
	if p.kind() != wordToken {
		return
	}
	p.refuseFor("FILTER (", "FILTER", "CASE inside the aggregate")
	p.refuse("WITHIN GROUP", "IGNORE NULLS")
	if c.Name == "nth_value" {
		p.refuse("FROM LAST")
		p.accept("FROM FIRST")
	}
	p.accept("RESPECT NULLS")
	if p.accept("OVER") {
		c.Over = p.over()
	}
}

func (p *parser) cast(c *Call) Expr {
	x := p.expr()
	p.refuse("AT TIME ZONE")
	if c.Name == "cast" {
		p.expect("AS")
	} else if p.expect(",", "USING") == "USING" {
		return p.recoded(c.At, x)
	}
	target := p.castType()
	p.refuseAs("ARRAY", "a cast to an array")
	return &Cast{c.At, x, target}
}

// recoded reads the character set after USING.
func (p *parser) recoded(at At, x Expr) Expr {
	return &Cast{at, x, TypeName{At: p.at(), Name: "char", Charset: p.nameOrString()}}
}

// fullTextMatch reads from the columns of MATCH up to the last parenthesis of AGAINST.
func (p *parser) fullTextMatch(at At) Expr {
	match := &Match{At: at, Columns: list(p, p.columnRef)}
	p.expect(",", ")")
	p.expect("AGAINST")
	p.expect("(")
	match.Against = p.term()
	match.Boolean = p.which("IN BOOLEAN MODE", "IN NATURAL LANGUAGE MODE") == "IN BOOLEAN MODE"
	p.refuse("WITH QUERY EXPANSION")
	return match
}

func (p *parser) dateShift(c *Call) {
	date := p.expr()
	p.expect(",")
	by := mark{at: p.at(), unit: "day"}
	if p.sees("INTERVAL") || strings.HasPrefix(c.Name, "date_") {
		p.expect("INTERVAL")
		by.expr, by.unit = p.expr(), p.timeUnit()
	} else {
		by.expr = p.expr()
	}
	*c = *by.shift(c.At, c.Name, date)
}

func (p *parser) substring(c *Call) {
	text := p.expr()
	if !p.accept("FROM") {
		p.argumentsAfter(c, text)
		return
	}
	c.Name, c.Args = "substring", []Expr{text, p.expr()}
	if p.accept("FOR") {
		c.Args = append(c.Args, p.expr())
	}
}

func (p *parser) trim(c *Call) {
	side := p.which("LEADING", "TRAILING", "BOTH")
	switch side {
	case "LEADING":
		c.Name = "ltrim"
	case "TRAILING":
		c.Name = "rtrim"
	}
	if side != "" && p.accept("FROM") {
		c.Args = []Expr{p.expr()}
		return
	}
	c.Args = []Expr{p.expr()}
	if side != "" || p.sees("FROM") {
		p.expect("FROM")
		c.Args = []Expr{p.expr(), c.Args[0]}
	}
}
