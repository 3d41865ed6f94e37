package syntax

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// operand reads a primary with the operators that bind tighter than any prefix.
func (p *parser) operand() Expr {
	x := p.primary()
	for {
		at := startOf(x)
		switch p.which("COLLATE", "->", "->>") {
		case "COLLATE":
			x = &Collate{at, x, p.nameOrString()}
		case "->":
			x = call(at, "json_extract", x, p.stringOrParam())
		case "->>":
			x = call(at, "json_unquote", call(at, "json_extract", x, p.stringOrParam()))
		default:
			return x
		}
	}
}

func (p *parser) primary() Expr {
	if literal := p.literal(); literal != nil {
		return literal
	}
	at := p.at()
	switch kind := p.kind(); {
	case kind == userToken && p.keyAhead() == ":=":
		name := strings.ToLower(variableName(p.take()))
		p.next++
		return &Assign{at, name, p.expr()}
	case kind == paramToken || kind == userToken:
		return p.param()
	case kind == systemToken:
		_, name := p.systemVariable()
		return &SystemVariable{at, name}
	case p.seesEnclosedQuery():
		return &Subquery{at, p.enclosedQuery()}
	case p.sees("("):
		items := enclosedList(p, p.expr)
		if len(items) == 1 {
			return items[0]
		}
		return &Row{at, items}
	case p.accept("CASE"):
		return p.caseExpr(at)
	case p.accept("EXISTS"):
		return &Exists{at, p.enclosedQuery()}
	case p.seesCall():
		return p.call()
	case !p.seesName():
		p.refuseAs("{", "an ODBC escape in braces")
		p.expected("an expression")
	}
	column := p.columnRef()
	if p.sees("(") {
		unsupported(at, "a stored function")
	}
	return column
}

func (p *parser) seesParam() bool { return p.kind() == paramToken || p.kind() == userToken }

func (p *parser) param() *Param {
	at, kind := p.at(), p.kind()
	name := ParamName(p.take())
	if name == "?" {
		name = ""
	} else if kind == userToken && !startsName(int(name[1])) {
		name = ParamName("@" + variableName(string(name)))
	}
	if index, seen := p.paramIndex[name]; seen {
		return &Param{at, index}
	}
	index := len(p.params)
	if index == MaxParams {
		fail(at, dberr.TooLarge, "the statement has more than %d parameters; split it into several", MaxParams)
	}
	p.params = append(p.params, name)
	if name != "" {
		if p.paramIndex == nil {
			p.paramIndex = map[ParamName]int{}
		}
		p.paramIndex[name] = index
	}
	return &Param{at, index}
}

func (p *parser) stringOrParam() Expr {
	if p.seesParam() {
		return p.param()
	}
	if p.kind() == wordToken && p.kindAhead() == stringToken {
		if introduced := p.literal(); introduced != nil {
			return introduced
		}
	}
	return textLiteral(p.at(), p.string())
}

func (p *parser) caseExpr(at At) Expr {
	x := &Case{At: at}
	if !p.sees("WHEN") {
		x.Operand = p.expr()
	}
	for word := p.expect("WHEN"); word != "END"; word = p.expect("WHEN", "ELSE", "END") {
		if word == "ELSE" {
			x.Else = p.expr()
			p.expect("END")
			break
		}
		test := p.expr()
		p.expect("THEN")
		x.Whens = append(x.Whens, When{test, p.expr()})
	}
	return x
}

var timeUnits = wordSet(`MICROSECOND SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR SECOND_MICROSECOND
	MINUTE_MICROSECOND MINUTE_SECOND HOUR_MICROSECOND HOUR_SECOND HOUR_MINUTE DAY_MICROSECOND DAY_SECOND
	DAY_MINUTE DAY_HOUR YEAR_MONTH`)

func (p *parser) timeUnit() string {
	unit := strings.TrimPrefix(p.key(), "SQL_TSI_")
	if !timeUnits[unit] {
		p.expected("a unit of time, such as DAY")
	}
	p.next++
	return strings.ToLower(unit)
}

// interval reads INTERVAL n unit, or a call of the function INTERVAL, which has no unit.
func (p *parser) interval() mark {
	at := p.at()
	p.expect("INTERVAL")
	quantity := p.expr()
	if row, ok := quantity.(*Row); ok {
		return mark{at: at, expr: call(at, "interval", row.Items...)}
	}
	return mark{at: at, expr: quantity, unit: p.timeUnit()}
}
