package session

import (
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// spanOf finds the INSERT of one small row of plain values.
func spanOf(st *syntax.Parsed, args []Arg) core.Span {
	x, inserts := st.Statement.(*syntax.Insert)
	if !inserts || len(x.Rows) != 1 || x.Replace || x.OnDuplicate != nil || slices.ContainsFunc(st.Params, isVariable) ||
		slices.ContainsFunc(x.Rows[0], mayTakeLong) ||
		slices.ContainsFunc(x.Returning, func(item syntax.SelectItem) bool { return item.X != nil && mayTakeLong(item.X) }) {
		return core.Unbounded
	}
	bytes := 0
	for _, given := range x.Rows[0] {
		if literal, ok := given.(*syntax.Literal); ok {
			bytes += textSize(literal.Value)
		}
	}
	for i := range args {
		bytes += textSize(args[i].Value)
	}
	return core.SpanOfEntry(bytes)
}

// mayTakeLong is true of all that could hold a query, SLEEP or GET_LOCK.
func mayTakeLong(x syntax.Expr) bool {
	switch x := x.(type) {
	case *syntax.Literal, *syntax.Param, *syntax.Default, *syntax.ColumnRef:
		return false
	case *syntax.Negate:
		return mayTakeLong(x.X)
	case *syntax.Call:
		return len(x.Args) > 0
	}
	return true
}

func textSize(v value.Value) int {
	if v.Kind() == value.Text || v.Kind() == value.Bytes {
		return len(v.String())
	}
	return 0
}
