package plan

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// anyValue is its argument, which need not be the same in all the rows of a group.
const anyValue = "any_value"

func (p *planner) call(s *scope, call *syntax.Call) *expr.Node {
	name := strings.ToUpper(call.Name)
	if call.Star && call.Name != "count" {
		p.fail(call, dberr.Syntax, "only COUNT takes a *; give %s an argument", quote(name))
	}
	if call.Over != nil {
		return p.windowCall(s, call)
	}
	if f, ok := function.LookupAggregate(call.Name); ok {
		return p.aggregate(s, call, f)
	}
	if isWindowOnly(call.Name) {
		p.fail(call, dberr.BadWindow, "%s is a window function; add OVER (…)", name)
	}
	if call.Distinct || call.OrderBy != nil || call.Separator != nil {
		p.fail(call, dberr.Syntax, "DISTINCT, ORDER BY and SEPARATOR belong to aggregates, and %s is none", quote(name))
	}
	if n := p.specialCall(s, call); n != nil {
		return n
	}
	f, ok := function.Lookup(call.Name)
	if !ok {
		if f, ok = p.host.Function(call.Name, len(call.Args)); !ok {
			p.fail(call, dberr.DoesNotExist, "FUNCTION %s does not exist%s", quote(name), suggest.Hint(call.Name, function.Names()))
		} else if f.Volatile && s.clause == storedClause {
			// It would run in the turn of whoever writes the table, and could make them wait.
			p.refuse(call, name+" here", "call it in the statement")
		}
	}
	if p.checkArgCount(call, f.MinArgs, f.MaxArgs); f.Volatile {
		p.volatiles++
	}
	return expr.NewCall(call.Name, f, p.place(call), withPlacesFor(call.Name, p.bindAll(s, call.Args))...)
}

// specialCall binds the functions that are more than a function of their arguments' values.
func (p *planner) specialCall(s *scope, call *syntax.Call) *expr.Node {
	args := func(least, most int) []*expr.Node {
		p.checkArgCount(call, least, most)
		return p.bindAll(s, call.Args)
	}
	switch at := p.place(call); call.Name {
	case "if":
		return expr.NewCase(at, nil, args(3, 3)...)
	case "ifnull":
		return expr.NewCoalesce(at, args(2, 2)...)
	case "coalesce":
		return expr.NewCoalesce(at, args(1, function.Any)...)
	case anyValue:
		x := args(1, 1)
		return expr.New(expr.Node{Name: anyValue, Args: x, Type: function.Common(x[0].Type), At: at,
			Build: func(env *expr.Env, n *expr.Node) expr.Eval { return n.Args[0].Compile(env) }})
	case "database", "schema":
		args(0, 0)
		return expr.NewLiteral(value.NewText(cmp.Or(p.host.Database(), p.catalog.Name)))
	case "grouping":
		return p.grouping(s, call)
	case "dbfind":
		p.checkArgCount(call, 2, 3)
		return p.native(s, call)
	case "structured", "prefix":
		p.fail(call, dberr.Syntax, "%s belongs in the argument of DBFIND", strings.ToUpper(call.Name))
	}
	return nil
}

func builtIn(name string, at dberr.Position, args ...*expr.Node) *expr.Node {
	f, _ := function.Lookup(name)
	return expr.NewCall(name, f, at, args...)
}

func (p *planner) checkArgCount(call *syntax.Call, least, most int) {
	if least <= len(call.Args) && len(call.Args) <= most {
		return
	}
	takes := fmt.Sprintf("%d to %d", least, most)
	switch most {
	case least:
		takes = fmt.Sprint(least)
	case function.Any:
		takes = fmt.Sprintf("%d or more", least)
	}
	p.fail(call, dberr.ArgumentCount, "Incorrect parameter count in the call to native function %s: it takes %s, not %d",
		quote(strings.ToUpper(call.Name)), takes, len(call.Args))
}
