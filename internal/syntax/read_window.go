package syntax

import "github.com/dbfind/dbfind/internal/dberr"

func (p *parser) over() *Window {
	if p.sees("(") {
		return p.window()
	}
	name := p.name()
	return &Window{At: name.At, Base: name.Text}
}

func (p *parser) namedWindow() NamedWindow {
	name := p.name()
	p.expect("AS")
	return NamedWindow{name, p.window()}
}

func (p *parser) window() *Window {
	w := &Window{At: p.at()}
	p.expect("(")
	if p.seesName() && !p.sees("ROWS", "RANGE", "GROUPS") {
		w.Base = p.name().Text
	}
	if p.accept("PARTITION") {
		p.expect("BY")
		w.PartitionBy = list(p, p.expr)
	}
	w.OrderBy = p.orderBy()
	p.refuseAs("GROUPS", "a GROUPS frame")
	if unit := p.which("ROWS", "RANGE"); unit != "" {
		w.Frame = p.frame(unit == "ROWS")
	}
	p.refuseAs("EXCLUDE", "EXCLUDE in a frame")
	p.expect(")")
	return w
}

func (p *parser) frame(rows bool) *Frame {
	at := p.at()
	between := p.accept("BETWEEN")
	f := &Frame{Rows: rows, Start: p.frameBound(rows), End: FrameBound{Kind: CurrentRow}}
	if between {
		p.expect("AND")
		f.End = p.frameBound(rows)
	}
	if f.Start.Kind > f.End.Kind || f.Start.Kind == UnboundedFollowing || f.End.Kind == UnboundedPreceding {
		fail(at, dberr.Syntax, "the frame ends before it starts")
	}
	return f
}

func (p *parser) frameBound(rows bool) FrameBound {
	var bound FrameBound
	switch {
	case p.accept("CURRENT ROW"):
		return FrameBound{Kind: CurrentRow}
	case p.accept("UNBOUNDED PRECEDING"):
		return FrameBound{Kind: UnboundedPreceding}
	case p.accept("UNBOUNDED FOLLOWING"):
		return FrameBound{Kind: UnboundedFollowing}
	case rows:
		bound.Offset = p.rowCount()
	case p.accept("INTERVAL"):
		bound.Offset, bound.Unit = p.expr(), p.timeUnit()
	case p.kind() == numberToken || p.seesParam():
		bound.Offset = p.primary()
	default:
		p.expected("UNBOUNDED, CURRENT ROW, INTERVAL or a number")
	}
	bound.Kind = Preceding
	if p.expect("PRECEDING", "FOLLOWING") == "FOLLOWING" {
		bound.Kind = Following
	}
	return bound
}
