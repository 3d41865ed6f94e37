package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
)

// inserting is the binding of one INSERT.
type inserting struct {
	*planner
	statement *syntax.Insert
	table     *table
	given     []int             // the columns that the values are for
	defaults  map[int]expr.Eval // that have been needed
}

func (p *planner) insert(s *Statement, x *syntax.Insert) exec.Operator {
	set := p.set(x.Table)
	p.checkWritable(set, "INSERT", x.Table)
	n := &inserting{planner: p, statement: x, defaults: map[int]expr.Eval{}}
	n.table = p.tableOf(set, set.Table, &expr.Source{Layout: set.Layout}, p.host.Class())
	n.findGiven()
	insert := &exec.Insert{
		Target: p.target(n.table, x, x.Ignore), Input: &exec.OneRow{}, Replace: x.Replace, KeepsZero: p.host.HasMode("NO_AUTO_VALUE_ON_ZERO"),
		AutoIncrement: slices.IndexFunc(set.Layout.Columns, func(c codec.Column) bool { return c.Item.AutoIncrement }),
	}
	var selected *scope
	if x.Query != nil {
		q := p.query(nil, x.Query)
		if b, ok := q.(*block); ok && b.isPlain() && b.order == nil {
			selected = &scope{names: b.from.names}
		}
		insert.Rows, insert.Input = []exec.InsertRow{n.row(x.Query, q.result().nodes())}, q.build(p, false)
	}
	for _, row := range x.Rows {
		insert.Rows = append(insert.Rows, n.valuesRow(row))
	}
	if x.OnDuplicate != nil {
		n.onDuplicate(insert, selected)
	}
	insert.Returning = p.returning(s, &scope{names: n.table.names()}, x.Returning)
	s.change = insert
	return insert.Input
}

func (n *inserting) findGiven() {
	for _, ref := range n.statement.Columns {
		column := n.assignedColumn(n.table.names(), ref).node.Column
		if slices.Contains(n.given, column) {
			n.fail(ref, dberr.ColumnTwice, "Column %s specified twice", quote(ref.Name))
		}
		n.given = append(n.given, column)
	}
	for column := 0; len(n.statement.Columns) == 0 && column < len(n.table.columns); column++ {
		n.given = append(n.given, column)
	}
}

func (n *inserting) valuesRow(values []syntax.Expr) exec.InsertRow {
	if len(values) == 0 && len(n.statement.Columns) == 0 {
		return n.row(n.statement, make([]*expr.Node, len(n.given)))
	}
	var at positioned = n.statement
	nodes, s := make([]*expr.Node, len(values)), &scope{clause: "VALUES list"}
	for i, x := range values {
		if d, ok := x.(*syntax.Default); ok && d.Column != nil {
			nodes[i] = n.bind(&scope{names: n.table.names(), clause: s.clause}, x)
		} else if !ok {
			nodes[i] = n.bind(s, n.valueFor(i, x))
		}
		at = values[0]
	}
	return n.row(at, nodes)
}

// valueFor returns the value at a place in a row, which may be past the last column.
func (n *inserting) valueFor(place int, x syntax.Expr) syntax.Expr {
	if place >= len(n.given) {
		return x
	}
	return n.assignedLiteral(&n.table.relation.set.Layout.Columns[n.given[place]], x)
}

// row completes the given values, of which a nil one is DEFAULT.
func (n *inserting) row(at positioned, values []*expr.Node) exec.InsertRow {
	if len(values) != len(n.given) {
		n.fail(at, dberr.ValueCount, "Column count doesn't match value count: there are %d columns and %d values", len(n.given), len(values))
	}
	row := exec.InsertRow{Values: make([]expr.Eval, len(n.table.columns)), At: at.Position()}
	for i, v := range values {
		if column := n.given[i]; v != nil {
			row.Values[column] = v.For(n.table.columns[column].node.Type).Compile(n.env)
		}
	}
	for column, eval := range row.Values {
		if eval != nil {
			continue
		}
		if _, known := n.defaults[column]; !known {
			n.defaults[column] = nil
			if d := n.defaultOf(&n.table.relation.set.Layout.Columns[column], at); d != nil {
				n.defaults[column] = d.Compile(n.env)
			}
		}
		row.Values[column] = n.defaults[column]
	}
	return row
}

// onDuplicate binds the assignments, which see the row that is there, the refused one, and what a plain SELECT read.
func (n *inserting) onDuplicate(insert *exec.Insert, selected *scope) {
	insert.Refused = &expr.Source{Layout: insert.Set.Layout}
	s := &scope{names: n.table.names(), parent: selected, clause: "field list"}
	s.inserted = n.tableOf(insert.Set, n.statement.RowAlias, insert.Refused, n.host.Class())
	if n.statement.RowAlias != "" {
		s.tables = append(s.tables, s.inserted)
	}
	for i, a := range n.statement.OnDuplicate {
		column := n.assignedColumn(n.table.names(), a.Column).node.Column
		insert.OnDuplicate = append(insert.OnDuplicate, n.assignment(s, &insert.Target, column, a, i == 0))
	}
	n.addOnUpdate(&insert.Target, insert.OnDuplicate)
}
