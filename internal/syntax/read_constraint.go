package syntax

func (p *parser) seesConstraint() bool {
	return p.sees("CONSTRAINT", "PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "INDEX", "KEY", "FULLTEXT", "SPATIAL", "CHECK")
}

// constraint reads an index, key or check of a table.
func (p *parser) constraint() *AddConstraint {
	at := p.at()
	name := p.constraintName()
	if p.accept("CHECK") {
		add := &AddConstraint{At: at, Constraint: Constraint{At: at, Name: name}}
		p.check(&add.Constraint)
		return add
	}
	add := p.indexHead(at)
	c := &add.Constraint
	// An index goes by its own name, and a foreign key by the name of its constraint.
	if name != "" && (c.Name == "" || c.Kind == ForeignKey) {
		c.Name = name
	}
	if p.indexBody(c); c.Kind == ForeignKey {
		p.references(c)
	}
	return add
}

// constraintName reads [CONSTRAINT [name]].
func (p *parser) constraintName() string {
	if !p.accept("CONSTRAINT") || p.sees("PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "CHECK") {
		return ""
	}
	return p.name().Text
}

// indexHead reads the kind of a key, and its name if it has one.
func (p *parser) indexHead(at At) *AddConstraint {
	p.refuseAs("SPATIAL", "a spatial index")
	c := Constraint{At: at}
	switch p.expect("PRIMARY KEY", "FOREIGN KEY", "UNIQUE", "FULLTEXT", "INDEX", "KEY") {
	case "PRIMARY KEY":
		c.Kind = PrimaryKey
	case "FOREIGN KEY":
		c.Kind = ForeignKey
	case "UNIQUE":
		c.Kind = UniqueIndex
		p.accept("INDEX", "KEY")
	case "FULLTEXT":
		c.Kind = FullTextIndex
		p.accept("INDEX", "KEY")
	}
	ifNotExists := p.accept("IF NOT EXISTS")
	if p.seesName() {
		c.Name = p.name().Text
	}
	p.skipIndexMethod()
	return &AddConstraint{at, c, ifNotExists}
}

func (p *parser) indexBody(c *Constraint) {
	c.Parts = enclosedList(p, p.keyPart)
	for p.keywordOption(c) || p.skipIndexMethod() || p.accept("VISIBLE", "INVISIBLE") ||
		p.skipOption("COMMENT", "KEY_BLOCK_SIZE", "ENGINE_ATTRIBUTE", "SECONDARY_ENGINE_ATTRIBUTE") {
	}
	p.refuse("WITH PARSER")
}

func (p *parser) skipIndexMethod() bool {
	return p.accept("USING BTREE", "USING HASH", "TYPE BTREE", "TYPE HASH")
}

func (p *parser) keyPart() KeyPart {
	at := p.at()
	if p.sees("(") || p.keyAhead() == "(" && p.tokens[p.next+2].kind == wordToken {
		unsupported(at, "an index on an expression")
	}
	part := KeyPart{Column: p.name()}
	if p.accept("(") {
		if p.sees("0") {
			p.expected("a length of at least 1")
		}
		part.Prefix = p.size()
		p.expect(")")
	}
	p.refuseAs("COLLATE", "COLLATE in an index")
	part.Descending = p.which("ASC", "DESC") == "DESC"
	return part
}

func (p *parser) references(c *Constraint) {
	p.expect("REFERENCES")
	c.Kind, c.Parent = ForeignKey, p.tableName()
	c.ParentColumns = p.optionalNames()
	p.refuse("MATCH FULL", "MATCH PARTIAL")
	p.accept("MATCH SIMPLE")
	for {
		switch p.which("ON DELETE", "ON UPDATE") {
		case "ON DELETE":
			c.OnDelete = p.referentialAction()
		case "ON UPDATE":
			c.OnUpdate = p.referentialAction()
		default:
			p.refuse("DEFERRABLE")
			return
		}
	}
}

func (p *parser) referentialAction() string {
	p.refuseAs("SET DEFAULT", "SET DEFAULT as the action of a foreign key")
	if action := p.expect("RESTRICT", "CASCADE", "SET NULL", "NO ACTION"); action != "NO ACTION" {
		return action
	}
	return ""
}

func (p *parser) check(c *Constraint) {
	p.expect("(")
	c.Kind, c.Check = Check, p.storedExpr(p.expr)
	p.expect(")")
	p.refuse("NOT ENFORCED")
	p.accept("ENFORCED")
}
