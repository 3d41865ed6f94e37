package exec

import (
	"math"

	"github.com/dbfind/dbfind/translate"
)

// A plan that visits so few keys is not worth comparing with others.
const fewKeys = 32

// choose sets the plan for the operands in the facts.
func (s *Scan) choose() {
	s.plan, s.combined = translate.Plan{}, nil
	switch {
	case s.run.Err != nil:
	case s.Native != nil:
		if s.plan = s.Native.plan(); s.plan.Index.Keywords != nil {
			s.adopt(&combination{plan: new(s.plan)})
		}
	case s.translator != nil && !s.translator.Point(&s.facts, &s.plan, &s.onlyCall):
		plans, isSmall := s.translator.Plans(s.facts), false
		if len(plans) > 0 {
			var best int
			best, isSmall = s.cheapest(plans)
			s.plan = plans[best]
		}
		if len(plans) > 1 && !isSmall || s.translator.Combines() {
			s.combine(plans)
		}
	}
}

// cheapest weighs the plans by the keys that they would visit, which the indexes know from their counts.
func (s *Scan) cheapest(plans []translate.Plan) (best int, isSmall bool) {
	if len(plans) == 1 || plans[0].Unique {
		return 0, plans[0].Unique
	}
	extents, fewest := make([]float64, len(plans)), math.Inf(1)
	for i := range plans {
		if extents[i] = s.extent(&plans[i]); extents[i] <= fewKeys {
			return i, true
		}
		fewest = min(fewest, extents[i])
	}
	lowest := math.Inf(1)
	for i := range plans {
		if cost := s.cost(&plans[i], extents[i], fewest); cost < lowest {
			best, lowest = i, cost
		}
	}
	return best, false
}

// cost counts in keys visited. At most matches rows pass all conditions.
func (s *Scan) cost(p *translate.Plan, extent, matches float64) float64 {
	const perSortedRow, perCall = 2, 8
	cost := extent
	switch {
	case len(s.Order) > 0 && !p.Ordered:
		cost += perSortedRow * matches
	case s.Top != nil:
		cost *= min(1, float64(s.Top())/matches)
	}
	return cost + perCall*float64(len(p.Calls))
}

// extent returns how many keys a plan would visit at most. Of many calls it asks a sample.
func (s *Scan) extent(p *translate.Plan) float64 {
	const sample = 16
	var total, asked int64
	for i := 0; i < len(p.Calls); i += 1 + len(p.Calls)/sample {
		if asked++; p.Calls[i].Calculated {
			total++
		} else if s.find(p, &p.Calls[i]) {
			n, err := s.working.Extent()
			s.run.ok(err)
			total += n
		}
	}
	return float64(total) * float64(len(p.Calls)) / float64(max(1, asked))
}

// Estimate returns how many records the scan would read, and which conditions
// would then be left to its filter. They must all be constant.
func (s *Scan) Estimate() (records float64, settled []bool) {
	if s.Open(); s.combined != nil && s.combined.plan != nil {
		return s.extentOfAny(s.combined.plan), s.plan.Settled
	}
	if s.combined != nil {
		return s.combined.rows, s.plan.Settled
	}
	if s.plan.Index != nil {
		return s.extent(&s.plan), s.plan.Settled
	}
	tally, err := s.run.Tx.Tally(s.Set)
	s.run.ok(err)
	return float64(tally.Entries), nil
}
