package infoschema

import (
	"fmt"
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

// ColumnDefinition returns a column of a set as CREATE TABLE has it.
func ColumnDefinition(set *core.Set, c codec.Column) string {
	return column{Item: sqltype.ColumnOf(c)}.definition(sqltype.CollationOr(set.Collation))
}

// AddedConstraints returns the indexes, foreign keys and checks that SQL has added to an IMAGE set, as CREATE TABLE has them.
func AddedConstraints(set *core.Set) (lines []string) {
	for _, x := range slices.DeleteFunc(slices.Clone(set.Indexes), func(x schema.Index) bool { return !x.FromSQL }) {
		lines = append(lines, indexDefinition(x))
	}
	for _, fk := range set.ForeignKeys {
		lines = append(lines, reference{ForeignKey: fk}.definition())
	}
	for _, check := range set.Checks {
		lines = append(lines, fmt.Sprintf("CONSTRAINT %s CHECK (%s)", syntax.QuoteName(check.Name), check.Condition))
	}
	return lines
}
