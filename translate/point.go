package translate

import (
	"slices"
	"strconv"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/syntax"
)

// pointRule serves the commonest query, and the inner side of most joins: one
// equality on the first segment of an index, with no other index to weigh it
// against. All of its plan but the argument is known before it runs.
type pointRule struct {
	Compare
	plan Plan
}

func newPointRule(q *Query, candidates []*index.Index) *pointRule {
	for _, x := range candidates {
		isKey, t := x.Unique && len(x.Segments) == 1, translation{Query: q, index: x}
		concerns := func(term Condition) bool {
			return slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return And{term}.mentions(s.Column) })
		}
		at := slices.IndexFunc(q.Where, concerns)
		if !isKey && len(candidates) > 1 || at < 0 || slices.ContainsFunc(q.Where[at+1:], concerns) || x.SkipEmpty || !t.isFaithful(x.Segments[0]) {
			continue
		}
		if c, ok := q.Where[at].(Compare); ok && c.Op == syntax.Equal && c.Column == x.Segments[0].Column {
			rule := &pointRule{c, Plan{Index: x, Settled: make([]bool, len(q.Where)), narrows: true, Unique: isKey}}
			rule.plan.Settled[at] = true
			rule.plan.Ordered, rule.plan.Backward = t.serveOrder([]keyRange{{span: pointSpan(index.Part{Kind: index.Whole})}})
			return rule
		}
	}
	return nil
}

func pointSpan(p index.Part) span {
	return span{low: edge{Edge: index.Before(p)}, high: edge{Edge: index.After(p)}}
}

// Point is a short cut for Plans. If it reports true, it has made p the one plan
// to take, whose only call it has put in *call.
func (t *Translator) Point(facts *Facts, p *Plan, call *[1]Call) bool {
	rule := t.point
	if rule == nil {
		return false
	}
	x, step := rule.plan.Index, translation{Query: &t.query}
	column, operand := &t.query.Layout.Columns[rule.Column], facts.Operands[rule.Operand]
	bytes, isInteger := column.EncodeInteger(operand)
	part, ok := index.Part{Kind: index.Whole, Bytes: bytes}, isInteger
	if !ok {
		part, ok = atom{column: column.Type}.heldValue(operand)
	}
	switch {
	case !ok:
	case x.Kind == index.IndexItem:
		call[0] = Call{Mode: step.mode(1, 21)}
		if isInteger {
			call[0].Argument = strconv.FormatInt(operand.Int(), 10)
		} else {
			call[0].Argument, ok = spell(x, part)
		}
	default:
		call[0] = chainCall(x, part)
	}
	if ok {
		*p = rule.plan
		p.Calls = call[:]
	}
	return ok
}
