package engine

import "github.com/dbfind/dbfind/internal/core"

// referenceOf returns what a key of an independent index leads to, with nil for what the class may not read.
func (b *Base) referenceOf(index *core.Set, record string) any {
	var values []any
	for column := len(index.Keys[0].Segments); column < len(index.Layout.Columns); column++ {
		var v any
		if b.caller.Class.MayReadColumn(index, column) {
			v = goValue(index.Layout.Value(record, column))
		}
		values = append(values, v)
	}
	if len(values) == 1 {
		return values[0]
	}
	return values
}
