package expr

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/value"
)

// The names of MATCH in its two modes. No function can have them.
const naturalMatch, booleanMatch = "(match)", "(match in boolean mode)"

// NewMatch returns MATCH (columns) AGAINST (text). It is 0 for a row that does
// not match and is never NULL. It reads the columns, so it needs no index.
func NewMatch(at dberr.Position, columns []*Node, text *Node, boolean bool) *Node {
	n := Node{Name: naturalMatch, Args: append(columns, text), Type: truthType, At: at, Build: buildMatch}
	if boolean {
		n.Name = booleanMatch
	}
	return New(n)
}

// Match returns the parts of a MATCH. The text is nil for any other node.
func (n *Node) Match() (columns []*Node, text *Node, boolean bool) {
	if n.Op != Other || n.Name != naturalMatch && n.Name != booleanMatch || len(n.Args) == 0 {
		return nil, nil, false
	}
	last := len(n.Args) - 1
	return n.Args[:last], n.Args[last], n.Name == booleanMatch
}

func buildMatch(env *Env, n *Node) Eval {
	nodes, textNode, boolean := n.Match()
	columns, text := CompileAll(env, nodes), textNode.Compile(env)
	var parsed string
	var against keyword.Against
	var words keyword.Words
	return func() value.Value {
		sought := text()
		if sought.IsNull() {
			return value.NewInt(0)
		}
		if sought.String() != parsed {
			next, err := keyword.ParseAgainst(sought.String(), boolean)
			if err != nil {
				env.Fail(dberr.Place(err, n.At))
				return value.NewInt(0)
			}
			against, parsed = next, sought.String()
		}
		words = words[:0]
		for _, column := range columns {
			if v := column(); !v.IsNull() {
				words = words.Append(v.String())
			}
		}
		return value.NewInt(int64(against.Score(words)))
	}
}

func (p *printer) match(n *Node) {
	columns, text, boolean := n.Match()
	p.WriteString("MATCH (")
	p.list(columns, ", ", false)
	p.WriteString(") AGAINST (")
	if p.node(text, true); boolean {
		p.WriteString(" IN BOOLEAN MODE")
	}
	p.WriteByte(')')
}
