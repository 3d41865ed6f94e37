package plan

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// frame binds the frame of one call. Without one, it reaches from the first row to the last peer.
func (p *planner) frame(w *window, spec syntax.Window) *exec.Frame {
	if spec.Frame == nil {
		return &exec.Frame{Start: exec.Bound{Kind: syntax.UnboundedPreceding}, End: exec.Bound{Kind: syntax.CurrentRow}}
	}
	start, end := spec.Frame.Start, spec.Frame.End
	if start.Kind > end.Kind || start.Kind == syntax.UnboundedFollowing || end.Kind == syntax.UnboundedPreceding {
		p.fail(spec, dberr.BadWindow, "the frame starts after its end; swap its bounds")
	}
	f := &exec.Frame{Rows: spec.Frame.Rows}
	f.Start, f.End = p.bound(w, f, start), p.bound(w, f, end)
	return f
}

func (p *planner) bound(w *window, f *exec.Frame, b syntax.FrameBound) exec.Bound {
	bound := exec.Bound{Kind: b.Kind}
	switch {
	case b.Offset == nil:
	case f.Rows && b.Unit != "":
		p.fail(b.Offset, dberr.BadWindow, "an INTERVAL needs a RANGE frame")
	case f.Rows:
		bound.Offset = p.count(b.Offset, "ROWS")
	case len(w.order) != 1 || b.Unit == "" && !w.order[0].Type.Kind.IsNumber() || b.Unit != "" && !w.order[0].Type.Kind.IsTemporal():
		p.fail(b.Offset, dberr.BadWindow, "RANGE with an offset needs one ORDER BY term: a number, or a date with an INTERVAL")
	default:
		f.Order, bound.Limit = p.orderKey(w.order)[0], p.moved(w.order[0], b).Compile(p.env)
	}
	return bound
}

// moved returns the value of the order at the bound of a RANGE.
func (p *planner) moved(order orderTerm, b syntax.FrameBound) *expr.Node {
	at, offset := p.place(b.Offset), p.bind(&scope{clause: "frame"}, b.Offset)
	nonNegative := function.Scalar{SeesNull: true, Result: func(args []expr.Type) expr.Type { return args[0] },
		Eval: func(_ *function.Context, args []value.Value) (value.Value, error) {
			if n, err := args[0].Number(); args[0].IsNull() || err == nil && n.Sign() < 0 {
				return n, dberr.New(dberr.BadWindow, "the offset of a frame is %s; give one from 0", args[0].Literal())
			}
			return args[0], nil
		}}
	offset = expr.NewCall("offset", &nonNegative, at, offset)
	op, name := value.Plus, "date_add"
	if (b.Kind == syntax.Preceding) != order.descending {
		op, name = value.Minus, "date_sub"
	}
	if b.Unit == "" {
		return expr.NewArithmetic(op, at, order.Node, offset)
	}
	return builtIn(name, at, order.Node, offset, expr.NewLiteral(value.NewText(b.Unit)))
}
