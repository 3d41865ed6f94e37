package syntax

import (
	"github.com/xwb1989/sqlparser"

	"github.com/dbfind/dbfind/internal/dberr"
)

// converter turns the library's tree of an outline into ours. It visits the
// tree in the order of the text, so each placeholder belongs to the next mark.
type converter struct {
	marks       []mark
	at          At // where the outlined text ends
	checksDepth bool
}

func (c *converter) take() mark {
	if len(c.marks) == 0 {
		c.lostTrack()
	}
	m := c.marks[0]
	c.marks = c.marks[1:]
	return m
}

// lostTrack refuses a statement of which the library has dropped or invented a part.
func (c *converter) lostTrack() {
	fail(c.at, dberr.Internal, "the SQL parser lost track of what ends here")
}

// clause converts a whole expression.
func (c *converter) clause(node sqlparser.Expr) Expr {
	x := c.expr(node)
	if c.checksDepth {
		depth(0).exprs(x)
	}
	return x
}

func (c *converter) where(node *sqlparser.Where) Expr {
	if node == nil {
		return nil
	}
	return c.clause(node.Expr)
}

// items fills in the expressions of a select list.
func (c *converter) items(nodes sqlparser.SelectExprs, items []SelectItem) {
	for i := range items {
		if item, ok := nodes[i].(*sqlparser.AliasedExpr); ok {
			items[i].X = c.clause(item.Expr)
		}
	}
}

func (c *converter) assignments(nodes []*sqlparser.UpdateExpr) []Assignment {
	var assignments []Assignment
	for _, node := range nodes {
		column := c.take().expr.(*ColumnRef)
		assignments = append(assignments, Assignment{column, c.clause(node.Expr)})
	}
	return assignments
}

// from converts a list of tables, in which each comma is an inner join.
func (c *converter) from(nodes sqlparser.TableExprs) Source {
	source := c.source(nodes[0])
	for _, node := range nodes[1:] {
		join := c.take().source.(*Join)
		join.Left, join.Right = source, c.source(node)
		source = join
	}
	if c.checksDepth {
		depth(0).source(source)
	}
	return source
}

func (c *converter) source(node sqlparser.TableExpr) Source {
	joined, ok := node.(*sqlparser.JoinTableExpr)
	if !ok {
		return c.take().source
	}
	left := c.source(joined.LeftExpr)
	join := c.take().source.(*Join)
	join.Left, join.Right = left, c.source(joined.RightExpr)
	if joined.Condition.On != nil {
		join.On = c.expr(joined.Condition.On)
	}
	return join
}
