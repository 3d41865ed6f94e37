package syntax

import "github.com/dbfind/dbfind/internal/dberr"

// columnType is a type with what may follow its name.
type columnType struct {
	name      string
	spellings []string
	sizes     int // the most numbers in parentheses
	numeric   bool
}

// columnTypes has each spelling before those that it starts with.
var columnTypes = []columnType{
	{"tinyint", []string{"TINYINT", "INT1"}, 1, true},
	{"smallint", []string{"SMALLINT", "INT2"}, 1, true},
	{"mediumint", []string{"MEDIUMINT", "MIDDLEINT", "INT3"}, 1, true},
	{"int", []string{"INT", "INTEGER", "INT4"}, 1, true},
	{"bigint", []string{"BIGINT", "INT8"}, 1, true},
	{"decimal", []string{"DECIMAL", "NUMERIC", "DEC", "FIXED"}, 2, true},
	{"float", []string{"FLOAT", "FLOAT4"}, 2, true},
	{"double", []string{"DOUBLE PRECISION", "DOUBLE", "REAL", "FLOAT8"}, 2, true},
	{"boolean", []string{"BOOLEAN", "BOOL"}, 0, false},
	{"bit", []string{"BIT"}, 1, false},
	{"varchar", []string{"VARCHAR", "NVARCHAR", "CHAR VARYING", "CHARACTER VARYING", "NCHAR VARYING", "NCHAR VARCHAR",
		"NATIONAL VARCHAR", "NATIONAL CHAR VARYING", "NATIONAL CHARACTER VARYING"}, 1, false},
	{"char", []string{"CHAR", "CHARACTER", "NCHAR", "NATIONAL CHAR", "NATIONAL CHARACTER"}, 1, false},
	{"binary", []string{"BINARY"}, 1, false},
	{"varbinary", []string{"VARBINARY"}, 1, false},
	{"tinyblob", []string{"TINYBLOB"}, 0, false},
	{"blob", []string{"BLOB"}, 1, false},
	{"mediumblob", []string{"MEDIUMBLOB", "LONG VARBINARY"}, 0, false},
	{"longblob", []string{"LONGBLOB"}, 0, false},
	{"tinytext", []string{"TINYTEXT"}, 0, false},
	{"text", []string{"TEXT"}, 1, false},
	{"mediumtext", []string{"MEDIUMTEXT", "LONG VARCHAR", "LONG"}, 0, false},
	{"longtext", []string{"LONGTEXT"}, 0, false},
	{"enum", []string{"ENUM"}, 0, false},
	{"json", []string{"JSON"}, 0, false},
	{"date", []string{"DATE"}, 0, false},
	{"datetime", []string{"DATETIME"}, 1, false},
	{"timestamp", []string{"TIMESTAMP"}, 1, false},
	{"time", []string{"TIME"}, 1, false},
	{"year", []string{"YEAR"}, 1, false},
}

var unsupportedTypes = wordSet(`SET GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON
	GEOMETRYCOLLECTION GEOMCOLLECTION VECTOR UUID INET4 INET6`)

func (p *parser) castType() TypeName {
	t := TypeName{At: p.at()}
	switch p.which("SIGNED", "UNSIGNED") {
	case "SIGNED":
		t.Name = "signed"
	case "UNSIGNED":
		t.Name = "unsigned"
	default:
		return p.typeName()
	}
	p.accept("INTEGER", "INT")
	return t
}

func (p *parser) typeName() TypeName {
	t := TypeName{At: p.at()}
	kind := p.columnType()
	if t.Name = kind.name; t.Name == "enum" {
		t.Members = enclosedList(p, p.string)
	} else if at := p.at(); p.sees("(") {
		if t.Sizes = enclosedList(p, p.size); len(t.Sizes) > kind.sizes {
			fail(at, dberr.Syntax, "the type %s takes %s in parentheses", t.Name,
				[]string{"nothing", "one number", "at most two numbers"}[kind.sizes])
		}
	}
	for kind.numeric && p.sees("SIGNED", "UNSIGNED") {
		t.Unsigned = p.which("SIGNED", "UNSIGNED") == "UNSIGNED" || t.Unsigned
	}
	p.refuse("ZEROFILL", "WITH TIME ZONE")
	for p.textAttribute(&t) {
	}
	return t
}

func (p *parser) columnType() columnType {
	for _, kind := range columnTypes {
		if p.accept(kind.spellings...) {
			return kind
		}
	}
	if unsupportedTypes[p.key()] {
		unsupported(p.at(), "the type "+p.key())
	}
	p.expected("a type, such as INT or VARCHAR(20)")
	return columnType{}
}

// textAttribute reads a character set or a collation, and reports whether there was one.
func (p *parser) textAttribute(t *TypeName) bool {
	switch {
	case p.acceptCharsetKeyword():
		t.Charset = p.nameOrString()
	case p.accept("ASCII"):
		t.Charset = "latin1"
	case p.accept("COLLATE"):
		t.Collation = p.nameOrString()
	case p.accept("BINARY"):
		t.Collation = "binary"
	default:
		return false
	}
	return true
}
