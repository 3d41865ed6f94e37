package syntax

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

var textStart = dberr.Position{Line: 1, Column: 1}

// Parse reads all the statements of a script. Blanks and comments alone give none.
func Parse(text string) ([]Parsed, error) { return ParseAt(text, textStart) }

// ParseAt is Parse for a text that starts at the given place in its file.
func ParseAt(text string, start dberr.Position) (script []Parsed, err error) {
	defer catch(&err)
	var statements []Parsed
	for p := newParser(text, start); p.load(); {
		statement := p.statement()
		p.expectEnd()
		statements = append(statements, Parsed{Statement: statement, Text: p.text, Params: p.params})
	}
	return statements, nil
}

// ParseExpr reads a text that is one expression.
func ParseExpr(text string) (x Expr, err error) {
	defer catch(&err)
	return newParser(text, textStart).wholeExpr(), nil
}

func (p *parser) wholeExpr() Expr {
	p.load()
	x := p.expr()
	p.expectEnd()
	if !p.last {
		fail(p.at(), dberr.Syntax, `found ";" after the expression`)
	}
	return x
}

// ReplaceColumn returns the text of an expression with a column renamed, and without its table.
// Names are case-blind. Queries inside the expression are left as they are.
func ReplaceColumn(exprText, old, renamed string) (replaced string, err error) {
	defer catch(&err)
	p := newParser(exprText, textStart)
	references := map[At]bool{}
	findColumn(p.wholeExpr(), old, references)

	var b strings.Builder
	copied := 0
	for i, t := range p.tokens {
		if !references[t.at()] {
			continue
		}
		for p.keyAt(i+1) == "." {
			i += 2
		}
		b.WriteString(exprText[copied : p.lexer.base+int(t.start)])
		b.WriteString(QuoteName(renamed))
		copied = p.lexer.base + int(p.tokens[i].end)
	}
	return b.String() + exprText[copied:], nil
}

// findColumn notes where each reference to a column starts.
func findColumn(x Expr, name string, found map[At]bool) {
	operands := x.Operands()
	switch x := x.(type) {
	case *ColumnRef:
		if strings.EqualFold(x.Name, name) {
			found[x.At] = true
		}
	case *Default:
		if x.Column != nil {
			operands = []Expr{x.Column}
		}
	}
	for _, operand := range operands {
		findColumn(operand, name, found)
	}
}
