package engine

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/schema"
)

const undoMode, carryMode = 13, 14

// Step is an argument of DBFIND that builds on the set's working set.
type Step struct {
	relation keyword.Relation
	argument any
}

// And narrows the working set to the entries that an argument qualifies.
func And(argument any) Step { return Step{keyword.Narrows, argument} }

// Or widens the working set by the entries that an argument qualifies.
func Or(argument any) Step { return Step{keyword.Widens, argument} }

// AndNot takes the entries that an argument qualifies out of the working set.
func AndNot(argument any) Step { return Step{keyword.Subtracts, argument} }

// isStep reports whether a call may be meant to build on the working set.
func isStep(mode int, argument any) bool {
	_, is := argument.(Step)
	return is || mode == index.KeywordMode || mode == undoMode
}

// find compiles a DBFIND into next. It reads nothing, and leaves the set's working set alone.
func (b *Base) find(next *selection, tx *core.Tx, set *core.Set, mode int, item string, argument any) (err error) {
	current := &b.positionIn(set).selected
	if mode == undoMode {
		if current.before == nil {
			return noWorkingSet(set, "%s has no step to undo; mode 13 follows a DBFIND that narrowed, widened or subtracted")
		}
		*next = *current.before
		return next.checkDefined(tx.Catalog())
	}
	*next = selection{set: set}
	if step, ok := argument.(Step); ok {
		next.relation, argument = step.relation, step.argument
	}
	if mode == carryMode {
		next.carry, err = b.carryTo(tx.Catalog(), set, item, argument)
	} else {
		err = b.compileStep(next, tx.Catalog(), mode, item, argument)
	}
	switch {
	case err != nil || next.relation == keyword.Replaces:
		return err
	case current.set == nil:
		return noWorkingSet(set, "%s has no working set to narrow, widen or subtract from; start with a plain DBFIND")
	}
	// Only the last step is likely to be undone, and the results of all could fill the memory.
	if next.before = new(*current); current.before != nil {
		current.before.result = nil
	}
	return next.before.checkDefined(tx.Catalog())
}

func noWorkingSet(set *core.Set, format string) error {
	return dberr.In(dberr.Image(NoWorkingSet, dberr.BadArgument, format, set.Name), set.Table, "")
}

func (b *Base) compileStep(s *selection, c *core.Catalog, mode int, item string, argument any) error {
	x, err := b.indexNamed(c, s.set, item, mode)
	if err != nil {
		return err
	}
	bytes, err := argumentBytes(x, mode, argument)
	if err != nil {
		return dberr.In(err, s.set.Table, x.Name)
	}
	leading, err := s.Compile(s.set, x, mode, bytes, b.settings(c))
	switch {
	case err != nil || leading == keyword.Replaces:
		return err
	case s.relation != keyword.Replaces:
		return dberr.In(badArgument("the argument starts with an operator, and is inside And, Or or AndNot too; remove one"), s.set.Table, x.Name)
	}
	s.relation = leading
	return nil
}

func (b *Base) compileAlone(s *core.Source, c *core.Catalog, set *core.Set, x *index.Index, mode int, argument any) error {
	bytes, err := argumentBytes(x, mode, argument)
	if err != nil {
		return dberr.In(err, set.Table, x.Name)
	}
	return s.CompileAlone(set, x, mode, bytes, b.settings(c))
}

// walkOf takes over a snapshot, unless it fails.
func (b *Base) walkOf(ctx context.Context, tx *core.Tx, s *selection, mode int) (*walk, error) {
	if s.isPlain() {
		w := b.newWalk(tx, s.set, s.Tree, s.Search)
		if w.oneEnd = max(mode, -mode) >= 100; mode == undoMode {
			w.search.Counts, w.search.FromEnd = true, false
		}
		return w, nil
	}
	r := core.Reading{Ctx: ctx, Tx: tx}
	if s.combined(&r, b.stateOf(tx)); r.Err != nil {
		return nil, r.Err
	}
	return &walk{tx: tx, set: s.set, search: index.Search{Method: index.TPI}, epoch: b.caller.Epoch, chosen: new(*s)}, nil
}

func (w *walk) measureChosen(status *Status) error {
	records := w.chosen.result
	if status.Count = uint64(records.Len()); status.Count == 0 {
		return dberr.In(dberr.Image(NoEntry, dberr.DoesNotExist, "no entry of %s qualifies", w.set.Name), w.set.Table, "")
	}
	if w.set.Kind == schema.Detail {
		status.Backward, status.Forward = records.Beyond(0, true), records.Beyond(0, false)
	}
	return nil
}

// advanceByNumber is advance for chosen records.
func (w *walk) advanceByNumber(ctx context.Context, now *core.Tx, live bool, h heading) (f found, err error) {
	if f.tx = w.tx; live {
		f.tx = now
	}
	if now.Catalog().Generation != w.tx.Catalog().Generation {
		if err := w.chosen.checkDefined(now.Catalog()); err != nil {
			return f, err
		}
	}
	r := core.Reading{Ctx: ctx, Tx: f.tx}
	for number := w.number; r.Err == nil; {
		if number = w.chosen.result.Beyond(number, h.backward); number == 0 {
			break
		}
		f.record, err = f.tx.Record(w.set, number)
		if r.OK(err) && f.record != "" && (!live || w.chosen.stillQualifies(&r, number, f.record)) && r.Err == nil {
			w.number, f.number = number, number
			break
		}
	}
	return f, r.Err
}
