package plan

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/syntax"
)

// setOperation is INTERSECT or EXCEPT of two arms, or UNION of any number.
type setOperation struct {
	rowShape
	op   syntax.SetOperator
	all  bool
	arms []query
}

func (p *planner) setOperation(around *scope, s *syntax.SetOperation) query {
	var arms []query
	for _, body := range armsOf(s) {
		arms = append(arms, p.body(around, body))
	}
	return &setOperation{p.commonShape(s, arms), s.Op, s.All, arms}
}

// armsOf flattens a chain of unions, as far as one removal of duplicates, or none, serves it all.
func armsOf(s *syntax.SetOperation) []syntax.QueryBody {
	arms, left := []syntax.QueryBody{s.Right}, s.Left
	for {
		inner, ok := left.(*syntax.SetOperation)
		if !ok || s.Op != syntax.Union || inner.Op != syntax.Union || s.All && !inner.All {
			break
		}
		arms, left = append(arms, inner.Right), inner.Left
	}
	arms = append(arms, left)
	slices.Reverse(arms)
	return arms
}

// commonShape has the names of the first arm, and types that hold the values of all.
func (p *planner) commonShape(at positioned, arms []query) (shape rowShape) {
	first := arms[0].result()
	for _, arm := range arms {
		if n := len(arm.result().columns); n != len(first.columns) {
			p.fail(at, dberr.UnequalArms, "The used SELECT statements have a different number of columns: %d and %d", len(first.columns), n)
		}
	}
	for i, c := range first.columns {
		types := make([]expr.Type, len(arms))
		for j, arm := range arms {
			types[j] = arm.result().types[i]
		}
		shape.add(c.name, function.Common(types...), nil)
	}
	return shape
}

// push offers the condition to each arm whose values come out unchanged.
func (s *setOperation) push(condition *expr.Node) {
	for _, arm := range s.arms {
		safe := true
		pushed := condition.Rewrite(func(c *expr.Node) *expr.Node {
			n := arm.result().columns[c.Column].node
			safe = safe && n.Type == c.Type && (s.op == syntax.Union && s.all || hasOneSpelling(n.Type) && !n.Type.Padded)
			return n
		})
		if safe {
			arm.push(pushed)
		}
	}
}

func (s *setOperation) estimate(p *planner) (rows float64) {
	for _, arm := range s.arms {
		rows += arm.estimate(p)
	}
	return rows
}

// buildArms makes each query fill the source of a shape.
func (p *planner) buildArms(shape *rowShape, arms []query, repeated bool) (built []exec.Operator) {
	for _, arm := range arms {
		projection := exec.Projection{Out: shape.out}
		for i, n := range arm.result().nodes() {
			projection.Evals = append(projection.Evals, expr.Converted(p.env, n, shape.types[i]))
		}
		built = append(built, &exec.Project{Operator: arm.build(p, repeated), Projection: projection, Run: p.run})
	}
	return built
}

func (s *setOperation) build(p *planner, repeated bool) exec.Operator {
	arms := p.buildArms(&s.rowShape, s.arms, repeated)
	switch {
	case s.op != syntax.Union:
		return &exec.Compare{Run: p.run, Left: arms[0], Right: arms[1], Key: p.key(s.nodes()), Out: s.out, Except: s.op == syntax.Except, All: s.all}
	case s.all:
		return &exec.Concat{Arms: arms}
	default:
		return &exec.Distinct{Run: p.run, Input: &exec.Concat{Arms: arms}, Key: p.key(s.nodes()), Carry: expr.Sources{s.out}}
	}
}
