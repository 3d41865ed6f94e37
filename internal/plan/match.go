package plan

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

func (p *planner) match(s *scope, x *syntax.Match) *expr.Node {
	columns := make([]*expr.Node, len(x.Columns))
	for i, ref := range x.Columns {
		if columns[i] = p.bind(s, ref); columns[i].Type.Kind != value.Text {
			p.fail(ref, dberr.BadKeywordColumn, "MATCH searches text, and the column %s holds none; leave it out", quote(ref.Name))
		}
	}
	return expr.NewMatch(p.place(x), columns, p.bind(s, x.Against), x.Boolean)
}

// hasWordsOf reports whether a condition is a MATCH that a keyword index of the relation may serve.
func (r *relation) hasWordsOf(condition *expr.Node) bool {
	columns, text, _ := condition.Match()
	return text != nil && !readsAny(text, r.sources) && slices.ContainsFunc(r.keywords, func(x *index.Index) bool {
		return !slices.ContainsFunc(columns, func(c *expr.Node) bool {
			return c.Source != r.sources[0] || !slices.ContainsFunc(x.Segments, func(s index.Segment) bool { return s.Column == c.Column })
		})
	})
}
