package syntax

import "github.com/dbfind/dbfind/internal/dberr"

// unsupportedObjects are what MySQL can create, alter or drop and we cannot.
var unsupportedObjects = []string{
	"TEMPORARY TABLE", "TEMPORARY VIEW", "TEMP TABLE", "TEMP VIEW", "TRIGGER", "PROCEDURE", "FUNCTION",
	"AGGREGATE FUNCTION", "EVENT", "USER", "ROLE", "SEQUENCE", "SERVER", "TABLESPACE", "UNDO TABLESPACE",
	"LOGFILE GROUP", "RESOURCE GROUP", "SPATIAL INDEX", "SPATIAL REFERENCE SYSTEM", "MATERIALIZED VIEW",
	"INSTANCE", "PREPARE", "DATABASE", "SCHEMA",
}

// refuseObject fails at an object that the verb does not take.
func (p *parser) refuseObject(at At, verb, expected string) {
	if object := p.which(unsupportedObjects...); object != "" {
		unsupported(at, verb+" "+object)
	}
	p.expected(expected)
}

func (p *parser) create(at At) Statement {
	switch {
	case p.accept("TABLE"):
		return p.createTable(at)
	case p.sees("INDEX", "UNIQUE INDEX", "FULLTEXT INDEX"):
		return p.createIndex(at)
	case p.sees("INDEPENDENT INDEX", "UNIQUE INDEPENDENT INDEX"):
		return p.createIndependent(at)
	case p.accept("DATABASE", "SCHEMA"):
		s := &CreateDatabase{At: at, IfNotExists: p.accept("IF NOT EXISTS")}
		s.Name = p.name().Text
		var options TableOptions
		for p.charsetOption(&options) || p.skipEncryption() {
		}
		s.Charset, s.Collation = options.Charset, options.Collation
		return s
	}
	view := &CreateView{At: at, OrReplace: p.accept("OR REPLACE")}
	p.refuseAs("TABLE", "CREATE OR REPLACE TABLE")
	if p.skipViewOptions(); !p.accept("VIEW") {
		p.refuseObject(at, "CREATE", "TABLE, INDEX, VIEW or DATABASE")
	}
	view.IfNotExists = p.accept("IF NOT EXISTS")
	return p.view(view)
}

func (p *parser) createTable(at At) *CreateTable {
	s := &CreateTable{At: at, IfNotExists: p.accept("IF NOT EXISTS")}
	s.Table = p.tableName()
	if like := p.which("LIKE", "( LIKE"); like != "" {
		s.Like = new(p.tableName())
		if like != "LIKE" {
			p.expect(")")
		}
		return s
	}
	hasElements := !p.seesEnclosedQuery() && p.accept("(")
	for more := hasElements; more; more = p.expect(",", ")") == "," {
		if p.seesConstraint() {
			s.Constraints = append(s.Constraints, p.constraint().Constraint)
			continue
		}
		column, constraints := p.columnDef()
		s.Columns, s.Constraints = append(s.Columns, column), append(s.Constraints, constraints...)
	}
	s.Options.At = p.at()
	for p.tableOption(&s.Options) {
		p.accept(",")
	}
	p.refusePartitions()
	p.refuseAfter("CREATE TABLE …", "IGNORE", "REPLACE")
	if p.accept("AS") || p.seesQuery() {
		s.Query = p.query()
	} else if !hasElements {
		p.expected("columns in parentheses, LIKE or AS")
	}
	return s
}

func (p *parser) createIndex(at At) *AlterTable {
	add := p.indexHead(p.at())
	if add.Constraint.Name == "" {
		p.expected("a name for the index")
	}
	p.expect("ON")
	table := p.tableName()
	p.indexBody(&add.Constraint)
	p.refuseAs("WHERE", "a partial index")
	for p.skipAlterMethod() {
	}
	return &AlterTable{at, table, []Alteration{add}}
}

// skipViewOptions passes what says how MySQL runs a view, and as whom.
func (p *parser) skipViewOptions() {
	if p.accept("ALGORITHM =") {
		p.expect("UNDEFINED", "MERGE", "TEMPTABLE")
	}
	if p.accept("DEFINER =") && !p.accept("CURRENT_USER ( )", "CURRENT_USER") {
		if p.nameOrString(); p.kind() == userToken {
			p.next++ // the host
		}
	}
	p.accept("SQL SECURITY DEFINER", "SQL SECURITY INVOKER")
}

func (p *parser) view(s *CreateView) *CreateView {
	s.View = p.tableName()
	s.Columns = p.optionalNames()
	p.expect("AS")
	first := p.next
	s.Query = p.query()
	s.Text = p.storedText(first)
	if p.sees("WITH CHECK", "WITH CASCADED", "WITH LOCAL") {
		unsupported(p.at(), "WITH CHECK OPTION")
	}
	return s
}

// storedText is textFrom for the catalog, which outlives parameters and variables.
func (p *parser) storedText(first int) string {
	for _, t := range p.tokens[first:p.next] {
		if t.kind == paramToken || t.kind == userToken {
			fail(t.at(), dberr.Syntax, "a stored definition cannot use %s; write the value itself",
				dberr.Quote(p.text[t.start:t.end]))
		}
	}
	return p.textFrom(first)
}

func (p *parser) storedExpr(read func() Expr) *StoredExpr {
	first := p.next
	x := read()
	if p.needsDepthCheck() {
		depth(0).exprs(x)
	}
	return &StoredExpr{x, p.storedText(first)}
}

func (p *parser) drop(at At) Statement {
	object := p.which("TABLE", "TABLES", "VIEW", "INDEX", "INDEPENDENT INDEX", "DATABASE", "SCHEMA")
	ifExists := object != "" && p.accept("IF EXISTS")
	switch object {
	case "":
		p.refuseObject(at, "DROP", "TABLE, INDEX, VIEW or DATABASE")
	case "DATABASE", "SCHEMA":
		return &DropDatabase{at, p.name().Text, ifExists}
	case "INDEX":
		s := &AlterTable{At: at, Alterations: []Alteration{p.droppedIndex(at, ifExists)}}
		if s.Table.At = at; p.accept("ON") {
			s.Table = p.tableName()
		}
		for p.skipAlterMethod() {
		}
		return s
	}
	s := &DropTables{At: at, Tables: list(p, p.tableName), Views: object == "VIEW", IfExists: ifExists, Independent: object == "INDEPENDENT INDEX"}
	p.accept("CASCADE", "RESTRICT")
	return s
}

func (p *parser) renameTables(at At) *RenameTables {
	s := &RenameTables{At: at}
	for more := true; more; more = p.accept(",") {
		s.From = append(s.From, p.tableName())
		p.expect("TO")
		s.To = append(s.To, p.tableName())
	}
	return s
}
