package plan

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/ddl"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

func (p *planner) bindAll(s *scope, list []syntax.Expr) (nodes []*expr.Node) {
	for _, x := range list {
		nodes = append(nodes, p.bind(s, x))
	}
	return nodes
}

// bind resolves the names in an expression that has one value.
func (p *planner) bind(s *scope, x syntax.Expr) *expr.Node { return s.rollup.read(p.bindForm(s, x)) }

func (p *planner) bindForm(s *scope, x syntax.Expr) *expr.Node {
	switch at := p.place(x); x := x.(type) {
	case *syntax.Literal:
		return expr.New(expr.Node{Op: expr.Literal, Type: function.TypeOf(x.Value), At: at, Digits: x.Digits})
	case *syntax.Param:
		return p.param(x)
	case *syntax.ColumnRef:
		return p.resolve(s, x)
	case *syntax.SystemVariable:
		return p.systemVariable(x)
	case *syntax.Assign:
		return p.assign(x, p.bind(s, x.X))
	case *syntax.Negate:
		return expr.NewNegation(at, p.bind(s, x.X))
	case *syntax.Arithmetic:
		return arithmetic(x.Op, at, p.operand(s, x.Left), p.operand(s, x.Right))
	case *syntax.Call:
		return p.call(s, x)
	case *syntax.Case:
		return p.caseOf(s, x)
	case *syntax.Cast:
		return p.cast(x, p.bind(s, x.X))
	case *syntax.Collate:
		return p.collated(x, x.Collation, p.bind(s, x.X))
	case *syntax.Row, *syntax.Subquery:
		return p.rowOf(s, x, 1)[0]
	case *syntax.Default:
		return p.defaultOfColumn(s, x)
	case *syntax.Inserted:
		return p.inserted(s, x)
	default:
		return p.condition(s, x)
	}
}

func (p *planner) param(x *syntax.Param) *expr.Node {
	if p.inside != nil {
		p.fail(x, dberr.BadArgument, "a stored definition cannot have a parameter or user variable; write the value")
	}
	name := string(p.params[x.Index])
	n := expr.Node{Name: name, At: x.Position(), Volatile: p.assigned[strings.ToLower(name)], Build: func(env *expr.Env, _ *expr.Node) expr.Eval {
		return func() value.Value { return env.Params[x.Index] }
	}}
	if name == "" {
		n.Name = "?"
	}
	return expr.New(n)
}

func (p *planner) systemVariable(x *syntax.SystemVariable) *expr.Node {
	host := p.host
	v, ok := host.Variable(x.Name)
	if !ok {
		p.fail(x, dberr.UnknownVariable, "Unknown system variable %s; SHOW VARIABLES lists them", quote(x.Name))
	}
	t := expr.Type{Domain: value.Domain{Kind: v.Kind()}}
	return expr.New(expr.Node{Name: "@@" + x.Name, Type: t, Build: func(*expr.Env, *expr.Node) expr.Eval {
		return func() value.Value {
			v, _ := host.Variable(x.Name)
			return v
		}
	}})
}

// assign sets a user variable, for the rest of the statement too.
func (p *planner) assign(x *syntax.Assign, v *expr.Node) *expr.Node {
	if p.inside != nil {
		p.fail(x, dberr.BadArgument, "a stored definition cannot set a user variable")
	}
	p.assigned["@"+x.Name] = true
	p.volatiles++
	host, params := p.host, p.params
	return expr.New(expr.Node{Name: "@" + x.Name + " := ", Args: []*expr.Node{v}, Type: function.Common(v.Type), At: x.Position(), Volatile: true,
		Build: func(env *expr.Env, n *expr.Node) expr.Eval {
			eval := n.Args[0].Compile(env)
			return func() value.Value {
				v := eval()
				host.Assign(x.Name, v)
				for i, name := range params {
					if strings.EqualFold(string(name), "@"+x.Name) {
						env.Params[i] = v
					}
				}
				return v
			}
		}})
}

func (p *planner) caseOf(s *scope, x *syntax.Case) *expr.Node {
	var operand *expr.Node
	if x.Operand != nil {
		operand = asCompared(p.bind(s, x.Operand))
	}
	var branches []*expr.Node
	for _, when := range x.Whens {
		branches = append(branches, p.bind(s, when.Test), p.bind(s, when.Then))
	}
	otherwise := expr.NewLiteral(value.Value{})
	if x.Else != nil {
		otherwise = p.bind(s, x.Else)
	}
	return expr.NewCase(p.place(x), operand, append(branches, otherwise)...)
}

func (p *planner) cast(x *syntax.Cast, operand *expr.Node) *expr.Node {
	t := x.Type
	if t.Charset == "binary" {
		t.Name = "binary"
	}
	f, err := function.Cast(t.Name, t.Sizes)
	p.check(t, err)
	if f.Result([]expr.Type{operand.Type}).Kind.IsNumber() {
		operand = unrounded(operand)
	}
	name := "cast_" + t.Name
	for _, size := range t.Sizes {
		name += "_" + value.NewInt(int64(size)).String()
	}
	n := expr.NewCall(name, f, p.place(x), operand.For(f.Result([]expr.Type{operand.Type})))
	if t.Collation != "" {
		return p.collated(x, t.Collation, n)
	}
	return n
}

func (p *planner) collated(at positioned, collation string, n *expr.Node) *expr.Node {
	caseBlind, err := ddl.IsCaseBlind(collation)
	p.check(at, err)
	return expr.NewCollated("collate_"+collation, n, caseBlind)
}

// inserted binds VALUES(column).
func (p *planner) inserted(s *scope, x *syntax.Inserted) *expr.Node {
	for home := s; home != nil; home = home.parent {
		if home.inserted != nil {
			n := p.resolve(&scope{names: home.inserted.names(), clause: "field list"}, &syntax.ColumnRef{At: x.Column.At, Name: x.Column.Name})
			s.noteOuter(home, n)
			return n
		}
	}
	p.fail(x, dberr.Syntax, "VALUES(column) belongs in ON DUPLICATE KEY UPDATE")
	return nil
}
