package exec

import (
	"slices"

	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/translate"
)

// A longer NOT IN list would be a call for each gap, and is cheaper as a filter.
const maxExcluded = 64

// phrasing puts the conditions on one source into the translator's terms.
type phrasing struct {
	source   *expr.Source
	operands []operand
}

// operand is a part of a condition that is known before the set is read.
type operand struct {
	*expr.Node
	column int // that it is compared with, or -1
}

var mirrored = map[syntax.Comparator]syntax.Comparator{
	syntax.Less: syntax.Greater, syntax.LessOrEqual: syntax.GreaterOrEqual,
	syntax.Greater: syntax.Less, syntax.GreaterOrEqual: syntax.LessOrEqual,
	syntax.Equal: syntax.Equal, syntax.NotEqual: syntax.NotEqual, syntax.NullSafeEqual: syntax.NullSafeEqual,
}

func (p *phrasing) isColumn(n *expr.Node) bool { return n.Op == expr.Column && n.Source == p.source }

func (p *phrasing) isKnown(n *expr.Node) bool {
	return !n.Volatile && !slices.Contains(n.Reads, p.source)
}

func (p *phrasing) add(n *expr.Node, column int) int {
	p.operands = append(p.operands, operand{n, column})
	return len(p.operands) - 1
}

// phrase returns nil for what only a filter can decide.
func (p *phrasing) phrase(n *expr.Node, negated bool) translate.Condition {
	if p.isKnown(n) {
		return translate.Known{Operand: p.add(expr.AsTruth(n), -1)}
	}
	if match := p.match(n); match != nil {
		return match
	}
	switch args := n.Args; n.Op {
	case expr.And:
		return translate.And(p.phraseAll(args, negated))
	case expr.Or:
		return translate.Or(p.phraseAll(args, negated))
	case expr.Not:
		return translate.Not{Condition: p.phrase(args[0], !negated)}
	case expr.Compare:
		return p.compare(args[0], syntax.Comparator(n.Name), args[1])
	case expr.Between:
		return translate.And{p.compare(args[0], syntax.GreaterOrEqual, args[1]), p.compare(args[0], syntax.LessOrEqual, args[2])}
	case expr.In:
		if negated && len(args) > maxExcluded {
			return nil
		}
		either := make(translate.Or, len(args)-1)
		for i, item := range args[1:] {
			either[i] = p.compare(args[0], syntax.Equal, item)
		}
		return either
	case expr.Like:
		if x := args[0]; p.isColumn(x) && x.Type.Kind.IsString() && p.isKnown(args[1]) && p.isKnown(args[2]) &&
			expr.CollationOf(x, args[1]).CaseBlind == x.Type.CaseBlind {
			return translate.Like{Column: x.Column, Pattern: p.add(args[1], x.Column), Escape: p.add(args[2], -1)}
		}
	case expr.IsNull:
		if p.isColumn(args[0]) {
			return translate.IsNull{Column: args[0].Column}
		}
	}
	return nil
}

func (p *phrasing) phraseAll(nodes []*expr.Node, negated bool) []translate.Condition {
	terms := make([]translate.Condition, len(nodes))
	for i, n := range nodes {
		terms[i] = p.phrase(n, negated)
	}
	return terms
}

func (p *phrasing) compare(a *expr.Node, op syntax.Comparator, b *expr.Node) translate.Condition {
	if !p.isColumn(a) {
		a, op, b = b, mirrored[op], a
	}
	if !p.isColumn(a) || !p.isKnown(b) || !CanSearch(a, b) {
		return nil
	}
	return translate.Compare{Column: a.Column, Op: op, Operand: p.add(b.For(a.Type), a.Column)}
}

// match also knows MATCH > 0, which some write for it.
func (p *phrasing) match(n *expr.Node) translate.Condition {
	if n.Op == expr.Compare && syntax.Comparator(n.Name) == syntax.Greater && n.Args[1].Op == expr.Literal && n.Args[1].String() == "0" {
		n = n.Args[0]
	}
	columns, text, boolean := n.Match()
	if text == nil || !p.isKnown(text) || slices.ContainsFunc(columns, func(c *expr.Node) bool { return !p.isColumn(c) }) {
		return nil
	}
	match := translate.Match{Operand: p.add(text, columns[0].Column), Boolean: boolean}
	for _, c := range columns {
		match.Columns = append(match.Columns, c.Column)
	}
	return match
}

// CanSearch reports whether a column compares with x just as it does with its own values, and so in the order of its keys.
func CanSearch(column, x *expr.Node) bool {
	if column.Type.Kind.IsString() && expr.CollationOf(column, x) != column.Type.Collation {
		return false
	}
	domain, shared := expr.SharedDomain(column, x)
	return x.IsConstant() || shared && (domain.Kind != value.Float || column.Type.Kind == value.Float)
}

// Searchable returns the columns of a source that a condition compares with something known.
func Searchable(source *expr.Source, condition *expr.Node) (columns []int) {
	p := phrasing{source: source}
	p.phrase(condition, false)
	for _, o := range p.operands {
		if o.column >= 0 {
			columns = append(columns, o.column)
		}
	}
	return columns
}
