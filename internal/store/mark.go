package store

import "slices"

// Mark is a point in a transaction that it can return to.
type Mark struct {
	stretch       *stretch
	undo, dropped int
}

// Mark returns the present point. Until it is released, the transaction remembers the way back.
func (tx *Tx) Mark() Mark {
	tx.stretch.marks++
	return Mark{tx.stretch, len(tx.stretch.undo), len(tx.dropped)}
}

// Release ends a mark.
func (tx *Tx) Release(m Mark) {
	if m.stretch.marks--; m.stretch.marks > 0 {
		return
	}
	m.stretch.undo = m.stretch.undo[:0]
	if m.stretch != tx.stretch {
		tx.forget(m.stretch)
	}
}

func (tx *Tx) forget(s *stretch) {
	if at := slices.Index(tx.marked, s); at >= 0 {
		s.version.release()
		tx.marked = slices.Delete(tx.marked, at, at+1)
	}
}

// RollbackTo undoes the writes since a mark. Later marks may then only be released.
func (tx *Tx) RollbackTo(m Mark) {
	s := m.stretch
	if s != tx.stretch {
		tx.restore(s.version)
		tx.forget(s)
		tx.stretch, tx.pending = s, s.pending
	}
	for _, step := range slices.Backward(s.undo[m.undo:]) {
		switch p := s.pending[step.space]; {
		case step.number == 0:
			p.unordered = append(p.unordered, change{entry: step.text, added: !step.flag})
		case step.flag:
			p.records.Set(step.number, step.text)
		default:
			p.records.Delete(step.number)
		}
	}
	s.undo, tx.dropped = s.undo[:m.undo], tx.dropped[:m.dropped]
}
