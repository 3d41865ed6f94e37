package syntax

import (
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

// keywordOption reads MINLENGTH [=] n or STOPWORDS [=] 'words'.
func (p *parser) keywordOption(c *Constraint) bool {
	switch {
	case c.Kind != FullTextIndex:
		return false
	case p.acceptOption("MINLENGTH"):
		c.MinLength = p.size()
	case p.acceptOption("STOPWORDS"):
		c.StopWords = append(c.StopWords, strings.Fields(p.string())...)
	default:
		return false
	}
	return true
}

// createIndependent reads [UNIQUE] INDEPENDENT INDEX name (key columns) REFERENCES (columns).
func (p *parser) createIndependent(at At) *CreateTable {
	index := Constraint{At: at}
	if p.accept("UNIQUE") {
		index.Kind = UniqueIndex
	}
	p.expect("INDEPENDENT INDEX")
	s := &CreateTable{At: at, IfNotExists: p.accept("IF NOT EXISTS"), Independent: true}
	s.Table = p.tableName()
	s.Columns, index.Name = enclosedList(p, p.plainColumn), s.Table.Name
	for _, column := range s.Columns {
		index.Parts = append(index.Parts, KeyPart{Column: column.Name})
	}
	p.expect("REFERENCES")
	s.Columns, s.Constraints = append(s.Columns, enclosedList(p, p.plainColumn)...), []Constraint{index}
	for s.Options.At = p.at(); p.charsetOption(&s.Options); {
	}
	return s
}

func (p *parser) plainColumn() ColumnDef {
	column, constraints := p.columnDef()
	if len(constraints) > 0 || column.AutoIncrement {
		fail(column.Name.At, dberr.BadDefinition, "%s is part of an independent index, and takes no key, check or AUTO_INCREMENT; remove it",
			dberr.Quote(column.Name.Text))
	}
	return column
}
