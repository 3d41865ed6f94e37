package syntax

import "strings"

func (p *parser) alter(at At) Statement {
	if !p.accept("TABLE") {
		p.refuseAs("IGNORE", "ALTER IGNORE TABLE")
		if p.skipViewOptions(); !p.accept("VIEW") {
			p.refuseObject(at, "ALTER", "TABLE or VIEW")
		}
		return p.view(&CreateView{At: at, OrReplace: true, MustExist: true})
	}
	s := &AlterTable{At: at, Table: p.tableName()}
	for more := p.kind() != endToken; more; more = p.accept(",") {
		s.Alterations = append(s.Alterations, p.alterations()...)
	}
	p.refusePartitions()
	return s
}

// alterations reads one clause of ALTER TABLE, which may make any number of steps.
func (p *parser) alterations() []Alteration {
	at := p.at()
	if p.sees("PARTITION", "REMOVE PARTITIONING") || p.keyAhead() == "PARTITION" {
		unsupported(at, "partitioning")
	}
	p.refuseAfter("ALTER TABLE …", "ORDER BY", "DISCARD TABLESPACE", "IMPORT TABLESPACE", "ALTER CHECK", "ALTER CONSTRAINT")
	switch verb := p.which("ADD", "DROP", "MODIFY", "CHANGE", "RENAME", "ALTER INDEX", "ALTER", "CONVERT TO"); verb {
	case "ADD":
		return p.additions(at)
	case "DROP":
		return []Alteration{p.removal(at)}
	case "MODIFY", "CHANGE":
		return p.changeColumn(at, verb == "CHANGE")
	case "RENAME":
		return []Alteration{p.renaming(at)}
	case "ALTER INDEX":
		p.name()
		p.expect("VISIBLE", "INVISIBLE")
		return nil
	case "ALTER":
		return []Alteration{p.alterColumn(at)}
	case "CONVERT TO":
		return []Alteration{p.convertTo(at)}
	}
	if p.skipAlterMethod() || p.accept("DISABLE KEYS", "ENABLE KEYS", "FORCE", "WITH VALIDATION", "WITHOUT VALIDATION") {
		return nil
	}
	options := TableOptions{At: at}
	if !p.tableOption(&options) {
		p.expected("ADD, DROP, MODIFY, CHANGE, RENAME, ALTER or a table option")
	}
	for p.tableOption(&options) {
	}
	if options == (TableOptions{At: at}) {
		return nil
	}
	return []Alteration{&options}
}

func (p *parser) additions(at At) []Alteration {
	if p.seesConstraint() {
		return []Alteration{p.constraint()}
	}
	p.accept("COLUMN")
	ifNotExists := p.accept("IF NOT EXISTS")
	addColumn := func() []Alteration {
		if p.seesConstraint() {
			return []Alteration{p.constraint()}
		}
		column, constraints := p.columnDef()
		return withConstraints(&AddColumn{at, column, p.placement(), ifNotExists}, constraints, ifNotExists)
	}
	if !p.sees("(") {
		return addColumn()
	}
	var steps []Alteration
	for _, added := range enclosedList(p, addColumn) {
		steps = append(steps, added...)
	}
	return steps
}

func withConstraints(column Alteration, constraints []Constraint, ifNotExists bool) []Alteration {
	steps := []Alteration{column}
	for _, c := range constraints {
		steps = append(steps, &AddConstraint{c.At, c, ifNotExists})
	}
	return steps
}

func (p *parser) placement() Placement {
	if p.accept("AFTER") {
		return Placement{After: p.name()}
	}
	return Placement{First: p.accept("FIRST")}
}

func (p *parser) changeColumn(at At, renames bool) []Alteration {
	p.accept("COLUMN")
	p.refuseAs("IF EXISTS", "IF EXISTS in MODIFY or CHANGE")
	change := &ChangeColumn{At: at}
	if renames {
		change.Old = p.name()
	}
	column, constraints := p.columnDef()
	if !renames {
		change.Old = column.Name
	}
	change.Column, change.Placement = column, p.placement()
	return withConstraints(change, constraints, false)
}

func (p *parser) removal(at At) Alteration {
	if p.accept("PRIMARY KEY") {
		return &DropConstraint{At: at, Kind: PrimaryKey, Name: Name{At: at}}
	}
	what := p.which("INDEX", "KEY", "FOREIGN KEY", "CHECK", "CONSTRAINT", "COLUMN")
	ifExists := p.accept("IF EXISTS")
	switch what {
	case "INDEX", "KEY":
		return p.droppedIndex(at, ifExists)
	case "FOREIGN KEY":
		return &DropConstraint{At: at, Kind: ForeignKey, Name: p.name(), IfExists: ifExists}
	case "CHECK":
		return &DropConstraint{At: at, Kind: Check, Name: p.name(), IfExists: ifExists}
	case "CONSTRAINT":
		return &DropConstraint{At: at, AnyKind: true, Name: p.name(), IfExists: ifExists}
	}
	drop := &DropColumn{at, p.name(), ifExists}
	p.accept("CASCADE", "RESTRICT")
	return drop
}

func (p *parser) droppedIndex(at At, ifExists bool) *DropConstraint {
	drop := &DropConstraint{At: at, Kind: PlainIndex, Name: p.name(), IfExists: ifExists}
	if strings.EqualFold(drop.Name.Text, "PRIMARY") {
		drop.Kind = PrimaryKey
	}
	return drop
}

func (p *parser) renaming(at At) Alteration {
	what := p.which("COLUMN", "INDEX", "KEY")
	if what == "" {
		p.accept("TO", "AS")
		return &RenameTo{at, p.tableName()}
	}
	old := p.name()
	p.expect("TO")
	if what == "COLUMN" {
		return &RenameColumn{at, old, p.name()}
	}
	return &RenameIndex{at, old, p.name()}
}

func (p *parser) alterColumn(at At) Alteration {
	p.accept("COLUMN")
	column := p.name()
	p.refuseAs("SET INVISIBLE", "an invisible column")
	switch p.expect("SET DEFAULT", "DROP DEFAULT", "SET DECIMALS", "DROP DECIMALS", "SET DATE FORMAT", "DROP DATE FORMAT") {
	case "SET DEFAULT":
		return &SetDefault{at, column, p.defaultValue()}
	case "DROP DEFAULT":
		return &SetDefault{At: at, Column: column}
	case "SET DECIMALS":
		return &DeclareItem{At: at, Column: column, Decimals: p.size()}
	case "SET DATE FORMAT":
		return &DeclareItem{At: at, Column: column, DateFormat: p.string()}
	default:
		return &DeclareItem{At: at, Column: column}
	}
}

func (p *parser) convertTo(at At) *ConvertTo {
	if !p.acceptCharsetKeyword() {
		p.expected("CHARACTER SET")
	}
	convert := &ConvertTo{At: at, Charset: p.nameOrString()}
	if p.accept("COLLATE") {
		convert.Collation = p.nameOrString()
	}
	return convert
}
