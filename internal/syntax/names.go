package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

// reserved holds the words that are names only in backticks or after a dot.
// MySQL reserves many more, but these keep the grammar unambiguous, and the
// others, such as KEY and RANK, are common names of IMAGE items.
var reserved = wordSet(`ALL AND AS ASC BETWEEN BINARY BY CASE COLLATE CROSS CURRENT_DATE CURRENT_TIME
	CURRENT_TIMESTAMP CURRENT_USER DEFAULT DELETE DESC DISTINCT DISTINCTROW DIV ELSE EXCEPT EXISTS FALSE
	FETCH FOR FORCE FROM GROUP HAVING IGNORE IN INNER INSERT INTERSECT INTERVAL INTO IS JOIN LEFT LIKE
	LIMIT LOCALTIME LOCALTIMESTAMP LOCK MOD NATURAL NOT NULL ON OR ORDER OUTER OVER PARTITION PROCEDURE
	REGEXP RIGHT RLIKE SELECT SET STRAIGHT_JOIN TABLE THEN TRUE UNION UPDATE USE USING UTC_DATE UTC_TIME
	UTC_TIMESTAMP VALUES WHEN WHERE WINDOW WITH XOR`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// QuoteName returns a name in backticks.
func QuoteName(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

// looksLikePunctuation finds the characters that MySQL would take into a name,
// although a reader takes them for a blank, a quote or a dash.
func looksLikePunctuation(r rune) bool {
	return r >= utf8.RuneSelf && (r == '−' || unicode.In(r, unicode.Z, unicode.Cc, unicode.Cf, unicode.Pi, unicode.Pf, unicode.Pd))
}

func (p *parser) seesName() bool {
	return p.kind() == quotedToken || p.kind() == wordToken && !reserved[p.key()]
}

func (p *parser) name() Name {
	if p.kind() == wordToken && reserved[p.key()] {
		fail(p.at(), dberr.Syntax, "expected a name, found the reserved word %s; as a name it needs backticks", p.key())
	}
	return p.anyName()
}

// anyName reads a name, which may be a reserved word.
func (p *parser) anyName() Name {
	at, kind := p.at(), p.kind()
	if kind != wordToken && kind != quotedToken || p.key() == "``" {
		p.expected("a name")
	}
	text := p.take()
	checkCharacters(at, kind, text)
	if kind == quotedToken {
		text = unquote(text)
	}
	return Name{at, text}
}

func (p *parser) names() []Name { return enclosedList(p, p.name) }

// optionalNames reads the column names that may follow the name of a query.
func (p *parser) optionalNames() []Name {
	if !p.sees("(") {
		return nil
	}
	return p.names()
}

// nameOrString reads the name of a character set, a collation or the like, in lower case.
func (p *parser) nameOrString() string {
	if p.kind() == stringToken {
		return strings.ToLower(unquote(p.take()))
	}
	return strings.ToLower(p.anyName().Text)
}

func (p *parser) tableName() TableName {
	first := p.name()
	if p.keyAhead() != "*" && p.accept(".") {
		return TableName{At: first.At, Database: first.Text, Name: p.anyName().Text}
	}
	return TableName{At: first.At, Name: first.Text}
}

func (p *parser) columnRef() *ColumnRef {
	first := p.name()
	column := &ColumnRef{At: first.At, Name: first.Text}
	for column.Database == "" && p.accept(".") {
		column.Database, column.Table, column.Name = column.Table, column.Name, p.anyName().Text
	}
	return column
}

// alias reads [AS] name, or returns "".
func (p *parser) alias() string {
	if p.accept("AS") || p.seesName() && !p.seesUnreservedClause() {
		return p.name().Text
	}
	return ""
}

// seesUnreservedClause finds the clauses whose first word could also be an alias.
func (p *parser) seesUnreservedClause() bool {
	if p.sees("OFFSET") {
		return p.seesRowCountAhead()
	}
	return p.sees("RETURNING", "FULL JOIN", "FULL OUTER")
}

// variableName returns the name in the token of a user's variable.
func variableName(spelling string) string {
	name := spelling[len("@"):]
	if startsName(int(name[0])) {
		return name
	}
	return unquote(name)
}

// systemVariable reads @@[scope.]name.
func (p *parser) systemVariable() (scope, name string) {
	at := p.at()
	name = strings.ToLower(p.take()[len("@@"):])
	switch before, after, _ := strings.Cut(name, "."); before {
	case "global", "session", "local", "persist", "persist_only":
		scope, name = strings.ToUpper(before), after
	}
	if name == "" {
		fail(at, dberr.Syntax, "expected the name of a variable after its scope")
	}
	return scope, name
}
