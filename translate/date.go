package translate

import (
	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// compareDate gives the keys of a date item between the first and the last day
// that pass. Keys that are no dates lie among them, so the filter stays.
func (a atom) compareDate(op syntax.Comparator, constant value.Value) ([]span, fidelity) {
	if op == syntax.NotEqual || op != syntax.Equal && !codec.DatesInOrder(a.column) {
		return nil, unknown
	}
	isBefore := func(x, y value.Value) bool { return x.Time().Before(y.Time()) }
	dayAt := func(offset int) value.Value {
		return value.NewTemporal(value.Date, constant.Time().AddDate(0, 0, offset))
	}
	// The nearest days at or around the constant, which may have a time of day.
	floor, ceiling := dayAt(0), dayAt(0)
	if isBefore(floor, constant) {
		ceiling = dayAt(1)
	}
	first, last := codec.Extremes(a.column)
	from, to := first, last
	switch op {
	case syntax.Equal:
		from, to = ceiling, floor
	case syntax.Less:
		to = value.NewTemporal(value.Date, ceiling.Time().AddDate(0, 0, -1))
	case syntax.LessOrEqual:
		to = floor
	case syntax.Greater:
		from = dayAt(1)
	default:
		from = ceiling
	}
	if isBefore(from, first) {
		from = first
	}
	if isBefore(last, to) {
		to = last
	}
	if isBefore(to, from) {
		return nil, precise
	}
	key := func(day value.Value) index.Part {
		bytes, _ := codec.Encode(a.column, day) // it lies between the extremes
		return index.Part{Kind: index.Whole, Bytes: bytes}
	}
	low, high := index.Before(key(from)), index.After(key(to))
	if spans := between(a.segment, low, high); spans != nil {
		return spans, superset
	}
	// Years of two digits start again at 00 between these days.
	return append(between(a.segment, index.Before(anyValue), high), between(a.segment, low, index.After(anyValue))...), superset
}
