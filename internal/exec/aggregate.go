package exec

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/value"
)

// Aggregate is one call of an aggregate function.
type Aggregate struct {
	Function  *function.Aggregate
	Args      []expr.Eval
	Collation value.Collation
	Distinct  Key // of the arguments, or nil
	Order     Key // of GROUP_CONCAT, or nil
	At        dberr.Position

	args         expr.Source
	key, payload []byte
}

// gathering is the state of one Aggregate in one group.
type gathering struct {
	function.Accumulator
	waiting *waitingRows // only with DISTINCT or ORDER BY
}

type waitingRows struct {
	seen   spill.Set
	sorter spill.Sorter
}

func (a *Aggregate) start(run *Run) gathering {
	if a.args.Values == nil {
		a.args.Values = make([]value.Value, len(a.Args))
	}
	g := gathering{Accumulator: a.Function.New(a.Collation)}
	if a.Distinct != nil || a.Order != nil {
		g.waiting = &waitingRows{}
		g.waiting.seen.Reset(&run.Budget)
		g.waiting.sorter.Reset(&run.Budget)
	}
	return g
}

// add gives the current row to a group.
func (a *Aggregate) add(run *Run, g gathering) {
	args := a.args.Values
	for i, arg := range a.Args {
		if args[i] = arg(); args[i].IsNull() && !a.Function.SeesNull {
			return
		}
	}
	if g.waiting == nil {
		if err := g.Add(args); err != nil {
			run.Fail(dberr.Place(err, a.At))
		}
		return
	}
	if a.Distinct != nil {
		a.key = a.key[:0]
		for i, part := range a.Distinct {
			a.key = part.Domain.AppendKey(a.key, args[i])
		}
		if !g.waiting.seen.Add(a.key, a.save) {
			return
		}
	}
	a.key, _ = a.Order.Append(a.key[:0])
	a.pass(run, g, a.key)
}

// save packs the arguments, and the sort key after them.
func (a *Aggregate) save() []byte {
	order, _ := a.Order.Append(nil)
	a.payload = value.NewBytes(string(order)).Pack(expr.Sources{&a.args}.Save(a.payload[:0]))
	return a.payload
}

// pass hands on the arguments of a row that DISTINCT lets through.
func (a *Aggregate) pass(run *Run, g gathering, order []byte) {
	if a.Order == nil {
		run.ok(dberr.Place(g.Add(a.args.Values), a.At))
		return
	}
	a.payload = expr.Sources{&a.args}.Save(a.payload[:0])
	g.waiting.sorter.Add(order, a.payload)
}

// result ends a group. Without DISTINCT and ORDER BY it may be asked again after more rows.
func (a *Aggregate) result(run *Run, g gathering) value.Value {
	if g.waiting != nil {
		for payload, ok := g.waiting.seen.Rest(); ok && run.Tick(); payload, ok = g.waiting.seen.Rest() {
			for i := range a.args.Values {
				a.args.Values[i], payload = value.Unpack(payload)
			}
			order, _ := value.Unpack(payload)
			a.pass(run, g, []byte(order.String()))
		}
		for row, ok := g.waiting.sorter.Next(); ok && run.Tick(); row, ok = g.waiting.sorter.Next() {
			expr.Sources{&a.args}.Restore(row.Payload)
			run.ok(dberr.Place(g.Add(a.args.Values), a.At))
		}
		g.free()
	}
	v, err := g.Result()
	return run.Check(v, err, &a.At)
}

func (g gathering) free() {
	if g.waiting != nil {
		g.waiting.seen.Reset(nil)
		g.waiting.sorter.Reset(nil)
	}
}
