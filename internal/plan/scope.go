package plan

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/syntax"
)

// column is a name that an expression may use.
type column struct {
	name   string
	node   *expr.Node
	table  *table // nil for an alias or a result
	denied bool   // to the user class
}

// table is a name that may qualify a column.
type table struct {
	name     string
	columns  []column
	relation *relation // only if it is a set
}

// names is what a FROM clause, or a part of one, lets expressions use.
type names struct {
	tables []*table
	star   []column // has the columns of USING once
}

// scope is where an expression stands.
type scope struct {
	names
	parent *scope
	with   *commonTable
	// outer has the columns of enclosing scopes that were read from inside this one.
	outer []*expr.Node

	clause  string // for messages
	block   *block // takes aggregates; nil where they are not allowed
	windows bool   // window functions are allowed
	rollup  *rollup
	aliases []column
	// prefersAlias reports whether a name of both an alias and this column means the alias.
	prefersAlias func(*expr.Node) bool
	// inserted is what VALUES() reads, in ON DUPLICATE KEY UPDATE.
	inserted *table
}

// in returns the scope of one clause.
func (s scope) in(clause string) *scope {
	s.clause, s.outer = clause, nil
	return &s
}

func (c *column) hasName(name string) bool { return strings.EqualFold(c.name, name) }

// hasImageName matches the original spelling of an item, such as `LAST-NAME`.
func (c *column) hasImageName(name string) bool {
	item := c.node.Item
	return c.table != nil && c.table.relation != nil && item.Count == 1 && strings.EqualFold(item.Name, name)
}

func matching(columns []column, name string) (found []column) {
	for _, matches := range [...]func(*column, string) bool{(*column).hasName, (*column).hasImageName} {
		for i := range columns {
			if matches(&columns[i], name) {
				found = append(found, columns[i])
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

func (t *table) hasName(name string) bool {
	isSetsOwn := t.relation != nil && t.name == t.relation.set.Table
	return strings.EqualFold(t.name, name) || isSetsOwn && strings.EqualFold(t.relation.set.Name, name)
}

func (n names) table(name string) *table {
	if at := slices.IndexFunc(n.tables, func(t *table) bool { return t.hasName(name) }); at >= 0 {
		return n.tables[at]
	}
	return nil
}

// candidates returns the columns that a reference may mean, without aliases.
func (n names) candidates(ref *syntax.ColumnRef) []column {
	if ref.Table == "" {
		return n.star
	}
	if t := n.table(ref.Table); t != nil {
		return t.columns
	}
	return nil
}

// one returns the only column with a name, or nil.
func (p *planner) one(columns []column, ref *syntax.ColumnRef, clause string) *column {
	found := matching(columns, ref.Name)
	if found == nil {
		return nil
	}
	for _, other := range found[1:] {
		if other.table != nil || other.node.Identity() != found[0].node.Identity() {
			p.fail(ref, dberr.AmbiguousColumn, "Column %s in %s is ambiguous; put its table before it", quote(ref.Name), clause)
		}
	}
	return &found[0]
}

func (p *planner) lookIn(s *scope, ref *syntax.ColumnRef) *column {
	if ref.Table != "" || matching(s.aliases, ref.Name) == nil {
		return p.one(s.candidates(ref), ref, s.clause)
	}
	if found := matching(s.star, ref.Name); len(found) == 1 && (s.prefersAlias == nil || !s.prefersAlias(found[0].node)) {
		return &found[0]
	}
	return p.one(s.aliases, ref, s.clause)
}

// resolve finds a column in the nearest scope that has it.
func (p *planner) resolve(s *scope, ref *syntax.ColumnRef) *expr.Node {
	p.checkDatabase(ref, ref.Database)
	for home := s; home != nil; home = home.parent {
		if c := p.lookIn(home, ref); c != nil {
			p.checkReadable(ref, c)
			n := home.rollup.read(c.node)
			s.noteOuter(home, n)
			return n
		}
	}
	p.unknownColumn(s, ref)
	return nil
}

// noteOuter tells the scopes from s up to home that they read a column of home.
func (s *scope) noteOuter(home *scope, n *expr.Node) {
	for ; s != home; s = s.parent {
		if len(n.Reads) > 0 && !slices.Contains(s.outer, n) {
			s.outer = append(s.outer, n)
		}
	}
}

// markOuter returns what makes the scopes from s up forget the columns that are noted from now on.
func (s *scope) markOuter() (forget func()) {
	if s == nil {
		return func() {}
	}
	noted, forgetAbove := s.outer, s.parent.markOuter()
	return func() {
		s.outer = noted
		forgetAbove()
	}
}

// nearestWith returns the first scope from s up whose columns read one of the sources, or else s.
func (s *scope) nearestWith(sources expr.Sources) *scope {
	reads := func(c column) bool { return len(readBy([]*expr.Node{c.node}, sources)) > 0 }
	for home := s; home != nil; home = home.parent {
		if slices.ContainsFunc(home.tables, func(t *table) bool { return slices.ContainsFunc(t.columns, reads) }) ||
			slices.ContainsFunc(home.aliases, reads) || home.rollup != nil && slices.Contains(sources, home.rollup.out) {
			return home
		}
	}
	return s
}

func (p *planner) checkReadable(at positioned, c *column) {
	if c.denied {
		p.check(at, dberr.In(dberr.Image(dberr.BadItem, dberr.ColumnDenied,
			"SELECT command denied: user class %d may not read column %s", p.host.Class(), quote(c.name)), c.table.relation.set.Table, c.name))
	}
}

func (p *planner) unknownColumn(s *scope, ref *syntax.ColumnRef) {
	var known []string
	for home := s; home != nil; home = home.parent {
		for _, c := range slices.Concat(home.candidates(ref), home.aliases) {
			if !c.denied {
				known = append(known, c.name)
			}
		}
	}
	written := strings.TrimPrefix(ref.Table+"."+ref.Name, ".")
	p.check(ref, dberr.In(dberr.New(dberr.UnknownColumn, "Unknown column %s in '%s'%s", quote(written), s.clause, suggest.Hint(ref.Name, known)), "", ref.Name))
}

func (p *planner) checkDatabase(at positioned, name string) {
	if name != "" && !strings.EqualFold(name, p.catalog.Name) && !strings.EqualFold(name, InformationSchema) {
		p.fail(at, dberr.UnknownDatabase, "Unknown database %s; this one is %s", quote(name), quote(p.catalog.Name))
	}
}

// quote shows a name as MySQL's messages do, but escaped.
func quote(name string) string {
	quoted := dberr.Quote(name)
	end := strings.LastIndexByte(quoted, '"')
	return "'" + quoted[1:end] + "'" + quoted[end+1:]
}
