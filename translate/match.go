package translate

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/keyword"
)

// Match is "MATCH (columns) AGAINST (operand)", which is never NULL.
type Match struct {
	Columns []int
	Operand int
	Boolean bool
}

// An ordered index says nothing of words.
func (Match) mentions(int) bool { return false }

// matchRule is a term of the WHERE clause that keyword indexes may serve.
type matchRule struct {
	Match
	term    int
	negated bool
	indexes []wordIndex
}

type wordIndex struct {
	*index.Index
	rules   keyword.Rules
	isWider bool // it has the words of further columns
}

func matchRules(q *Query) (rules []matchRule) {
	for i, term := range q.Where {
		term, negated := withoutNot(term)
		match, ok := term.(Match)
		if !ok {
			continue
		}
		rule := matchRule{Match: match, term: i, negated: negated}
		for _, x := range q.Keywords {
			lacks := func(column int) bool {
				return !slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return s.Column == column })
			}
			if !slices.ContainsFunc(match.Columns, lacks) {
				isWider := slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return !slices.Contains(match.Columns, s.Column) })
				rule.indexes = append(rule.indexes, wordIndex{x, keyword.NewRules(x.Keywords.MinLength, x.Keywords.StopWords), isWider})
			}
		}
		if rule.indexes != nil {
			rules = append(rules, rule)
		}
	}
	return rules
}

func withoutNot(c Condition) (_ Condition, negated bool) {
	for not, ok := c.(Not); ok; not, ok = c.(Not) {
		c, negated = not.Condition, !negated
	}
	return c, negated
}

// KeywordPlans returns a call in mode 12 for each MATCH that an index can serve.
func (t *Translator) KeywordPlans(facts Facts) (plans []Plan) {
	for i := range t.matches {
		rule := &t.matches[i]
		if x, calls, exact := rule.calls(facts); x != nil {
			p := Plan{Index: x, Calls: calls, Settled: make([]bool, len(t.query.Where)), narrows: true}
			p.Settled[rule.term] = exact
			plans = append(plans, p)
		}
	}
	return plans
}

// calls prefers an index that leaves nothing to filter. It leaves a faulty text to the filter, which reports it.
func (r *matchRule) calls(facts Facts) (best *index.Index, calls []Call, exact bool) {
	var sought *keyword.Query
	if text := facts.Operands[r.Operand]; !text.IsNull() {
		against, err := keyword.ParseAgainst(text.String(), r.Boolean)
		if sought = against.Query; err != nil {
			return nil, nil, false
		}
	}
	switch {
	case sought == nil && r.negated:
		return nil, nil, false
	case sought == nil:
		return r.indexes[0].Index, nil, true
	case r.negated:
		sought = sought.Negated()
	}
	for _, x := range r.indexes {
		widened, same := x.rules.Widen(sought, x.isWider)
		if widened == nil || exact || best != nil && !same {
			continue
		}
		if argument, ok := x.Segments[0].Type.Charset.Encode(widened.String()); ok {
			best, calls, exact = x.Index, []Call{{Mode: index.KeywordMode, Argument: argument}}, same
		}
	}
	return best, calls, exact
}
