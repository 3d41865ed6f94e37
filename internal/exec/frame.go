package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// Frame is the rows of a partition that a window function sees.
type Frame struct {
	Rows       bool
	Start, End Bound
	Order      KeyPart // of a RANGE with an offset

	last span // both ends only ever move on
}

// Bound is one end of a Frame.
type Bound struct {
	Kind   syntax.BoundKind
	Offset func() int64 // of ROWS
	Limit  expr.Eval    // of RANGE: the order's value, moved by the offset
}

func (f *Frame) of(w *Window) span {
	if w.current == 0 {
		f.last = span{}
	}
	f.last = span{f.locate(w, &f.Start, f.last.start, 0), f.locate(w, &f.End, f.last.end, 1)}
	return span{f.last.start, max(f.last.start, f.last.end)}
}

// locate returns the first row inside a start, for past 0, or the first beyond an end, for past 1.
func (f *Frame) locate(w *Window, b *Bound, from, past int) int {
	size := w.rows.Len()
	switch {
	case b.Kind == syntax.UnboundedPreceding:
		return 0
	case b.Kind == syntax.UnboundedFollowing:
		return size
	case f.Rows && b.Kind == syntax.CurrentRow:
		return w.current + past
	case f.Rows && b.Kind == syntax.Preceding:
		return max(0, w.current+past-int(min(b.Offset(), int64(size))))
	case f.Rows:
		return min(size, w.current+past+int(min(b.Offset(), int64(size))))
	}
	var limit value.Value
	if b.Kind != syntax.CurrentRow {
		limit = w.valueAt(w.current, b.Limit)
	}
	if limit.IsNull() {
		return [...]int{w.peers.start, w.peers.end}[past]
	}
	for ; from < size && w.Run.Err == nil; from++ {
		order := value.Compare(w.valueAt(from, f.Order.Eval), limit, f.Order.Domain.Collation)
		if f.Order.Descending {
			order = -order
		}
		if order >= past {
			break
		}
	}
	return from
}

// Over returns an aggregate of each row's frame. While the frame's start stays, it only adds the new rows.
func (a *Aggregate) Over(f *Frame) WindowFunction {
	var g gathering
	var added span
	var result value.Value
	return func(w *Window) value.Value {
		frame := f.of(w)
		if w.current == 0 || frame.start != added.start {
			g, added = a.start(w.Run), span{frame.start, frame.start}
		} else if frame == added {
			return result
		}
		for ; added.end < frame.end && w.load(added.end); added.end++ {
			a.add(w.Run, g)
		}
		result = a.result(w.Run, g)
		return result
	}
}

// Nth returns x of the row at a position in the frame, from 1, or of the last row for position 0.
func Nth(f *Frame, x expr.Eval, position func() int64) WindowFunction {
	return func(w *Window) value.Value {
		frame, n := f.of(w), position()
		size := int64(frame.end - frame.start)
		switch {
		case size == 0 || n > size:
			return value.Value{}
		case n == 0:
			return w.valueAt(frame.end-1, x)
		default:
			return w.valueAt(frame.start+int(n)-1, x)
		}
	}
}
