package exec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/recordset"
	"github.com/dbfind/dbfind/translate"
)

// combination is the calls on one index, or the records that all or any of some parts find.
// Their numbers meet in bitmaps before any record is read.
type combination struct {
	plan    *translate.Plan
	parts   []*combination
	isUnion bool

	rows, cost float64 // estimates
	settled    []bool
}

// combined is the state of a Scan that reads a combination. The Scan's own plan then has no calls.
type combined struct {
	*combination
	next func() uint64 // nil until the calls are made
	made int           // calls
}

func (s *Scan) adopt(c *combination) {
	first := c
	for first.plan == nil {
		first = first.parts[0]
	}
	s.plan = translate.Plan{Index: first.plan.Index, Settled: c.settled}
	if c.calls() > 0 {
		s.combined = &combined{combination: c}
	}
}

func (c *combination) hasWords() bool {
	return c.plan != nil && c.plan.Index.Keywords != nil || slices.ContainsFunc(c.parts, (*combination).hasWords)
}

// eachPlan visits the plans in the order in which their calls are made.
func (c *combination) eachPlan(visit func(*translate.Plan)) {
	if c.plan != nil {
		visit(c.plan)
	}
	for _, part := range c.parts {
		part.eachPlan(visit)
	}
}

func (c *combination) calls() (n int) {
	c.eachPlan(func(p *translate.Plan) { n += len(p.Calls) })
	return n
}

// gather makes the calls, and returns the records that they find among some, or among all if that is nil.
func (s *Scan) gather(c *combination, among *recordset.Set) *recordset.Set {
	var found recordset.Builder
	switch {
	case c.isUnion:
		for _, part := range c.parts {
			found.AddAll(s.gather(part, among))
		}
		return found.Set()
	case c.plan == nil:
		for _, part := range c.parts {
			among = s.gather(part, among)
		}
		return among
	}
	for i := 0; i < len(c.plan.Calls) && s.run.Tick(); i++ {
		call := &c.plan.Calls[i]
		switch s.traceCombined(c.plan, call); {
		case c.plan.Index.Keywords != nil:
			return s.gatherWords(c.plan, among)
		case call.Calculated:
			if number := s.calculated(call); number != 0 {
				found.Add(number)
			}
		case s.find(c.plan, call):
			s.working.Start(s.run.Context, false)
			for entry := s.working.Next(); entry != nil && s.run.Tick(); entry = s.working.Next() {
				found.Add(recordnumber.Of(entry))
			}
			s.run.ok(s.working.Stop())
		}
	}
	return found.Set().Among(among)
}

func (s *Scan) findWords(words *core.KeywordSet, p *translate.Plan) bool {
	return s.run.ok(s.Native.place(s.run.Tx.FindWords(words, s.Set, p.Index, p.Calls[0].Mode, p.Calls[0].Argument)))
}

func (s *Scan) gatherWords(p *translate.Plan, among *recordset.Set) *recordset.Set {
	var words core.KeywordSet
	if !s.findWords(&words, p) {
		return recordset.Empty()
	}
	found, err := words.Records(s.run.Context, among)
	s.run.ok(err)
	s.trace.calculated += words.Visited()
	return found
}

// readCombined fetches the next records of the combination, and reports whether there are any.
func (s *Scan) readCombined() bool {
	c, a := s.combined, &s.ahead
	if c.next == nil {
		c.next = s.gather(c.combination, nil).Walk()
		s.startAhead()
	}
	if s.run.Tracing {
		a.size = 1
	}
	for a.numbers, a.taken = a.numbers[:0], 0; len(a.numbers) < a.size; {
		number := c.next()
		if number == 0 {
			break
		}
		a.numbers = append(a.numbers, number)
	}
	return s.fetchAhead()
}

func (s *Scan) countCombined() (n int64) {
	p := s.combined.plan
	if p == nil {
		return s.gather(s.combined.combination, nil).Len()
	}
	var words core.KeywordSet
	if s.traceCombined(p, &p.Calls[0]); s.findWords(&words, p) {
		var err error
		n, err = words.Count(s.run.Context)
		s.run.ok(err)
	}
	s.trace.calculated += words.Visited()
	return n
}

func (s *Scan) traceCombined(p *translate.Plan, call *translate.Call) {
	if s.run.Tracing {
		s.flush(s.reportOf(s.describeCombined(p, call)))
	}
}

// reportCombined lists the calls without making them.
func (s *Scan) reportCombined() {
	s.combined.eachPlan(func(p *translate.Plan) {
		for i := range p.Calls {
			s.reportOf(s.describeCombined(p, &p.Calls[i]))
		}
	})
}

// describeCombined numbers the next call. The last says how they all combine, and what is read.
func (s *Scan) describeCombined(p *translate.Plan, call *translate.Call) Call {
	own := s.plan.Index
	s.plan.Index = p.Index
	c, all := s.describe(call), s.combined.calls()
	if s.plan.Index = own; all == 1 {
		return c
	}
	s.combined.made++
	note := fmt.Sprintf("[%d]", s.combined.made)
	if s.combined.made < all {
		c.Filter, c.Read = "", "bitmap"
	} else {
		note += "; reads " + s.combined.formula(new(0), true)
		if c.Read = "DBGET 5"; s.Count && c.Filter == "" {
			c.Read = "count"
		}
	}
	c.Note = strings.TrimSuffix(note+"; "+c.Note, "; ")
	return c
}

func (c *combination) formula(numbered *int, isWhole bool) string {
	var terms []string
	operator := " OR "
	for i := 0; c.plan != nil && i < len(c.plan.Calls); i++ {
		*numbered++
		terms = append(terms, fmt.Sprintf("[%d]", *numbered))
	}
	for _, part := range c.parts {
		if terms = append(terms, part.formula(numbered, false)); !c.isUnion {
			operator = " AND "
		}
	}
	if isWhole || len(terms) == 1 {
		return strings.Join(terms, operator)
	}
	return "(" + strings.Join(terms, operator) + ")"
}
