package plan

import (
	"slices"
	"strings"
	"sync"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/syntax"
)

// commonTable is a table of WITH. Like a view it is bound anew at each use, so that each gets its own conditions.
type commonTable struct {
	syntax.CommonTable
	around    *scope // in which its query stands
	recursive bool

	shared func() query // set once the query has turned out volatile: all uses must see the same rows
	round  *round       // set while its recursive part is being bound
}

// round is how the recursive part of a common table sees the table.
type round struct {
	shape    *rowShape // nil while that is being found
	previous *spill.List
	// mark is read by whatever uses the table, and so keeps that from being computed only once.
	mark *expr.Node
	uses int
}

func (p *planner) with(around *scope, with *syntax.With) *scope {
	if with == nil {
		return around
	}
	for i, t := range with.Tables {
		if slices.ContainsFunc(with.Tables[:i], func(other syntax.CommonTable) bool { return strings.EqualFold(other.Name.Text, t.Name.Text) }) {
			p.fail(t.Name, dberr.DuplicateAlias, "Not unique table/alias: %s; give one of them another name", quote(t.Name.Text))
		}
		around = &scope{parent: around, with: &commonTable{CommonTable: t, around: around, recursive: with.Recursive}}
	}
	return around
}

// commonTable returns nil if no WITH around a scope has the name.
func (p *planner) commonTable(user *scope, name *syntax.Table) query {
	home := user
	for home != nil && (home.with == nil || !strings.EqualFold(home.with.Name.Text, name.Name)) {
		home = home.parent
	}
	if home == nil || name.Database != "" {
		return nil
	}
	t := home.with
	switch {
	case t.round != nil:
		user.noteOuter(home, t.round.mark)
		return p.previousRound(t, name)
	case t.shared != nil:
		return t.shared()
	}
	volatiles, boundary := p.volatiles, &scope{parent: t.around}
	var q query
	if t.recursive {
		q = p.recursive(boundary, *t)
	} else {
		q = p.renamed(p.query(boundary, t.Query), t.Columns, t.Name)
	}
	for _, n := range boundary.outer {
		user.noteOuter(home, n)
	}
	if p.volatiles > volatiles && boundary.outer == nil {
		t.shared = p.share(q)
		return t.shared()
	}
	return q
}

// share returns what makes readers of a query's rows, which are computed once.
func (p *planner) share(q query) func() query {
	stored := sync.OnceValue(func() *exec.Stored {
		return &exec.Stored{Run: p.run, Input: q.build(p, false), Sources: expr.Sources{q.result().out}}
	})
	return func() query {
		reader := &opaqueQuery{rowShape: q.result().like()}
		reader.operator = func() exec.Operator { return &exec.Probe{Stored: stored(), Into: expr.Sources{reader.out}} }
		return reader
	}
}

func (p *planner) previousRound(t *commonTable, at positioned) query {
	if t.round.uses++; t.round.shape == nil {
		p.fail(at, dberr.BadRecursion, "the recursive table %s must be a UNION that starts with a SELECT which does not use it", quote(t.Name.Text))
	}
	q, previous := &opaqueQuery{rowShape: t.round.shape.like()}, t.round.previous
	q.operator = func() exec.Operator { return &exec.Replay{Run: p.run, List: previous, Out: q.out} }
	return q
}
