package exec

import "github.com/dbfind/dbfind/internal/expr"

// Join opens each step once for each row of the steps before it.
type Join struct {
	Steps []Operator

	depth int // of the innermost open step
}

// Open starts the outermost loop.
func (j *Join) Open() {
	j.depth = 0
	j.Steps[0].Open()
}

// Next moves to the next combination of rows.
func (j *Join) Next() bool {
	for j.depth >= 0 {
		switch step := j.Steps[j.depth]; {
		case !step.Next():
			step.Close()
			j.depth--
		case j.depth == len(j.Steps)-1:
			return true
		default:
			j.depth++
			j.Steps[j.depth].Open()
		}
	}
	return false
}

// Close ends all loops.
func (j *Join) Close() {
	for _, step := range j.Steps {
		step.Close()
	}
}

// Optional is the inner side of an outer join: where it has no row, it has one of NULLs.
type Optional struct {
	Operator
	Run     *Run
	Sources expr.Sources

	started, padded bool
}

// Open starts the loop.
func (o *Optional) Open() {
	o.started, o.padded = false, false
	o.Operator.Open()
}

// Next moves to the next row.
func (o *Optional) Next() bool {
	if o.padded {
		return false
	}
	found, first := o.Operator.Next(), !o.started
	if o.started = true; !found && first {
		o.Sources.Clear()
		o.padded = true
		return o.Run.Err == nil
	}
	return found
}
