package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Ranking is a window function without arguments.
type Ranking struct {
	Kind    value.Kind
	Compute WindowFunction
}

// Rankings has them by name.
var Rankings = map[string]Ranking{
	"row_number": {value.Int, func(w *Window) value.Value { return value.NewInt(int64(w.current + 1)) }},
	"rank":       {value.Int, func(w *Window) value.Value { return value.NewInt(int64(w.peers.start + 1)) }},
	"dense_rank": {value.Int, func(w *Window) value.Value { return value.NewInt(int64(w.rank)) }},
	"percent_rank": {value.Float, func(w *Window) value.Value {
		return value.NewFloat(float64(w.peers.start) / float64(max(1, w.rows.Len()-1)))
	}},
	"cume_dist": {value.Float, func(w *Window) value.Value {
		return value.NewFloat(float64(w.peers.end) / float64(w.rows.Len()))
	}},
}

// Tile is NTILE. The first tiles take the rows that are left over.
func Tile(tiles func() int64) WindowFunction {
	return func(w *Window) value.Value {
		row, rows, n := int64(w.current), int64(w.rows.Len()), max(1, tiles())
		size, larger := rows/n, rows%n
		if row < larger*(size+1) {
			return value.NewInt(row/(size+1) + 1)
		}
		return value.NewInt((row-larger)/size + 1)
	}
}

// Shift is LEAD, for direction 1, and LAG, for -1.
func Shift(direction int, x expr.Eval, distance func() int64, otherwise expr.Eval) WindowFunction {
	return func(w *Window) value.Value {
		other := w.current + direction*int(min(distance(), int64(w.rows.Len())))
		if other < 0 || other >= w.rows.Len() {
			return w.valueAt(w.current, otherwise)
		}
		return w.valueAt(other, x)
	}
}
