package syntax

import "github.com/xwb1989/sqlparser"

// xorOutline stands for XOR, which the library lacks. XOR binds between AND and
// OR, so among the terms of an OR it joins the two that stand beside this null.
const xorOutline = "or null or"

// expr reads an expression.
func (p *parser) expr() Expr {
	if after := p.keyAhead(); after == "," || after == ")" {
		if literal := p.literal(); literal != nil {
			return literal // by far the most of a long INSERT
		}
	}
	start := p.outline.height()
	p.outlineExpr()
	return p.reduce(start)
}

// term reads an expression that has no comparison or logical operator outside parentheses.
func (p *parser) term() Expr {
	start := p.outline.height()
	p.enter()
	p.outlineTerm()
	p.leave()
	return p.reduce(start)
}

// reduce cuts an expression off the outline and returns its tree.
func (p *parser) reduce(from height) (x Expr) {
	if len(p.outline.text)-from.text == len(operandPlaceholder+" ") && !p.needsDepthCheck() {
		_, marks := p.outline.cut(from)
		return marks[0].operand()
	}
	arrange(p, from, "select", func(c *converter, s *sqlparser.Select) {
		x = c.clause(s.SelectExprs[0].(*sqlparser.AliasedExpr).Expr)
	})
	return x
}

// fold makes one operand of all above a height, as parentheses would.
func (p *parser) fold(from height) { p.outline.hold(p.reduce(from)) }

func (p *parser) outlineExpr() {
	p.enter()
	defer p.leave()
	for {
		for nots := depth(0); p.sees("NOT"); p.next++ {
			nots = nots.below(p.at())
			p.outline.mark("not", mark{at: p.at()})
		}
		p.outlineComparisons()
		switch p.key() {
		case "AND", "&&":
			p.outline.write("and")
		case "OR", "||":
			p.outline.write("or")
		case "XOR":
			p.outline.write(xorOutline)
		default:
			return
		}
		p.next++
	}
}

// comparator returns "" for a symbol that is none.
func comparator(symbol string) Comparator {
	switch op := Comparator(symbol); op {
	case Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, NullSafeEqual:
		return op
	case "!=":
		return NotEqual
	default:
		return ""
	}
}

// outlineComparisons reads a = b IS NULL = c, which groups from the left. The
// library takes one test at a time, so each is folded before the next.
func (p *parser) outlineComparisons() {
	start := p.outline.height()
	tested := p.outlinePredicate()
	for tests := depth(0); ; tested = true {
		op := comparator(p.key())
		if op == "" && !p.sees("IS") {
			return
		}
		if tests = tests.below(p.at()); tested {
			p.fold(start)
		}
		p.next++
		switch {
		case op == "":
			p.outlineIs()
		case p.sees("ANY (", "SOME (", "ALL"):
			x := p.reduce(start)
			all := p.which("ANY", "SOME", "ALL") == "ALL"
			p.outline.hold(&Quantified{startOf(x), x, op, all, p.enclosedQuery()})
		default:
			p.outline.write(string(op))
			p.outlineFoldedPredicate()
		}
	}
}

func (p *parser) outlineIs() {
	p.outline.write("is")
	if p.accept("NOT") {
		p.outline.write("not")
	}
	p.refuseFor("DISTINCT FROM", "IS DISTINCT FROM", "<=>")
	truth := p.expect("NULL", "TRUE", "FALSE", "UNKNOWN")
	if truth == "UNKNOWN" {
		truth = "NULL"
	}
	p.outline.write(truth)
}

// outlinePredicate reads a term, and reports whether IN, BETWEEN, LIKE or REGEXP followed it.
func (p *parser) outlinePredicate() (tested bool) {
	p.outlineTerm()
	if p.kind() != wordToken {
		return false
	}
	p.refuse("SOUNDS LIKE", "MEMBER OF")
	var test string
	if p.accept("NOT") {
		p.outline.write("not")
		test = p.expect("IN", "BETWEEN", "LIKE", "REGEXP", "RLIKE")
	} else {
		test = p.which("IN", "BETWEEN", "LIKE", "REGEXP", "RLIKE")
	}
	switch test {
	case "IN":
		p.outline.mark("in ::list", mark{expr: p.inSet()})
	case "BETWEEN":
		p.outline.write("between")
		p.outlineTerm()
		p.outline.write(p.expect("AND"))
		p.enter()
		p.outlineFoldedPredicate()
		p.leave()
	case "LIKE":
		p.outline.write("like")
		p.outlineTerm()
		if p.accept("ESCAPE") {
			p.outline.write("escape")
			p.outlineTerm()
		}
	case "REGEXP", "RLIKE":
		p.outline.write("regexp")
		p.outlineTerm()
	}
	return test != ""
}

func (p *parser) outlineFoldedPredicate() {
	if start := p.outline.height(); p.outlinePredicate() {
		p.fold(start)
	}
}

func (p *parser) inSet() Expr {
	at := p.at()
	if p.seesEnclosedQuery() {
		return &Subquery{at, p.enclosedQuery()}
	}
	return &Row{at, enclosedList(p, p.expr)}
}

// outlineTerm reads operands with the operators of arithmetic and of bits.
func (p *parser) outlineTerm() {
	for operators := depth(0); ; p.next++ {
		switch key := p.key(); {
		case p.seesSignedNumber():
		case key == "+":
			continue
		case key == "-" || key == "~" || key == "!" || key == "BINARY":
			operators = operators.below(p.at())
			p.outline.mark(key, mark{at: p.at()})
			continue
		}
		if p.sees("INTERVAL") {
			p.outline.mark(operandPlaceholder, p.interval())
		} else {
			p.outline.hold(p.operand())
		}
		switch key := p.key(); key {
		case "+", "-", "*", "/", "%", "DIV", "MOD", "|", "&", "^", "<<", ">>":
			operators = operators.below(p.at())
			p.outline.write(key)
		default:
			return
		}
	}
}
