package infoschema

import (
	"fmt"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// CreateTable returns the statement that makes a table again. For an IMAGE
// set it makes an SQL table that holds the same rows.
func CreateTable(c *core.Catalog, set *core.Set, nextAutoIncrement uint64) string {
	return describeSet(c, set, core.Creator).createTable(nextAutoIncrement)
}

func (r relation) createTable(nextAutoIncrement uint64) string {
	collation := sqltype.CollationOr(r.set.Collation)
	var lines []string
	for _, c := range r.columns {
		lines = append(lines, c.definition(collation))
	}
	if r.set.Independent && len(r.indexes) > 0 && len(lines) > len(r.indexes[0].Segments) {
		return r.createIndependent(lines, collation)
	}
	for _, x := range r.indexes {
		lines = append(lines, indexDefinition(x))
	}
	for _, fk := range r.references {
		lines = append(lines, fk.definition())
	}
	for _, check := range r.checks {
		lines = append(lines, fmt.Sprintf("CONSTRAINT %s CHECK (%s)", syntax.QuoteName(check.Name), check.Condition))
	}
	var b strings.Builder
	fmt.Fprintf(&b, "CREATE TABLE %s (\n  %s\n) ENGINE=%s", syntax.QuoteName(r.name), strings.Join(lines, ",\n  "), engineName)
	if nextAutoIncrement > 1 {
		fmt.Fprintf(&b, " AUTO_INCREMENT=%d", nextAutoIncrement)
	}
	fmt.Fprintf(&b, " DEFAULT CHARSET=%s COLLATE=%s", collation.Charset().Name, collation)
	if r.set.Comment != "" {
		b.WriteString(" COMMENT=" + sqltype.Quote(r.set.Comment))
	}
	return b.String()
}

func (c column) definition(ofTable sqltype.Collation) string {
	words := []string{syntax.QuoteName(c.Name), c.Declared}
	add := func(condition bool, more ...string) {
		if condition {
			words = append(words, more...)
		}
	}
	if collation := sqltype.CollationOf(&c.Item); collation != "" && collation != ofTable {
		words = append(words, "CHARACTER SET", collation.Charset().Name, "COLLATE", string(collation))
	}
	add(!c.Nullable, "NOT NULL")
	add(c.Nullable && sqltype.BaseName(c.Declared) == "timestamp", "NULL")
	switch shown, isConstant := c.constantDefault(); {
	case !isConstant:
		add(c.Default != "", "DEFAULT", c.Default)
		add(c.Default == "" && c.Nullable, "DEFAULT NULL")
	case c.isBit() || codec.Domain(c.Type).Kind == value.Bytes && shown != "":
		words = append(words, "DEFAULT", shown)
	default:
		words = append(words, "DEFAULT", sqltype.Quote(shown))
	}
	add(c.OnUpdate != "", "ON UPDATE", c.OnUpdate)
	add(c.AutoIncrement, "AUTO_INCREMENT")
	add(c.Comment != "", "COMMENT", sqltype.Quote(c.Comment))
	return strings.Join(words, " ")
}

func indexDefinition(x schema.Index) string {
	parts := make([]string, len(x.Segments))
	for i, segment := range x.Segments {
		if parts[i] = syntax.QuoteName(segment.Item); segment.Size > 0 {
			parts[i] += fmt.Sprintf("(%d)", segment.Size)
		}
		if segment.Descending {
			parts[i] += " DESC"
		}
	}
	head := "KEY " + syntax.QuoteName(x.Name)
	if x.Name == schema.PrimaryKey {
		head = "PRIMARY KEY"
	} else if x.Unique {
		head = "UNIQUE " + head
	} else if x.Keywords != nil {
		head = "FULLTEXT " + head
	}
	return head + " (" + strings.Join(parts, ",") + ")" + keywordOptions(x.Keywords)
}

func keywordOptions(k *schema.Keywords) (options string) {
	if k != nil && k.MinLength > 0 {
		options = fmt.Sprintf(" MINLENGTH=%d", k.MinLength)
	}
	if k != nil && len(k.StopWords) > 0 {
		options += " STOPWORDS=" + sqltype.Quote(strings.Join(k.StopWords, " "))
	}
	return options
}

func (r relation) createIndependent(columns []string, collation sqltype.Collation) string {
	kind, key := "INDEPENDENT", len(r.indexes[0].Segments)
	if r.indexes[0].Unique {
		kind = "UNIQUE " + kind
	}
	return fmt.Sprintf("CREATE %s INDEX %s (\n  %s\n) REFERENCES (\n  %s\n) DEFAULT CHARSET=%s COLLATE=%s", kind, syntax.QuoteName(r.name),
		strings.Join(columns[:key], ",\n  "), strings.Join(columns[key:], ",\n  "), collation.Charset().Name, collation)
}

func (fk reference) definition() string {
	line := fmt.Sprintf("CONSTRAINT %s FOREIGN KEY %s REFERENCES %s %s",
		syntax.QuoteName(fk.Name), nameList(fk.Columns), syntax.QuoteName(fk.Parent), nameList(fk.ParentColumns))
	if fk.OnDelete != schema.NoAction {
		line += " ON DELETE " + string(fk.OnDelete)
	}
	if fk.OnUpdate != schema.NoAction {
		line += " ON UPDATE " + string(fk.OnUpdate)
	}
	return line
}

func nameList(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = syntax.QuoteName(name)
	}
	return "(" + strings.Join(quoted, ", ") + ")"
}

// createView keeps MySQL's order of clauses, by which its dump tools take the statement apart.
func createView(view *schema.View) string {
	name := syntax.QuoteName(view.Name)
	if view.Columns != nil {
		name += " " + nameList(view.Columns)
	}
	return "CREATE ALGORITHM=UNDEFINED SQL SECURITY INVOKER VIEW " + name + " AS " + view.Query
}

func createDatabase(name string, collation sqltype.Collation) string {
	return fmt.Sprintf("CREATE DATABASE /*!32312 IF NOT EXISTS*/ %s /*!40100 DEFAULT CHARACTER SET %s COLLATE %s */",
		syntax.QuoteName(name), collation.Charset().Name, collation)
}
