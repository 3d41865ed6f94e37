package translate

import "slices"

// A longer OR is left to one index, or to the filter.
const maxBranches = 64

// Either is a term of the WHERE clause that is an OR, each branch of which some index may serve.
type Either struct {
	Term     int
	Branches []*Translator
}

// Eithers returns the terms that several indexes together may serve, where one could not.
func (t *Translator) Eithers() []Either { return t.eithers }

// Combines reports whether there may be more to weigh than the plans of ordered indexes.
func (t *Translator) Combines() bool { return t.matches != nil || t.eithers != nil }

// Terms returns how many terms the WHERE clause has.
func (t *Translator) Terms() int { return len(t.query.Where) }

// Narrows reports whether the calls of a plan leave entries out.
func (p *Plan) Narrows() bool { return p.narrows }

func eithersOf(q *Query) (all []Either) {
	for i, term := range q.Where {
		branches := flattened(term, false, false)
		if len(branches) < 2 || len(branches) > maxBranches || isOfOneColumn(q, term) {
			continue
		}
		either := Either{Term: i}
		for _, branch := range branches {
			own := Query{Layout: q.Layout, Indexes: q.Indexes, Keywords: q.Keywords, Where: flattened(branch, false, true)}
			either.Branches = append(either.Branches, New(own))
		}
		if !slices.ContainsFunc(either.Branches, (*Translator).IsFutile) {
			all = append(all, either)
		}
	}
	return all
}

// flattened returns the terms of which a condition, or its negation, needs all, or else any.
func flattened(c Condition, negated, needsAll bool) (terms []Condition) {
	c, inner := withoutNot(c)
	negated = negated != inner
	var parts []Condition
	if and, ok := c.(And); ok && needsAll != negated {
		parts = and
	} else if or, ok := c.(Or); ok && needsAll == negated && (needsAll || !isList(or)) {
		parts = or
	} else if negated {
		return []Condition{Not{c}}
	} else {
		return []Condition{c}
	}
	for _, part := range parts {
		terms = append(terms, flattened(part, negated, needsAll)...)
	}
	return terms
}

// isList reports whether an OR compares one column, as IN does, and so is best left whole.
func isList(or Or) bool {
	first, _ := or[0].(Compare)
	return !slices.ContainsFunc(or, func(c Condition) bool {
		own, ok := c.(Compare)
		return !ok || own.Column != first.Column
	})
}

func isOfOneColumn(q *Query, c Condition) bool {
	columns := 0
	for column := range q.Layout.Columns {
		if c.mentions(column) {
			columns++
		}
	}
	return columns <= 1 && !hasMatch(c)
}

func hasMatch(c Condition) bool {
	switch c, _ := withoutNot(c); c := c.(type) {
	case Match:
		return true
	case And:
		return slices.ContainsFunc(c, hasMatch)
	case Or:
		return slices.ContainsFunc(c, hasMatch)
	default:
		return false
	}
}
