package translate

import "github.com/dbfind/dbfind/internal/syntax"

// Condition is a part of a WHERE clause, as far as it concerns one set. What
// cannot be said with the types below is a nil Condition, and is left to the filter.
//
// A column is a position in the set's layout. An operand is a position among
// the values that each execution supplies: constants, parameters, and columns
// of outer rows.
type Condition interface{ mentions(column int) bool }

// And is true if all its terms are.
type And []Condition

// Or is true if any of its terms is.
type Or []Condition

// Not is true if its condition is false.
type Not struct{ Condition Condition }

// Compare is "column Op operand", under the column's collation.
type Compare struct {
	Column  int
	Op      syntax.Comparator
	Operand int
}

// Like is "column LIKE pattern ESCAPE escape", where both are operands.
type Like struct{ Column, Pattern, Escape int }

// IsNull is "column IS NULL".
type IsNull struct{ Column int }

// Known is a condition without columns, whose operand is 1, 0 or NULL.
type Known struct{ Operand int }

func (c And) mentions(column int) bool {
	for _, term := range c {
		if term != nil && term.mentions(column) {
			return true
		}
	}
	return false
}

func (c Or) mentions(column int) bool      { return And(c).mentions(column) }
func (c Not) mentions(column int) bool     { return And{c.Condition}.mentions(column) }
func (c Compare) mentions(column int) bool { return c.Column == column }
func (c Like) mentions(column int) bool    { return c.Column == column }
func (c IsNull) mentions(column int) bool  { return c.Column == column }
func (Known) mentions(int) bool            { return false }

var opposites = map[syntax.Comparator]syntax.Comparator{
	syntax.Equal: syntax.NotEqual, syntax.NotEqual: syntax.Equal,
	syntax.Less: syntax.GreaterOrEqual, syntax.GreaterOrEqual: syntax.Less,
	syntax.Greater: syntax.LessOrEqual, syntax.LessOrEqual: syntax.Greater,
}
