package plan

import (
	"math/big"
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// target prepares the writing of a table's set.
func (p *planner) target(t *table, at positioned, ignore bool) exec.Target {
	if t.relation == nil {
		p.fail(at, dberr.NotWritable, "The target table %s is not updatable; change the tables that it shows", quote(t.name))
	}
	set, source := t.relation.set, t.relation.sources[0]
	target := exec.Target{Run: p.run, Set: set, Source: source, At: at.Position(), Ignore: ignore}
	for _, check := range set.Checks {
		condition := p.storedExpr("check "+quote(check.Name), check.Condition, p.tableOf(set, set.Table, source, core.Creator).names(), at)
		target.Checks = append(target.Checks, exec.Check{Name: check.Name, Violated: not(condition).Test(p.env)})
	}
	return target
}

func (p *planner) checkWritable(set *core.Set, verb string, at positioned) {
	if class := p.host.Class(); !class.MayWrite(set) {
		p.check(at, dberr.In(dberr.Image(dberr.NoWriteAccess, dberr.TableDenied,
			"%s command denied: user class %d may not add or delete entries of %s", verb, class, quote(set.Table)), set.Table, ""))
	}
}

// assignedColumn finds the column on the left of an assignment, or in the list of an INSERT.
func (p *planner) assignedColumn(among names, ref *syntax.ColumnRef) *column {
	p.checkDatabase(ref, ref.Database)
	c := p.one(among.candidates(ref), ref, "field list")
	if c == nil {
		p.unknownColumn(&scope{names: among, clause: "field list"}, ref)
	}
	return c
}

// assignment binds column = x, as the next of some assignments to a target.
func (p *planner) assignment(s *scope, target *exec.Target, column int, a syntax.Assignment, isFirst bool) exec.Assignment {
	set, class := target.Set, p.host.Class()
	c := &set.Layout.Columns[column]
	if !class.MayUpdateColumn(set, column) {
		p.check(a.Column, dberr.In(dberr.Image(dberr.NoWriteAccess, dberr.ColumnDenied,
			"UPDATE command denied: user class %d may not change column %s", class, quote(c.Name)), set.Table, c.Name))
	}
	var n *expr.Node
	if isBareDefault(a.X) {
		n = p.defaultValueOf(c, a.X)
	} else {
		n = p.bind(s, p.assignedLiteral(c, a.X)).For(expr.TypeOf(c.Type))
	}
	return exec.Assignment{Column: column, Eval: n.Compile(p.env), At: a.Column.Position(), SeesEarlier: !isFirst && slices.Contains(n.Reads, target.Source)}
}

// assignedLiteral reads a string that is written for a BIT column as its bytes, which is how dumps spell bits.
func (p *planner) assignedLiteral(c *codec.Column, x syntax.Expr) syntax.Expr {
	literal, ok := x.(*syntax.Literal)
	if !ok || !literal.Value.Kind().IsString() || sqltype.BaseName(c.Item.Declared) != "bit" {
		return x
	}
	bits := new(big.Int).SetBytes([]byte(literal.Value.String()))
	if !bits.IsUint64() {
		p.fail(x, dberr.TooLong, "Data too long for column %s, which holds at most 64 bits", quote(c.Name))
	}
	return &syntax.Literal{At: literal.At, Value: value.NewUint(bits.Uint64())}
}

// addOnUpdate gives the columns that are not assigned their ON UPDATE.
func (p *planner) addOnUpdate(target *exec.Target, assigned []exec.Assignment) {
	for i, c := range target.Set.Layout.Columns {
		if c.Item.OnUpdate != "" && !slices.ContainsFunc(assigned, func(a exec.Assignment) bool { return a.Column == i }) {
			n := p.storedExpr("ON UPDATE of "+quote(c.Name), c.Item.OnUpdate, names{}, syntax.At(target.At))
			target.OnUpdate = append(target.OnUpdate, exec.Assignment{Column: i, Eval: n.Compile(p.env), At: target.At})
		}
	}
}

// returning makes a statement keep a row for each that it writes. It returns what saves one.
func (p *planner) returning(s *Statement, rows *scope, items []syntax.SelectItem) func() {
	if items == nil {
		return nil
	}
	b := &block{}
	p.selectList(b, rows.in("RETURNING clause"), items)
	projection := exec.Projection{Evals: expr.CompileAll(p.env, b.outputs), Out: b.out}
	s.Columns, s.out, s.rows = p.columnsOf(b), b.out, &exec.Replay{Run: p.run, List: &s.returned, Out: b.out}
	var payload []byte
	return func() {
		projection.Compute()
		payload = expr.Sources{b.out}.Save(payload[:0])
		s.returned.Add(nil, payload)
	}
}
