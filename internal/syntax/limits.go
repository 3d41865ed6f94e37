package syntax

import "github.com/dbfind/dbfind/internal/dberr"

// The limits of one statement. Past any of them the error is dberr.TooLarge.
const (
	MaxStatementSize = 64 << 20 // bytes
	MaxTokens        = 8_000_000
	MaxParams        = 1_000_000
	// MaxNesting limits how many parentheses, calls and queries lie inside one another.
	MaxNesting = 1000
	// MaxDepth limits the depth of the tree, so that those who walk it may recurse. Each operator,
	// join and UNION of a chain is one level, but a chain of AND or of OR is one level in all.
	MaxDepth = 2000
)

func statementTooLong(start dberr.Position) error {
	return dberr.At(start, dberr.TooLarge,
		"the statement is longer than %d MB; split it, or look for a quote that is not closed", MaxStatementSize>>20)
}

// enter guards the parser's own recursion. Its caller must call leave.
func (p *parser) enter() {
	if p.nesting++; p.nesting > MaxNesting {
		fail(p.at(), dberr.TooLarge, "the statement nests more than %d levels deep; simplify it", MaxNesting)
	}
}

func (p *parser) leave() { p.nesting-- }

// needsDepthCheck reports whether what was just read is the top of a tree that could be too deep.
func (p *parser) needsDepthCheck() bool {
	const mostLevelsPerToken = 4
	return p.nesting == 0 && len(p.tokens) > MaxDepth/mostLevelsPerToken
}

// depth is the number of nodes above a node. Its methods fail if the tree below goes past MaxDepth.
type depth int

func (d depth) below(at At) depth {
	if d >= MaxDepth {
		fail(at, dberr.TooLarge, "more than %d operators, joins or queries build on one another; simplify the statement", MaxDepth)
	}
	return d + 1
}

func (d depth) exprs(exprs ...Expr) {
	for _, x := range exprs {
		if x == nil {
			continue
		}
		inner := d.below(At(x.Position()))
		inner.exprs(x.Operands()...)
		switch x := x.(type) {
		case *Subquery:
			inner.query(x.Query)
		case *Exists:
			inner.query(x.Query)
		case *Quantified:
			inner.query(x.Query)
		}
	}
}

func (d depth) query(body QueryBody) {
	switch q := body.(type) {
	case *Query:
		d = d.below(q.At)
		if q.With != nil {
			for _, table := range q.With.Tables {
				d.query(table.Query)
			}
		}
		d.query(q.Body)
		d.exprs(appendTerms(nil, q.OrderBy)...)
	case *SetOperation:
		d = d.below(q.At)
		d.query(q.Left)
		d.query(q.Right)
	case *Select:
		d = d.below(q.At)
		for _, item := range q.Items {
			d.exprs(item.X)
		}
		d.source(q.From)
		d.exprs(q.Where, q.Having)
		d.exprs(q.GroupBy...)
		for _, named := range q.Windows {
			d.exprs(named.Window.appendOperands(nil)...)
		}
	}
}

func (d depth) source(source Source) {
	switch s := source.(type) {
	case *Derived:
		d.below(s.At).query(s.Query)
	case *Join:
		d = d.below(s.At)
		d.source(s.Left)
		d.source(s.Right)
		d.exprs(s.On)
	}
}
