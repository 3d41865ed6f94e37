package plan

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
)

// determined is what has one value in all the rows that become one.
type determined struct {
	sources expr.Sources // the ones in question; any other is fixed
	whole   expr.Sources
	nodes   map[string]bool // by identity
}

// checkGrouping keeps a result from depending on which row stands for a group,
// or for a set of duplicates. ONLY_FULL_GROUP_BY in sql_mode asks for that.
func (p *planner) checkGrouping(b *block) {
	if b.groupBy == nil && b.isGrouped() {
		b.order = nil // there is one row
	}
	if !b.isGrouped() && (!b.distinct || b.order == nil) || !p.host.HasMode("ONLY_FULL_GROUP_BY") {
		return
	}
	if b.distinct {
		d := b.determinedBy(b.outputs)
		for _, term := range b.order {
			if free := d.firstFree(term.Node); free != nil {
				p.fail(b.at, dberr.OrderNotDistinct, "ORDER BY uses %s, which is not in the select list of a SELECT DISTINCT; select it too", quote(free.Name))
			}
		}
	}
	if b.isGrouped() {
		p.guardGroups(b)
	}
}

func (b *block) determinedBy(keys []*expr.Node) *determined {
	d := &determined{sources: b.from.sources(), nodes: map[string]bool{}}
	for _, key := range keys {
		d.nodes[key.Identity()], d.nodes[unrounded(key).Identity()] = true, true
	}
	for known := -1; known < len(d.nodes)+len(d.whole); {
		known = len(d.nodes) + len(d.whole)
		d.spread(&b.from.joinGroup)
	}
	return d
}

// spread follows equalities and unique keys. Those of an outer join tell only of its optional side.
func (d *determined) spread(g *joinGroup) {
	own := g.sources()
	for _, c := range g.conditions {
		for side := 0; side < 2 && isEquality(c); side++ {
			if x := c.Args[side]; x.Op == expr.Column && slices.Contains(own, x.Source) && d.firstFree(c.Args[1-side]) == nil {
				d.nodes[x.Identity()] = true
			}
		}
	}
	for _, r := range g.relations {
		if r.optional != nil {
			d.spread(r.optional)
		} else if d.hasKeyOf(r) {
			d.whole = d.whole.With(r.sources)
		}
	}
}

func (d *determined) hasKeyOf(r *relation) bool {
	has := func(column int) bool {
		return d.nodes[expr.NewColumn("", r.sources[0], column, expr.Type{}, nil).Identity()]
	}
	if b, ok := r.query.(*block); ok && b.isGrouped() {
		return !slices.ContainsFunc(b.groupBy, func(key *expr.Node) bool { return !has(slices.Index(b.outputs, key)) })
	}
	return slices.ContainsFunc(r.indexes, func(x *index.Index) bool {
		return x.Unique && !x.SkipEmpty && !slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return s.Nullable || !has(s.Column) })
	})
}

// firstFree returns a column in n that is not determined, or nil.
func (d *determined) firstFree(n *expr.Node) *expr.Node {
	isOpen := func(s *expr.Source) bool { return slices.Contains(d.sources, s) && !slices.Contains(d.whole, s) }
	if !slices.ContainsFunc(n.Reads, isOpen) || n.Op == expr.Other && n.Name == anyValue || d.nodes[n.Identity()] {
		return nil
	}
	if n.Op == expr.Column {
		return n
	}
	for _, arg := range n.Args {
		if free := d.firstFree(arg); free != nil {
			return free
		}
	}
	return nil
}
