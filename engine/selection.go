package engine

import (
	"slices"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
	"github.com/dbfind/dbfind/internal/recordset"
)

// selection is a working set as the steps that led to it.
//
// It keeps the searches, and their result only for the state that it came from.
// A step in a later state runs them again. Combining an old result with a new
// one would be cheaper, but could count a record that is gone, or take the
// number of one that was rolled back for another's.
type selection struct {
	set *core.Set // nil if there is no working set
	core.Source
	carry *carry // in place of the source

	relation keyword.Relation
	before   *selection // unless it replaces

	result  *recordset.Set
	stateOf state
}

// state tells apart what a Base can see.
type state struct{ version, epoch uint64 }

func (b *Base) stateOf(tx *core.Tx) state { return state{tx.View.Version(), b.caller.Epoch} }

// isPlain reports whether the selection is one search of an ordered index, whose order it then keeps.
func (s *selection) isPlain() bool { return s.Tree != nil && s.before == nil }

// stepsSince returns in order the steps after the last for which known is true, and that one, or nil.
func (s *selection) stepsSince(known func(*selection) bool) (steps []*selection, start *selection) {
	for ; s != nil && !known(s); s = s.before {
		steps = append(steps, s)
	}
	slices.Reverse(steps)
	return steps, s
}

// checkDefined sees that a catalog still has all that the steps searched.
func (s *selection) checkDefined(c *core.Catalog) error {
	for step := s; step != nil; step = step.before {
		set := c.SetWithID(step.set.ID)
		defined := set != nil && set.Space == step.set.Space
		if step.carry == nil {
			defined = defined && set.HasSpace(step.Space())
		} else if err := step.carry.from.checkDefined(c); err != nil {
			return err
		} else {
			defined = defined && step.carry.IsDefined(c)
		}
		if !defined {
			return dberr.In(dberr.Image(NoWorkingSet, dberr.UnknownIndex,
				"%s or an index of it has been redefined since the DBFIND; find again", step.set.Name), step.set.Table, "")
		}
	}
	return nil
}

func (s *selection) combined(r *core.Reading, now state) *recordset.Set {
	var records *recordset.Set
	steps, start := s.stepsSince(func(step *selection) bool { return step.result != nil && step.stateOf == now })
	if start != nil {
		records = start.result
	}
	for _, step := range steps {
		own := func(among *recordset.Set) *recordset.Set {
			if step.carry != nil {
				return step.carry.records(r, now).Among(among)
			}
			return step.Records(r, among)
		}
		switch step.relation {
		case keyword.Widens:
			records = records.With(own(nil))
		case keyword.Subtracts:
			records = records.Without(own(records))
		default:
			records = own(records)
		}
	}
	if r.Err == nil {
		s.result, s.stateOf = records, now
	}
	return records
}

// stillQualifies reports whether a record qualifies as it is now. It asks no more steps than decide that.
func (s *selection) stillQualifies(r *core.Reading, number uint64, record string) bool {
	for step := s; ; step = step.before {
		var own bool
		if step.carry != nil {
			own = step.carry.admits(r, record)
		} else {
			own = step.Admits(r.Tx, number, record)
		}
		switch {
		case step.before == nil, step.relation == keyword.Widens && own, step.relation == keyword.Narrows && !own:
			return own
		case step.relation == keyword.Subtracts && own:
			return false
		}
	}
}
