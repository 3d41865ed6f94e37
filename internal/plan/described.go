package plan

import (
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// described returns a table of information_schema, or of SHOW.
func (p *planner) described(t *infoschema.Table) query {
	q, run, host := &opaqueQuery{}, p.run, p.host
	for _, c := range t.Columns {
		q.add(c.Name, expr.TypeOf(c.Type), nil)
	}
	p.readsTx = true
	viewColumns := func(view *schema.View) (items []schema.Item, err error) {
		defer catch(&err)
		inner := newPlanner(&exec.Inputs{Context: run.Context, Tx: run.Tx}, host)
		return inner.itemsOf(inner.view(view, syntax.At{})), nil
	}
	q.operator = func() exec.Operator {
		return &exec.Computed{Run: run, Out: q.out, Rows: func() ([][]value.Value, error) {
			return t.Rows(infoschema.State{Tx: run.Tx, Class: host.Class(), ViewColumns: viewColumns, Variables: host.Variables, Server: host.Server()})
		}}
	}
	return q
}

func (p *planner) show(show *syntax.Show) query {
	if show.Table.Database == "" {
		show = new(*show)
		show.Table.Database = p.host.Database()
	}
	t, err := infoschema.Show(show, p.catalog)
	p.check(show, err)
	b := p.selectAll(p.described(t))
	s := &scope{names: b.from.names, clause: "where clause"}
	if show.Like != nil {
		name := &syntax.ColumnRef{At: show.At, Name: t.Columns[t.LikeColumn].Name}
		p.where(s, &syntax.Like{At: show.At, X: name, Pattern: show.Like}, &b.from.joinGroup)
	}
	p.where(s, show.Where, &b.from.joinGroup)
	return b
}
