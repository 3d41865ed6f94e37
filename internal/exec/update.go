package exec

import (
	"github.com/dbfind/dbfind/internal/core"
)

// Update is UPDATE, of one set or of several in a join.
type Update struct {
	Input   Operator
	Targets []*UpdateTarget
	Joined  bool // a record may come more than once
}

// UpdateTarget is the assignments to one set.
type UpdateTarget struct {
	Target
	Assignments []Assignment
}

// Apply updates each record that the input has, once.
func (u *Update) Apply(tx *core.Tx) (outcome Outcome) {
	type record struct {
		target *UpdateTarget
		number uint64
	}
	done := map[record]bool{}
	Each(u.Input, func() {
		for _, t := range u.Targets {
			read, this := t.Source.Record, record{t, t.Source.Number}
			if read == "" || done[this] {
				continue
			}
			if u.Joined {
				done[this] = true
			}
			if result := t.update(tx, this.number, t.Assignments); result != skipped {
				if outcome.Affected++; result == unchanged {
					outcome.Unchanged++
				}
				t.returnRow()
			}
			// The join goes on from the row as it read it.
			t.Source.Record = read
		}
	})
	return outcome
}

// Delete is DELETE, from one set or from several in a join.
type Delete struct {
	Input   Operator
	Targets []*Target
}

// Apply deletes each record that the input has, unless it has gone meanwhile.
func (d *Delete) Apply(tx *core.Tx) (outcome Outcome) {
	Each(d.Input, func() {
		for _, t := range d.Targets {
			if t.Source.Record == "" {
				continue
			}
			if record, err := tx.Record(t.Set, t.Source.Number); t.ok(err) && record != "" && t.ok(tx.Delete(t.Set, t.Source.Number)) {
				outcome.Affected++
				t.returnRow()
			}
		}
	})
	return outcome
}
