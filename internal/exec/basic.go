package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/value"
)

// OneRow has one row without columns.
type OneRow struct{ done bool }

// Open starts the loop.
func (o *OneRow) Open() { o.done = false }

// Next reports true once.
func (o *OneRow) Next() bool {
	first := !o.done
	o.done = true
	return first
}

// Close does nothing.
func (o *OneRow) Close() {}

// Filter keeps the rows that pass a test.
type Filter struct {
	Operator
	Test expr.Test
}

// Next moves to the next row that passes.
func (f *Filter) Next() bool {
	for f.Operator.Next() {
		if f.Test() {
			return true
		}
	}
	return false
}

// Projection computes the values of a Source from the current rows.
type Projection struct {
	Evals []expr.Eval
	Out   *expr.Source
}

// Compute fills the source.
func (p *Projection) Compute() {
	for i, eval := range p.Evals {
		p.Out.Values[i] = eval()
	}
}

// Project computes a Projection for each row.
type Project struct {
	Operator
	Projection
	Run *Run
}

// Next computes the next row.
func (p *Project) Next() bool {
	if !p.Operator.Next() {
		return false
	}
	p.Compute()
	return p.Run.Err == nil
}

// Limit skips some rows, and ends after some more.
type Limit struct {
	Operator
	Offset, Count func() int64

	skip, left int64
}

// Open starts the loop.
func (l *Limit) Open() {
	if l.skip, l.left = l.Offset(), l.Count(); l.left > 0 {
		l.Operator.Open()
	}
}

// Next moves to the next row within the limit.
func (l *Limit) Next() bool {
	for ; l.left > 0 && l.skip > 0; l.skip-- {
		if !l.Operator.Next() {
			return false
		}
	}
	l.left--
	return l.left >= 0 && l.Operator.Next()
}

// Computed is a table whose rows are made when it is opened.
type Computed struct {
	Run  *Run
	Rows func() ([][]value.Value, error)
	Out  *expr.Source

	left [][]value.Value
}

// Open makes the rows.
func (c *Computed) Open() {
	var err error
	c.left, err = c.Rows()
	c.Run.ok(err)
}

// Next moves to the next row.
func (c *Computed) Next() bool {
	if len(c.left) == 0 || !c.Run.Tick() {
		return false
	}
	copy(c.Out.Values, c.left[0])
	c.left = c.left[1:]
	return true
}

// Close frees the rows.
func (c *Computed) Close() { c.left = nil }

// Replay reads the rows that were saved in a list.
type Replay struct {
	Run  *Run
	List *spill.List
	Out  *expr.Source

	next int
}

// Open starts at the first row.
func (r *Replay) Open() { r.next = 0 }

// Next moves to the next row.
func (r *Replay) Next() bool {
	if r.next >= r.List.Len() || !r.Run.Tick() {
		return false
	}
	row, ok := r.List.At(r.next)
	if r.next++; ok {
		expr.Sources{r.Out}.Restore(row.Payload)
	}
	return ok
}

// Close leaves the list to its owner.
func (r *Replay) Close() {}
