package store

const (
	// A lap takes as many bytes of journal as the leaves weigh, within these
	// limits. The upper one bounds what must be read back after a crash.
	shortestLap = 256 << 10
	longestLap  = 64 << 20
	// Close leaves a space with no more journal than this, so that its next use starts at once.
	restingJournal = 1 << 20
)

// lap is the sweep's way through the leaves of a space. It rewrites each that
// has notes, so at its end no leaf needs the journal from before its start.
type lap struct {
	start    uint64 // the step that began it; 0 before it has begun
	next     string // the fence that it goes on from
	owed     float64
	obsolete uint64 // the journal before this step is yet to be deleted
	// The journal's bytes from before the start, and since.
	earlier, later int
}

// journaled makes the sweep owe its share of the leaves.
func (l *lap) journaled(bytes, leaves int) {
	l.later += bytes
	l.owed += float64(leaves) * float64(bytes) / float64(min(max(leaves*blockWeight/2, shortestLap), longestLap))
}

func (d *directory) owesSweep() bool { return d.lap.owed >= float64(min(d.leaves, groupLeaves)) }

// sweep moves the lap on by what it owes, but by enough to be worth a batch, and by no more than fits one.
func (e *edit) sweep() error {
	if err := e.openDirectory(); err != nil {
		return err
	}
	d, l := e.directory, &e.directory.lap
	if l.start == 0 {
		l.start, l.next, l.earlier, l.later = d.step, "", l.earlier+l.later, 0
	}
	for range min(max(int(l.owed), groupLeaves), 8*groupLeaves) {
		p := d.find(l.next)
		if len(d.leaf(p).notes) > 0 {
			if _, err := e.rewrite(p, nil); err != nil {
				return err
			}
		}
		// The leaves that a rewrite has made have no notes, and are passed at no cost.
		l.owed, l.next = max(0, l.owed-1), d.bounds(d.find(l.next)).High
		if l.next == "" {
			l.obsolete, l.start, l.earlier, l.owed = l.start, 0, 0, min(l.owed, float64(d.leaves)/2)
			break
		}
	}
	return nil
}

func (e *edit) trimJournal() error {
	err := e.openDirectory()
	if err == nil {
		e.deleteRange(e.space.key(journalTag, ""), e.space.numberKey(journalTag, e.directory.lap.obsolete))
		e.directory.lap.obsolete = 0
	}
	return err
}

// spacesWhere returns those of the changed spaces whose directories pass a test.
func (v *version) spacesWhere(test func(*directory) bool) (spaces []Space) {
	for space, d := range v.changed {
		if test(d) {
			spaces = append(spaces, space)
		}
	}
	return spaces
}

// dueForSweep returns the spaces that owe some, and the fullest if all notes together take more than their budget.
func (v *version) dueForSweep(noteBudget int) []Space {
	fullest := 0
	for _, d := range v.changed {
		fullest, noteBudget = max(fullest, d.noteBytes), noteBudget-d.noteBytes
	}
	return v.spacesWhere(func(d *directory) bool { return d.owesSweep() || noteBudget < 0 && 2*d.noteBytes > fullest })
}

// sweepWhile sweeps until no space is due. It changes no entry, only where they are kept.
func (tx *Tx) sweepWhile(due func(*version) []Space, how manner) error {
	for spaces := due(tx.version); len(spaces) > 0; spaces = due(tx.version) {
		if err := tx.step(spaces, (*edit).sweep, how); err != nil {
			return err
		}
	}
	if spaces := tx.version.spacesWhere(func(d *directory) bool { return d.lap.obsolete > 0 }); len(spaces) > 0 && how != undoable {
		return tx.step(spaces, (*edit).trimJournal, how)
	}
	return nil
}

func (tx *Tx) sweepAsDue(how manner) error {
	return tx.sweepWhile(func(v *version) []Space { return v.dueForSweep(tx.store.noteBudget) }, how)
}

// sweepToRest empties the long journals.
func (tx *Tx) sweepToRest() error {
	return tx.sweepWhile(func(v *version) []Space {
		return v.spacesWhere(func(d *directory) bool { return d.lap.earlier+d.lap.later > restingJournal })
	}, plain)
}
