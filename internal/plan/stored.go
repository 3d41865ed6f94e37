package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

const storedClause = "definition"

// storedExpr binds a default, ON UPDATE or CHECK, which may use some columns.
func (p *planner) storedExpr(what, text string, columns names, at positioned) *expr.Node {
	defer p.enter(what, at)()
	x, err := syntax.ParseExpr(text)
	p.check(at, err)
	n := p.bind(&scope{names: columns, clause: storedClause}, x)
	if n.HasQuery {
		p.refuse(at, "a subquery or DBFIND here", "use the row's own columns")
	}
	return n
}

// defaultOf returns what a column takes when it is given nothing, or nil for the zero of an IMAGE item.
func (p *planner) defaultOf(c *codec.Column, at positioned) *expr.Node {
	switch item := c.Item; {
	case item.Default != "":
		return p.storedExpr("the default of "+quote(c.Name), item.Default, names{}, at)
	case item.Nullable || item.AutoIncrement:
		return expr.NewLiteral(value.Value{})
	case item.Members != nil:
		return expr.NewLiteral(value.NewText(item.Members[0]))
	case item.Declared != "":
		p.check(at, dberr.In(dberr.New(dberr.NoDefault, "Field %s doesn't have a default value; give it a value", quote(c.Name)), "", c.Name))
	}
	return nil
}

func (p *planner) defaultValueOf(c *codec.Column, at positioned) *expr.Node {
	if n := p.defaultOf(c, at); n != nil {
		return n
	}
	return expr.NewLiteral(codec.Decode(c.Type, codec.Zero(c.Type)))
}

// defaultOfColumn binds DEFAULT(column).
func (p *planner) defaultOfColumn(s *scope, x *syntax.Default) *expr.Node {
	if x.Column == nil {
		p.fail(x, dberr.Syntax, "DEFAULT stands alone, as a value of INSERT or UPDATE; elsewhere write DEFAULT(column)")
	}
	n := p.resolve(s, x.Column)
	if n.Op != expr.Column || n.Source.Layout == nil {
		p.fail(x, dberr.NoDefault, "%s is computed, and has no default", quote(x.Column.Name))
	}
	return p.defaultValueOf(&n.Source.Layout.Columns[n.Column], x)
}

func isBareDefault(x syntax.Expr) bool {
	d, ok := x.(*syntax.Default)
	return ok && d.Column == nil
}

// Definitions compiles what the statements of package ddl hold.
type Definitions struct {
	Inputs exec.Inputs // its Tx is the writer
	Host   Host
	Params []syntax.ParamName
}

// Expression compiles a stored expression over the records of a set, or over none.
func (d *Definitions) Expression(set *schema.Set, text string) (compiled func(record string) (value.Value, error), err error) {
	defer catch(&err)
	p, source := newPlanner(&d.Inputs, d.Host), &expr.Source{}
	var columns names
	if set != nil {
		source.Layout = codec.NewLayout(set)
		columns = p.tableOf(&core.Set{Set: set, Layout: source.Layout}, set.Table, source, core.Creator).names()
	}
	eval := p.storedExpr(dberr.Quote(text), text, columns, syntax.At{}).Compile(p.env)
	return func(record string) (value.Value, error) {
		source.Record = record
		v := eval()
		return v, p.env.Err
	}, nil
}

// Columns returns the columns of a table that would hold a query's rows.
func (d *Definitions) Columns(q *syntax.Query) (items []schema.Item, err error) {
	defer catch(&err)
	p := newPlanner(&d.Inputs, d.Host)
	p.params = d.Params
	return p.itemsOf(p.query(nil, q)), nil
}

// Insert runs an INSERT in the writer's transaction.
func (d *Definitions) Insert(insert *syntax.Insert) (rows int64, err error) {
	in := d.Inputs
	in.Tx, in.Params = d.Inputs.Tx.Snapshot(), slices.Clone(in.Params)
	s, err := Compile(&in, d.Host, &syntax.Parsed{Statement: insert, Params: d.Params})
	if err == nil {
		s.Start(&in)
		rows, err = s.change.Apply(d.Inputs.Tx).Affected, s.End()
	}
	if closed := in.Tx.Close(); err == nil {
		err = closed
	}
	return rows, err
}
