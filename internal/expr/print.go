package expr

import (
	"fmt"
	"strings"
)

// String returns the node as SQL, for EXPLAIN and for messages.
func (n *Node) String() string {
	var p printer
	p.node(n, false)
	return p.String()
}

// Identity is the same for two nodes that compute the same.
func (n *Node) Identity() string {
	p := printer{identifies: true}
	p.node(n, false)
	return p.String()
}

type printer struct {
	strings.Builder
	identifies bool
}

var infixes = map[string]bool{"+": true, "-": true, "*": true, "/": true, "div": true, "%": true, "&": true, "|": true, "^": true, "<<": true, ">>": true, "xor": true}

func (p *printer) node(n *Node, nested bool) {
	isInfix := n.Op == Other && len(n.Args) == 2 && infixes[n.Name]
	switch {
	case nested && (isInfix || n.Op >= Compare):
		p.WriteByte('(')
		p.node(n, false)
		p.WriteByte(')')
		return
	case n.Op == Literal:
		p.WriteString(n.Type.Constant.Literal())
	case n.Op == Column && p.identifies:
		fmt.Fprintf(&p.Builder, "%p.%d", n.Source, n.Column)
	case n.Op == Compare || isInfix:
		p.list(n.Args, " "+strings.ToUpper(n.Name)+" ", true)
	case n.Op >= Between:
		p.condition(n)
	case len(n.Args) > 0 && (n.Name == naturalMatch || n.Name == booleanMatch):
		p.match(n)
	case len(n.Args) == 0:
		p.WriteString(n.Name)
	default:
		p.WriteString(strings.ToUpper(n.Name) + "(")
		p.list(n.Args, ", ", false)
		p.WriteByte(')')
	}
	if p.identifies && n.Op == Other && (n.Volatile || n.HasQuery || len(n.Args) == 0 && n.Name == "?") {
		fmt.Fprintf(&p.Builder, "@%v", n.At)
	}
}

func (p *printer) condition(n *Node) {
	switch n.Op {
	case Between:
		p.list(n.Args[:2], " BETWEEN ", true)
		p.WriteString(" AND ")
		p.node(n.Args[2], true)
	case In:
		p.node(n.Args[0], true)
		p.WriteString(" IN (")
		p.list(n.Args[1:], ", ", false)
		p.WriteByte(')')
	case Like:
		p.list(n.Args[:2], " LIKE ", true)
		if escape := n.Args[2]; escape.Op != Literal || escape.Type.Constant.String() != `\` {
			p.WriteString(" ESCAPE ")
			p.node(escape, true)
		}
	case IsNull:
		p.node(n.Args[0], true)
		p.WriteString(" IS NULL")
	case Not:
		p.WriteString("NOT ")
		p.node(n.Args[0], true)
	case And:
		p.list(n.Args, " AND ", true)
	default:
		p.list(n.Args, " OR ", true)
	}
}

func (p *printer) list(nodes []*Node, separator string, nested bool) {
	for i, n := range nodes {
		if i > 0 {
			p.WriteString(separator)
		}
		p.node(n, nested)
	}
}
