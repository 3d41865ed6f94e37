package plan

import (
	"math"
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
)

// Costs are counted in records read.
const (
	costOfFind  = 8
	costOfProbe = 1
	costOfStore = 12 // above that of a find, so that a join goes along an index if there is one
	// A chain longer than this loses to a hash table that knows a further equality.
	longChain = 64

	equalityPasses = 0.1
	otherPasses    = 0.4
)

// method is how a step of a join finds the rows for an outer row.
type method int

const (
	byLoop method = iota
	byHash
	byFind
)

// step is the estimate for one relation in a join. Rows and cost are for each outer row.
type step struct {
	method           method
	rows, cost, once float64
}

// ownEstimate is that of a relation under its local conditions.
type ownEstimate struct{ size, read, rows float64 }

func (j *joining) estimateStep(i int, placed relationSet) step {
	m, links := j.members[i], j.usable(i, placed)
	if m.optional != nil {
		return step{rows: 1, cost: costOfFind}
	}
	if links == nil && len(j.members) == 1 {
		return step{}
	}
	own := j.ownOf(m)
	hashed, passing, searchable := own.rows, own.rows, false
	var equalities int
	for _, l := range links {
		if l.inner != nil && !m.varies {
			// The smaller side is taken for the one whose values are distinct.
			equalities, hashed = equalities+1, min(hashed, own.rows/max(1, min(own.size, j.sizeOf(l.needs&^only(i)))))
		}
		passing, searchable = passing*otherPasses, searchable || l.searchable
	}
	switch chain, used := j.shortestChain(m, links); {
	case used > 0 && (chain <= longChain || used >= equalities):
		return step{byFind, chain * own.rows / max(1, own.size), costOfFind + chain, 0}
	case equalities > 0:
		return step{byHash, hashed, costOfProbe + hashed, own.read + costOfStore*own.rows}
	case searchable:
		return step{byFind, passing, costOfFind + own.size*otherPasses, 0}
	case placed == 0:
		return step{byLoop, passing, own.read, 0}
	default:
		return step{byLoop, passing, own.rows, own.read}
	}
}

// sizeOf returns the size of the largest relation in a set, and infinity for none.
func (j *joining) sizeOf(relations relationSet) (size float64) {
	if relations == 0 {
		return math.Inf(1)
	}
	for i, m := range j.members {
		if relations.has(i) {
			size = max(size, j.ownOf(m).size)
		}
	}
	return size
}

func (p *planner) sizeOf(set *core.Set) float64 {
	if _, known := p.sizes[set]; !known {
		tally, err := p.run.Tx.Tally(set)
		p.check(syntax.At{}, err)
		p.sizes[set] = float64(tally.Entries)
	}
	return p.sizes[set]
}

func (r *relation) size(p *planner) float64 {
	switch {
	case r.set != nil:
		return p.sizeOf(r.set)
	case r.query != nil:
		return r.query.estimate(p)
	default:
		return r.optional.largest(p)
	}
}

// largest guesses the rows of a group from its largest relation.
func (g *joinGroup) largest(p *planner) float64 {
	rows := 1.0
	for _, r := range g.relations {
		rows = max(rows, r.size(p))
	}
	for range g.conditions[min(len(g.conditions), max(0, len(g.relations)-1)):] {
		rows *= otherPasses
	}
	return max(1, rows)
}

// ownOf asks the indexes how many keys the local conditions would visit, and guesses at the rest.
func (j *joining) ownOf(m *member) *ownEstimate {
	if m.own != nil {
		return m.own
	}
	size := m.size(j.p)
	m.own = &ownEstimate{size, size, size}
	plain := slices.DeleteFunc(slices.Clone(m.local), func(c *expr.Node) bool { return c.HasQuery })
	var settled []bool
	if m.set != nil && len(plain) > 0 {
		m.own.read, settled = j.p.estimateScan(m.relation, m.indexes, plain)
	}
	m.own.rows = m.own.read * math.Pow(otherPasses, float64(len(m.local)-len(plain)))
	for i, c := range plain {
		switch {
		case settled != nil && settled[i]:
		case isEquality(c):
			m.own.rows *= equalityPasses
		default:
			m.own.rows *= otherPasses
		}
	}
	// The plan outlives this data and these parameters, so nothing is taken for empty.
	m.own.rows = max(m.own.rows, 0.5)
	return m.own
}

func (p *planner) estimateScan(r *relation, indexes []*index.Index, conditions []*expr.Node) (float64, []bool) {
	return exec.NewScan(p.run, exec.Request{Set: r.set, Source: r.sources[0], Indexes: indexes, Keywords: r.keywords, Conditions: conditions}).Estimate()
}

type chainKey struct {
	index    *index.Index
	segments int
}

// shortestChain returns how many entries the best index has for each outer row, and how many of the links it uses.
func (j *joining) shortestChain(m *member, links []*link) (shortest float64, used int) {
	for _, x := range m.indexes {
		segments, linked := 0, 0
		for _, s := range x.Segments {
			if slices.ContainsFunc(links, func(l *link) bool { return l.column == s.Column }) {
				linked++
			} else if !slices.Contains(m.fixed, s.Column) {
				break
			}
			segments++
		}
		if linked == 0 {
			continue
		}
		if chain := j.chainLength(m, chainKey{x, segments}); used == 0 || chain < shortest {
			shortest, used = chain, linked
		}
	}
	return shortest, used
}

// chainLength counts the chains of a few records. Since a long chain is the
// likelier to be met, their harmonic mean is the mean length of all.
func (j *joining) chainLength(m *member, key chainKey) float64 {
	const samples = 8
	if key.index.Unique && key.segments == len(key.index.Segments) {
		return 1
	}
	if length, known := m.chains[key]; known {
		return length
	}
	p := j.p
	tally, err := p.run.Tx.Tally(m.set)
	p.check(syntax.At{}, err)
	var met, inverses float64
	for i := range min(samples, tally.Entries) {
		_, record, err := p.run.Tx.Serial(m.set, tally.LastNumber/min(samples, tally.Entries)*i, false)
		if p.check(syntax.At{}, err); record == "" {
			break
		}
		if length, _ := p.estimateScan(m.relation, []*index.Index{key.index}, m.sameKey(p, key, record)); length > 0 {
			met, inverses = met+1, inverses+1/length
		}
	}
	if m.chains == nil {
		m.chains = map[chainKey]float64{}
	}
	if m.chains[key] = 1; met > 0 {
		m.chains[key] = met / inverses
	}
	return m.chains[key]
}

// sameKey returns the conditions that find a record's chain.
func (r *relation) sameKey(p *planner, key chainKey, record string) (conditions []*expr.Node) {
	for _, s := range key.index.Segments[:key.segments] {
		column := expr.NewColumn("", r.sources[0], s.Column, expr.TypeOf(r.set.Layout.Columns[s.Column].Type), nil)
		conditions = append(conditions, p.compare(syntax.At{}, column, syntax.Equal, expr.NewLiteral(r.set.Layout.Value(record, s.Column))))
	}
	return conditions
}
