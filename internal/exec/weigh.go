package exec

import (
	"cmp"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/translate"
)

// Costs are counted in keys that go into a bitmap.
const (
	costOfRecord = 10 // that is read and filtered; more when it is not cached
	costOfWords  = 64 // of a record, when MATCH is a filter
	costOfProbe  = 16 // for one record in a keyword index
	costOfSort   = 8  // for one row
	// A further index must save this many times its cost, since the columns may be less independent than it seems.
	margin = 1.5
)

// combine replaces the plan with calls on a keyword index or on several indexes, if that is cheaper.
func (s *Scan) combine(plans []translate.Plan) {
	base := &s.plan
	if base.Index != nil && (base.Unique || !slices.Contains(base.Settled, false)) {
		return
	}
	// With one way to go there is nothing to weigh.
	if base.Index == nil && s.translator.Eithers() == nil {
		if words := s.translator.KeywordPlans(s.facts); len(words) == 1 {
			s.adopt(&combination{plan: &words[0], settled: words[0].Settled})
			return
		}
	}
	tally, err := s.run.Tx.Tally(s.Set)
	if !s.run.ok(err) {
		return
	}
	total := max(1, float64(tally.Entries))
	read := total
	if base.Index != nil {
		if read = s.extent(base); read <= fewKeys && base.Narrows() {
			return
		}
	}
	c := s.weigh(s.translator, plans, total)
	switch {
	case c == nil || c.plan != nil && c.plan.Index.Keywords == nil:
		return
	case base.Index == nil:
		// A serial read is the faster way to most of a set.
		if !c.hasWords() && (c.rows >= total || c.rows > max(fewKeys, total/2)) {
			return
		}
	case s.costOfPlan(read, c) <= s.costOfCombination(c):
		return
	}
	s.adopt(c)
}

func (s *Scan) costOfPlan(read float64, rival *combination) float64 {
	cost := read * costOfRecord
	if rival.hasWords() {
		cost += read * costOfWords
	}
	if s.Top != nil && (len(s.Order) == 0 || s.plan.Ordered) {
		cost *= min(1, float64(s.Top())/max(1, rival.rows))
	}
	return cost
}

func (s *Scan) costOfCombination(c *combination) float64 {
	if s.plan.Ordered {
		return c.cost + c.rows*(costOfRecord+costOfSort)
	}
	return c.cost + c.rows*costOfRecord
}

// weigh starts from what finds the fewest records, and narrows that by all that pays. It returns nil if no index serves.
func (s *Scan) weigh(t *translate.Translator, plans []translate.Plan, total float64) *combination {
	options := s.options(t, plans, total)
	if options == nil {
		return nil
	}
	slices.SortStableFunc(options, func(a, b *combination) int { return cmp.Compare(a.rows, b.rows) })
	first := options[0]
	all := &combination{parts: options[:1:1], rows: first.rows, cost: first.cost, settled: slices.Clone(first.settled)}
	for _, option := range options[1:] {
		passing := min(1, option.rows/total)
		cost, saving := option.cost, all.rows*(1-passing)*costOfRecord
		if option.plan != nil && option.hasWords() {
			cost, saving = min(cost, all.rows*costOfProbe), saving+all.rows*costOfWords
		}
		if saving <= margin*cost || all.repeats(option) {
			continue
		}
		all.parts, all.rows, all.cost = append(all.parts, option), all.rows*passing, all.cost+cost
		for term, settled := range option.settled {
			all.settled[term] = all.settled[term] || settled
		}
	}
	if len(all.parts) == 1 {
		return first
	}
	return all
}

// repeats reports whether an option leads with a column that the parts have
// searched. Both then come from the same terms, and the one would hardly narrow the other.
func (c *combination) repeats(option *combination) (repeats bool) {
	option.eachPlan(func(own *translate.Plan) {
		c.eachPlan(func(used *translate.Plan) {
			leads := func(s index.Segment) bool { return s.Column == own.Index.Segments[0].Column }
			repeats = repeats || own.Index.Keywords == nil && used.Index.Keywords == nil && slices.ContainsFunc(used.Index.Segments, leads)
		})
	})
	return repeats
}

func (s *Scan) options(t *translate.Translator, plans []translate.Plan, total float64) (options []*combination) {
	for _, p := range slices.Concat(plans, t.KeywordPlans(s.facts)) {
		if !p.Narrows() {
			continue
		}
		// What was to be tested on the key goes back to the filter, so that each call is all that EXPLAIN shows of it.
		settled := slices.Clone(p.Settled)
		for _, like := range p.OnKey {
			settled[like.Term] = false
		}
		p.OnKey = nil
		extent := s.extentOfAny(&p)
		options = append(options, &combination{plan: &p, rows: min(extent, total), cost: extent + costOfProbe*float64(len(p.Calls)), settled: settled})
	}
	for _, either := range t.Eithers() {
		if option := s.union(either, t.Terms(), total); option != nil {
			options = append(options, option)
		}
	}
	return options
}

// union returns nil unless an index serves every branch.
func (s *Scan) union(either translate.Either, terms int, total float64) *combination {
	union, settled := &combination{isUnion: true}, true
	for _, branch := range either.Branches {
		part := s.weigh(branch, branch.Plans(s.facts), total)
		if part == nil {
			return nil
		}
		union.parts, union.rows, union.cost = append(union.parts, part), min(total, union.rows+part.rows), union.cost+part.cost
		settled = settled && !slices.Contains(part.settled, false)
	}
	if some := slices.DeleteFunc(slices.Clone(union.parts), func(part *combination) bool { return part.calls() == 0 }); len(some) > 0 {
		union.parts = some
	}
	union.settled = make([]bool, terms)
	union.settled[either.Term] = settled
	return union
}

func (s *Scan) extentOfAny(p *translate.Plan) float64 {
	if p.Index.Keywords == nil || len(p.Calls) == 0 {
		return s.extent(p)
	}
	var words core.KeywordSet
	if !s.findWords(&words, p) {
		return 0
	}
	n, err := words.Extent(s.run.Context)
	s.run.ok(err)
	return float64(n)
}
