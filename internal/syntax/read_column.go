package syntax

// columnDef reads a column, and returns apart the keys and checks that were written with it.
func (p *parser) columnDef() (ColumnDef, []Constraint) {
	column := ColumnDef{Name: p.name()}
	var constraints []Constraint
	serial := p.sees("SERIAL")
	if serial {
		column.Type = TypeName{At: p.at(), Name: "bigint", Unsigned: true}
		p.next++
	} else {
		column.Type = p.typeName()
	}
	for {
		if p.accept("SERIAL DEFAULT VALUE") {
			serial = true
		} else if constraint, ok := p.columnConstraint(column.Name); ok {
			constraints = append(constraints, constraint)
		} else if !p.columnAttribute(&column) {
			break
		}
	}
	if serial {
		column.NotNull, column.AutoIncrement = true, true
		constraints = append(constraints, Constraint{At: column.Type.At, Kind: UniqueIndex, Parts: []KeyPart{{Column: column.Name}}})
	}
	return column, constraints
}

// columnAttribute reads one attribute, and reports whether there was one.
func (p *parser) columnAttribute(column *ColumnDef) bool {
	if p.sees("GENERATED", "AS") {
		unsupported(p.at(), "a generated column")
	}
	p.refuseAs("INVISIBLE", "an invisible column")
	switch p.which("NOT NULL", "NULL", "DEFAULT", "ON UPDATE", "AUTO_INCREMENT", "COMMENT", "VISIBLE") {
	case "NOT NULL":
		column.NotNull = true
	case "NULL":
		column.NotNull = false
	case "DEFAULT":
		column.Default = p.defaultValue()
	case "ON UPDATE":
		if !p.sees("CURRENT_TIMESTAMP", "NOW (", "LOCALTIME", "LOCALTIMESTAMP") {
			p.expected("CURRENT_TIMESTAMP")
		}
		column.OnUpdate = p.storedExpr(p.call)
	case "AUTO_INCREMENT":
		column.AutoIncrement = true
	case "COMMENT":
		column.Comment = p.string()
	case "":
		return p.textAttribute(&column.Type) ||
			p.skipOption("COLUMN_FORMAT", "STORAGE", "ENGINE_ATTRIBUTE", "SECONDARY_ENGINE_ATTRIBUTE")
	}
	return true
}

// defaultValue takes no operator outside parentheses, since NOT NULL or COLLATE may follow.
func (p *parser) defaultValue() *StoredExpr {
	return p.storedExpr(func() Expr {
		if literal := p.literal(); literal != nil {
			return literal
		}
		if !p.sees("(") && !p.seesCall() && !p.seesParam() {
			p.expected("a constant, or an expression in parentheses")
		}
		return p.primary()
	})
}

func (p *parser) columnConstraint(column Name) (c Constraint, found bool) {
	c = Constraint{At: p.at(), Parts: []KeyPart{{Column: column}}}
	named := p.sees("CONSTRAINT")
	c.Name = p.constraintName()
	switch {
	case p.accept("PRIMARY KEY", "KEY"):
		c.Kind = PrimaryKey
	case p.accept("UNIQUE KEY", "UNIQUE"):
		c.Kind = UniqueIndex
	case p.sees("REFERENCES"):
		p.references(&c)
	case p.accept("CHECK"):
		c.Parts = nil
		p.check(&c)
	case named:
		p.expected("PRIMARY KEY, UNIQUE, REFERENCES or CHECK")
	default:
		return c, false
	}
	return c, true
}
