package plan

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// member is a relation, with what the conditions of its join say of it.
type member struct {
	*relation
	after relationSet // that an outer join must come after

	local []*expr.Node // read nothing else
	fixed []int        // the columns that those set to one value
	links []link

	own    *ownEstimate
	chains map[chainKey]float64
}

// link is a condition that ties a relation to other rows.
type link struct {
	term
	inner, outer *expr.Node // the sides of an equality that can be hashed, or nil
	domain       value.Domain
	column       int  // that an equality can search, or -1
	searchable   bool // some index serves it, if not by an equality
}

func (m *member) note(p *planner, t term) {
	column := m.equalColumn(t.Node)
	if readsOnly(t.Node, m.sources) {
		if m.local = append(m.local, t.Node); column >= 0 {
			m.fixed = append(m.fixed, column)
		}
		return
	}
	l := link{term: t, column: column, searchable: p.callOn(m.relation, t.Node) != nil || m.hasWordsOf(t.Node)}
	for side := 0; side < 2 && isEquality(t.Node); side++ {
		inner, outer := t.Args[side], t.Args[1-side]
		if domain, shared := expr.SharedDomain(inner, outer); shared && readsOnly(inner, m.sources) && !readsAny(outer, m.sources) {
			l.inner, l.outer, l.domain = inner, outer, domain
		}
	}
	if m.set != nil && !l.searchable {
		l.searchable = slices.ContainsFunc(exec.Searchable(m.sources[0], t.Node), func(c int) bool { return m.leads(c, true) })
	}
	m.links = append(m.links, l)
}

// equalColumn returns the column of a set that a condition searches for one value, or -1.
func (r *relation) equalColumn(c *expr.Node) int {
	if r.set != nil && isEquality(c) {
		if columns := exec.Searchable(r.sources[0], c); columns != nil {
			return columns[0]
		}
	}
	return -1
}

// leads reports whether an index starts with a column, and if need be takes ranges.
func (r *relation) leads(column int, ranges bool) bool {
	return slices.ContainsFunc(r.indexes, func(x *index.Index) bool {
		return x.Segments[0].Column == column && (!ranges || x.Kind == index.IndexItem || x.BTree)
	})
}

// usable returns the links whose other rows are there once some relations have been placed.
func (j *joining) usable(i int, placed relationSet) (links []*link) {
	for k := range j.members[i].links {
		if l := &j.members[i].links[k]; (placed | only(i)).covers(l.needs) {
			links = append(links, l)
		}
	}
	return links
}
