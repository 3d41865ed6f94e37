package function

import (
	"math"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

func sumType(args []Type) Type { return Arithmetic(value.Plus, args[0], ofKind(value.Decimal)) }

func averageType(args []Type) Type { return Arithmetic(value.Divide, args[0], ofKind(value.Int)) }

// sum adds exactly. A run of numbers with one scale is added in an int64,
// which joins the total only when it would overflow or the scale changes.
type sum struct {
	count    int64
	run      int64
	runScale int
	floats   floatSum
	total    value.Value // of all the rest; NULL for none
}

func (s *sum) Add(args []value.Value) error {
	v, err := args[0].Number()
	if err != nil {
		return err
	}
	s.count++
	n, small := v.Coefficient()
	switch {
	case v.Kind() == value.Float:
		if !s.floats.add(v.Float()) {
			return dberr.New(dberr.Overflow, "with %s the sum is out of range", v)
		}
	case small && v.Scale() == s.runScale && (s.run+n > s.run) == (n > 0):
		s.run += n
	case small:
		s.total, err = s.withRun()
		s.run, s.runScale = n, v.Scale()
	case s.total.IsNull():
		s.total = v
	case s.total.Kind() <= value.Uint:
		s.total, err = value.Plus.Apply(s.total.Round(0), v) // as a decimal, it cannot overflow
	default:
		s.total, err = value.Plus.Apply(s.total, v)
	}
	return err
}

func (s *sum) withRun() (value.Value, error) {
	run := value.NewDecimal(s.run, s.runScale)
	if s.total.IsNull() {
		return run, nil
	}
	return value.Plus.Apply(s.total, run)
}

func (s *sum) Result() (value.Value, error) {
	if s.count == 0 {
		return null, nil
	}
	total, err := s.withRun()
	if err != nil || s.floats == nil {
		return total, err
	}
	return value.Plus.Apply(total, value.NewFloat(s.floats.total()))
}

type average struct{ sum }

func (a *average) Result() (value.Value, error) {
	total, err := a.sum.Result()
	if err != nil {
		return null, err
	}
	return value.Divide.Apply(total, value.NewInt(a.count))
}

// spread finds a variance by Welford's method, which large means do not upset.
type spread struct {
	ofSample, root       bool
	count, mean, squares float64
}

func spreadAggregate(empty spread) *Aggregate {
	return ofOneArgument(givesFloat, func(value.Collation) Accumulator { return new(empty) })
}

func (s *spread) Add(args []value.Value) error {
	n, err := args[0].Number()
	if err != nil {
		return err
	}
	x := n.Float()
	step := x - s.mean
	s.count++
	s.mean += step / s.count
	s.squares += step * (x - s.mean)
	if math.IsNaN(s.squares) || math.IsInf(s.squares, 0) {
		return dberr.New(dberr.Overflow, "with %.70s the variance is out of range", n)
	}
	return nil
}

func (s *spread) Result() (value.Value, error) {
	freedom := s.count
	if s.ofSample {
		freedom--
	}
	switch {
	case freedom <= 0:
		return null, nil
	case s.root:
		return value.NewFloat(math.Sqrt(s.squares / freedom)), nil
	default:
		return value.NewFloat(s.squares / freedom), nil
	}
}
