package plan

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

const defaultMode = 21

// native binds DBFIND(item, argument [, mode]).
func (p *planner) native(s *scope, call *syntax.Call) *expr.Node {
	item := p.itemName(call.Args[0])
	t := p.tableWithIndex(s, item)
	r := t.relation
	n := &exec.Native{
		Run: p.run, Set: r.set, Source: r.sources[0], Indexes: r.indexes, Keywords: r.keywords, Item: item.Name, At: p.place(call),
		Mode: expr.NewLiteral(value.NewInt(defaultMode)),
	}
	if structured, ok := call.Args[1].(*syntax.Call); ok && structured.Name == "structured" {
		p.checkArgCount(structured, 2, 3)
		if n.Operator, n.First = p.bind(s, structured.Args[0]), p.nativeTerms(s, structured.Args[1]); len(structured.Args) == 3 {
			n.Second = p.nativeTerms(s, structured.Args[2])
		}
	} else {
		n.First = p.nativeTerms(s, call.Args[1])
	}
	if len(call.Args) == 3 {
		n.Mode = p.bind(s, call.Args[2])
	}
	// The index stands for the record in the node, which so belongs to its table.
	key := expr.NewColumn(t.name+"."+item.Name, n.Source, -1, expr.Type{}, nil)
	node := expr.New(expr.Node{
		Name: "dbfind", Args: append([]*expr.Node{key}, n.Operands()...), Type: expr.Type{Domain: value.Domain{Kind: value.Int}}, At: n.At,
		HasQuery: true, // it cannot be rewritten either
		Build:    func(*expr.Env, *expr.Node) expr.Eval { return n.Test() },
	})
	p.natives[node] = n
	return node
}

func (p *planner) itemName(x syntax.Expr) *syntax.ColumnRef {
	if literal, ok := x.(*syntax.Literal); ok && literal.Value.Kind() == value.Text {
		return &syntax.ColumnRef{At: literal.At, Name: literal.Value.String()}
	}
	ref, ok := x.(*syntax.ColumnRef)
	if !ok {
		p.fail(x, dberr.BadArgument, "the first argument of DBFIND is the name of a search item, a key item or an index")
	}
	p.checkDatabase(ref, ref.Database)
	return ref
}

func (p *planner) tableWithIndex(s *scope, item *syntax.ColumnRef) (found *table) {
	var known []string
	for _, t := range s.tables {
		if t.relation == nil || item.Table != "" && !t.hasName(item.Table) {
			continue
		}
		for _, x := range slices.Concat(t.relation.indexes, t.relation.keywords) {
			known = append(known, strings.ToLower(x.Name))
		}
		if index.ResolveAny(t.relation.indexes, t.relation.keywords, item.Name, defaultMode) == nil {
			continue
		}
		if found != nil {
			p.fail(item, dberr.AmbiguousColumn, "the item %s of DBFIND is ambiguous; put its table before it", quote(item.Name))
		}
		found = t
	}
	if found == nil {
		p.check(item, dberr.In(dberr.Image(dberr.BadItem, dberr.UnknownIndex,
			"%s is no search item, key item or index that you may use in this query%s", quote(item.Name), suggest.Hint(item.Name, known)), "", item.Name))
	}
	return found
}

func (p *planner) nativeTerms(s *scope, x syntax.Expr) (terms []exec.NativeTerm) {
	items := []syntax.Expr{x}
	if row, ok := x.(*syntax.Row); ok {
		items = row.Items
	}
	for _, item := range items {
		prefix, ok := item.(*syntax.Call)
		if ok = ok && prefix.Name == "prefix"; ok {
			p.checkArgCount(prefix, 1, 1)
			item = prefix.Args[0]
		}
		terms = append(terms, exec.NativeTerm{Node: p.bind(s, item), Prefix: ok})
	}
	return terms
}

// callOn returns the DBFIND() that a condition is, if that can be the call which reads a relation.
func (p *planner) callOn(r *relation, condition *expr.Node) *exec.Native {
	n := p.natives[condition]
	if n == nil || r.set == nil || n.Source != r.sources[0] || condition.Volatile ||
		slices.ContainsFunc(n.Operands(), func(o *expr.Node) bool { return slices.Contains(o.Reads, n.Source) }) {
		return nil
	}
	return n
}
