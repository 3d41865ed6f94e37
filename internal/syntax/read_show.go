package syntax

import "strings"

// showSubject is one thing that SHOW can list.
type showSubject struct {
	spellings  []string // the first is Show.What
	ofTable    bool     // FROM table must follow
	ofDatabase bool     // FROM database may follow
}

var showSubjects = []showSubject{
	{spellings: []string{"COLUMNS", "FIELDS"}, ofTable: true, ofDatabase: true},
	{spellings: []string{"INDEX", "INDEXES", "KEYS"}, ofTable: true, ofDatabase: true},
	{spellings: []string{"TABLES"}, ofDatabase: true},
	{spellings: []string{"TABLE STATUS"}, ofDatabase: true},
	{spellings: []string{"TRIGGERS"}, ofDatabase: true},
	{spellings: []string{"EVENTS"}, ofDatabase: true},
	{spellings: []string{"DATABASES", "SCHEMAS"}},
	{spellings: []string{"VARIABLES", "SESSION VARIABLES", "LOCAL VARIABLES", "GLOBAL VARIABLES"}},
	{spellings: []string{"STATUS", "SESSION STATUS", "LOCAL STATUS", "GLOBAL STATUS"}},
	{spellings: []string{"WARNINGS"}},
	{spellings: []string{"ERRORS"}},
	{spellings: []string{"COLLATION"}},
	{spellings: []string{"CHARACTER SET", "CHAR SET", "CHARSET"}},
	{spellings: []string{"ENGINES", "STORAGE ENGINES"}},
	{spellings: []string{"PROCEDURE STATUS"}},
	{spellings: []string{"FUNCTION STATUS"}},
	{spellings: []string{"PROCESSLIST"}},
	{spellings: []string{"GRANTS", "GRANTS FOR CURRENT_USER", "GRANTS FOR CURRENT_USER ( )"}},
	{spellings: []string{"PLUGINS"}},
}

func (p *parser) show(at At) *Show {
	switch what := p.which("CREATE TABLE", "CREATE VIEW", "CREATE DATABASE", "CREATE SCHEMA"); what {
	case "CREATE TABLE", "CREATE VIEW":
		return &Show{At: at, What: what, Table: p.tableName()}
	case "CREATE DATABASE", "CREATE SCHEMA":
		p.accept("IF NOT EXISTS")
		name := p.name()
		return &Show{At: at, What: "CREATE DATABASE", Table: TableName{At: name.At, Database: name.Text}}
	}
	s := &Show{At: at, Full: p.accept("FULL")}
	subject := p.showSubject(at)
	s.What, s.Table.At = subject.spellings[0], at
	if subject.ofTable {
		p.expect("FROM", "IN")
		s.Table = p.tableName()
	}
	if subject.ofDatabase && p.accept("FROM", "IN") {
		s.Table.Database = p.name().Text
	}
	p.refuseAs("FOR", "SHOW "+s.What+" FOR")
	p.refuseAs("LIMIT", "LIMIT in SHOW")
	if p.accept("LIKE") {
		s.Like = p.stringOrParam()
	} else if p.accept("WHERE") {
		s.Where = p.expr()
	}
	return s
}

// showSubject reads the longest spelling of a subject that comes next.
func (p *parser) showSubject(at At) showSubject {
	for _, subject := range showSubjects {
		longest := 0
		for _, spelling := range subject.spellings {
			longest = max(longest, p.match(spelling))
		}
		if longest > 0 {
			p.next += longest
			return subject
		}
	}
	if p.kind() != wordToken {
		p.expected("what to show, such as TABLES")
	}
	words := []string{"SHOW"}
	for ; p.kind() == wordToken && len(words) < 3; p.next++ {
		words = append(words, p.key())
	}
	unsupported(at, strings.Join(words, " "))
	return showSubject{}
}
