package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/syntax"
)

// changedRows binds the clauses by which UPDATE and DELETE pick their rows.
func (p *planner) changedRows(with *syntax.With, source syntax.Source, where syntax.Expr, order []syntax.OrderTerm, limit syntax.Expr) *block {
	around := p.with(nil, with)
	b := &block{from: p.from(around, source, false)}
	b.scope = &scope{names: b.from.names, parent: around, clause: "field list"}
	p.where(b.scope.in("where clause"), where, &b.from.joinGroup)
	p.orderBy(b, order)
	if b.limit = p.count(limit, "LIMIT"); len(b.from.tables) > 1 && limit != nil {
		p.refuse(limit, "LIMIT on a change of joined tables", "pick the rows with a subquery")
	}
	return b
}

func (p *planner) buildChangedRows(b *block) exec.Operator {
	op, leader := p.buildJoin(&b.from.joinGroup, wishes{order: b.order, top: b.limit})
	if b.order != nil {
		op = &exec.Sort{Run: p.run, Input: op, Key: p.orderKey(b.order), Carry: b.from.sources(), Top: orAll(b.limit), Leader: leader}
	}
	return b.limited(op)
}

func (p *planner) update(s *Statement, x *syntax.Update) exec.Operator {
	b := p.changedRows(x.With, x.From, x.Where, x.OrderBy, x.Limit)
	update := &exec.Update{Input: p.buildChangedRows(b), Joined: len(b.from.tables) > 1}
	var tables []*table
	for _, a := range x.Set {
		c := p.assignedColumn(b.from.names, a.Column)
		if !slices.Contains(tables, c.table) {
			tables, update.Targets = append(tables, c.table), append(update.Targets, &exec.UpdateTarget{Target: p.target(c.table, a.Column, x.Ignore)})
		}
		t := update.Targets[slices.Index(tables, c.table)]
		t.Assignments = append(t.Assignments, p.assignment(b.scope, &t.Target, c.node.Column, a, t.Assignments == nil))
	}
	for _, t := range update.Targets {
		p.addOnUpdate(&t.Target, t.Assignments)
	}
	p.checkReturning(x, x.Returning, len(tables))
	update.Targets[0].Returning, s.change = p.returning(s, b.scope, x.Returning), update
	return update.Input
}

func (p *planner) delete(s *Statement, x *syntax.Delete) exec.Operator {
	b := p.changedRows(x.With, x.From, x.Where, x.OrderBy, x.Limit)
	deletion, targets := &exec.Delete{Input: p.buildChangedRows(b)}, x.Targets
	if targets == nil {
		if len(b.from.tables) > 1 {
			p.fail(x, dberr.Syntax, "DELETE of a join names its targets: DELETE t FROM t JOIN …")
		}
		targets = []syntax.TableName{{At: x.At, Name: b.from.tables[0].name}}
	}
	for _, name := range targets {
		p.checkDatabase(name, name.Database)
		t := b.from.table(name.Name)
		if t == nil {
			p.fail(name, dberr.NoTableToDrop, "Unknown table %s in DELETE; name one of the FROM clause", quote(name.Name))
		}
		target := p.target(t, name, false)
		p.checkWritable(target.Set, "DELETE", name)
		deletion.Targets = append(deletion.Targets, &target)
	}
	p.checkReturning(x, x.Returning, len(targets))
	deletion.Targets[0].Returning, s.change = p.returning(s, b.scope, x.Returning), deletion
	return deletion.Input
}

func (p *planner) checkReturning(at positioned, items []syntax.SelectItem, targets int) {
	if items != nil && targets > 1 {
		p.refuse(at, "RETURNING from a change of several tables", "change one at a time")
	}
}
