package engine

import (
	"reflect"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// Comparison is a structured argument whose values have yet to meet the type of their item.
type Comparison struct {
	operator index.Operator
	values   []any
}

// Compare returns an argument for DBFIND modes 4 and 24: an operator with its
// one value, or two for a range. A []any is one value for each leading segment.
func Compare(operator index.Operator, values ...any) Comparison { return Comparison{operator, values} }

func badArgument(format string, args ...any) error {
	return dberr.Image(BadIndexArgument, dberr.BadArgument, format, args...)
}

// argumentBytes returns an argument in the form that a mode takes.
func argumentBytes(x *index.Index, mode int, argument any) (_ string, err error) {
	switch argument.(type) {
	case index.Structured, Comparison:
		if mode != 4 && mode != 24 {
			return "", badArgument("a structured argument is for modes 4 and 24, and this is mode %d; use one of those", mode)
		}
	}
	var n index.Native
	switch a := argument.(type) {
	case []byte:
		return string(a), nil
	case index.Structured:
		bytes, err := a.Bytes()
		return string(bytes), err
	case Comparison:
		n, err = a.native()
	default:
		n.First, err = termsOf(argument)
	}
	if err != nil {
		return "", err
	}
	return n.Argument(x, mode)
}

func (c Comparison) native() (n index.Native, err error) {
	wanted := 1
	if n.Operator = c.operator; c.operator.IsRange() {
		wanted = 2
	}
	if len(c.values) != wanted || c.operator == "" {
		return n, badArgument("the operator %q has %d values; give a range two, and any other operator one", c.operator, len(c.values))
	}
	if n.First, err = termsOf(c.values[0]); err == nil && wanted == 2 {
		n.Second, err = termsOf(c.values[1])
	}
	return n, err
}

func termsOf(argument any) ([]index.Term, error) {
	row, isRow := argument.([]any)
	if !isRow {
		row = []any{argument}
	} else if len(row) == 0 {
		return nil, badArgument("the argument is a row without values; give at least one")
	}
	terms := make([]index.Term, len(row))
	for i, one := range row {
		var err error
		if terms[i].Value, err = valueOf(reflect.ValueOf(one)); err != nil {
			return nil, err
		}
	}
	return terms, nil
}

// compile returns the entries of an index that a mode and argument qualify.
func (b *Base) compile(c *core.Catalog, set *core.Set, x *index.Index, mode int, argument any) (search index.Search, err error) {
	bytes, err := argumentBytes(x, mode, argument)
	if err == nil {
		search, err = x.Compile(mode, bytes, b.settings(c))
	}
	return search, dberr.In(err, set.Table, x.Name)
}
