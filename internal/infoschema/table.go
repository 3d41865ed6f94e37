// Package infoschema shows the catalog as MySQL's tools expect to find it: as
// the tables of information_schema, and through SHOW.
package infoschema

import (
	"math"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Version is what VERSION() returns. Tools choose their queries by its numbers.
const Version = "8.0.40-dbfind"

const (
	catalogName  = "def"
	systemSchema = "information_schema"
	// engineName promises transactions and foreign keys to those who read it.
	engineName = "InnoDB"
)

// Column is a column of a Table. Any of them may hold NULL.
type Column struct {
	Name string
	Type schema.Type
}

// Table is a table of information_schema, or the result of a SHOW.
type Table struct {
	Name       string
	Columns    []Column
	Rows       func(State) ([][]value.Value, error)
	LikeColumn int // the column that SHOW … LIKE matches
}

// Variable is a system variable.
type Variable struct {
	Name  string
	Value value.Value
}

// State is what the rows are made from.
type State struct {
	Tx    *core.Tx
	Class core.Class
	// ViewColumns fails for a view that does not compile, or that the class may not read.
	ViewColumns func(*schema.View) ([]schema.Item, error)
	Variables   func() []Variable
	Server      Server
}

// row has values by the name of their column. What it lacks is NULL.
type row map[string]value.Value

// source makes the rows of a table.
type source func(State) ([]row, error)

func none(State) ([]row, error) { return nil, nil }

var sources = map[string]source{
	"CHARACTER_SETS":                        characterSets,
	"CHECK_CONSTRAINTS":                     ofEach(relation.checkRows),
	"COLLATIONS":                            collations,
	"COLLATION_CHARACTER_SET_APPLICABILITY": collations,
	"COLUMNS":                               ofEach(relation.columnRows),
	"ENGINES":                               engines,
	"KEY_COLUMN_USAGE":                      ofEach(relation.keyColumnRows),
	"PROCESSLIST":                           processes,
	"REFERENTIAL_CONSTRAINTS":               ofEach(relation.referenceRows),
	"SCHEMATA":                              schemata,
	"STATISTICS":                            ofEach(relation.indexRows),
	"TABLES":                                tables,
	"TABLE_CONSTRAINTS":                     ofEach(relation.constraintRows),
	"VIEWS":                                 views,
}

// Lookup returns a table of information_schema by its name in any case, or nil.
func Lookup(name string) *Table {
	name = strings.ToUpper(name)
	if headings[name] == "" {
		return nil
	}
	rows := sources[name]
	if rows == nil {
		rows = none
	}
	return newTable(name, headings[name], rows)
}

var columnTypes = map[string]schema.Type{
	"":     {Kind: schema.VarChar, Length: 255, CaseBlind: true},
	"text": {Kind: schema.Text, Length: math.MaxInt32},
	"int":  {Kind: schema.Int, Length: 8},
	"uint": {Kind: schema.Uint, Length: 8},
	"time": {Kind: schema.DateTime},
}

// readHeading reads columns written as Name[=KEY][:type], with commas between
// them. KEY finds the value in a row, and is the name itself if left out.
func readHeading(heading string) (columns []Column, keys []string) {
	for column := range strings.SplitSeq(heading, ",") {
		column, kind, _ := strings.Cut(strings.TrimSpace(column), ":")
		name, key, renamed := strings.Cut(column, "=")
		if !renamed {
			key = name
		}
		columns, keys = append(columns, Column{name, columnTypes[kind]}), append(keys, key)
	}
	return columns, keys
}

func newTable(name, heading string, from source) *Table {
	columns, keys := readHeading(heading)
	return &Table{Name: name, Columns: columns, Rows: func(s State) ([][]value.Value, error) {
		rows, err := from(s)
		values := make([][]value.Value, len(rows))
		for i, r := range rows {
			values[i] = make([]value.Value, len(keys))
			for j, key := range keys {
				values[i][j] = r[key]
			}
		}
		return values, err
	}}
}

func text[T ~string](s T) value.Value { return value.NewText(string(s)) }

func number(n int) value.Value { return value.NewInt(int64(n)) }

func choose(condition bool, yes, no string) value.Value {
	if condition {
		return text(yes)
	}
	return text(no)
}
