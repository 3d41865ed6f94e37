package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
)

// Count is COUNT(*) of a scan. Where no filter is left, it reads no record.
type Count struct {
	OneRow
	Scan   *Scan
	Out    *expr.Source
	Column int
}

// Open counts.
func (c *Count) Open() {
	c.OneRow.Open()
	c.Scan.Open()
	c.Out.Values[c.Column] = value.NewInt(c.Scan.count())
	c.Scan.Close()
	c.done = c.Scan.run.Err != nil
}

func (s *Scan) count() (n int64) {
	switch {
	case len(s.filter) > 0:
		for s.Next() {
			n++
		}
		return n
	case s.combined != nil:
		n = s.countCombined()
		s.trace.kept += n
		return n
	case s.plan.Index == nil:
		tally, err := s.run.Tx.Tally(s.Set)
		s.run.ok(err)
		s.trace.kept += int64(tally.Entries)
		return int64(tally.Entries)
	}
	for call := s.nextCall(); call != nil; call = s.nextCall() {
		var found int64
		if call.Calculated {
			found = int64(min(1, s.calculated(call)))
		} else if s.find(&s.plan, call) {
			var err error
			found, err = s.working.Count(s.run.Context)
			s.run.ok(err)
		}
		n += found
		s.trace.kept += found
	}
	return n
}

// Extreme is the input of MIN or MAX: a scan's first row if they come in order, and else all.
type Extreme struct {
	*Scan
	taken bool
}

// Open starts the scan.
func (e *Extreme) Open() {
	e.taken = false
	e.Scan.Open()
}

// Next moves to the next row that may be the extreme.
func (e *Extreme) Next() bool {
	done := e.taken && e.IsOrdered()
	e.taken = true
	return !done && e.Scan.Next()
}
