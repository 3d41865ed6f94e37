package exec

import (
	"github.com/dbfind/dbfind/internal/recordnumber"
)

// A walk reads few records ahead at first, in case few are wanted, and then more.
const leastAhead, mostAhead = 16, 128

// ahead is the next records of a walk. Fetching several at once costs little more than fetching one.
type ahead struct {
	numbers []uint64
	records []string
	taken   int
	size    int // of the next fetch
}

func (s *Scan) startAhead() {
	a := &s.ahead
	a.numbers, a.taken, a.size = a.numbers[:0], 0, leastAhead
	if s.Top != nil && s.plan.Ordered {
		a.size = int(max(1, min(s.Top(), mostAhead)))
	}
}

// readAhead fetches the next records of the walk, and reports whether there are any.
func (s *Scan) readAhead() bool {
	a := &s.ahead
	if s.run.Tracing {
		a.size = 1 // so that the counts are of what was needed
	}
	for a.numbers, a.taken = a.numbers[:0], 0; s.walking && len(a.numbers) < a.size; {
		if entry := s.working.Next(); entry != nil {
			a.numbers = append(a.numbers, recordnumber.Of(entry))
		} else {
			s.stop()
		}
	}
	return s.fetchAhead()
}

func (s *Scan) fetchAhead() bool {
	a := &s.ahead
	if a.size = min(2*a.size, mostAhead); len(a.records) < len(a.numbers) {
		a.records = make([]string, cap(a.numbers))
	}
	return len(a.numbers) > 0 && s.run.ok(s.run.Tx.Records(s.Set, a.numbers, a.records))
}

// takeAhead makes the next record that was fetched current.
func (s *Scan) takeAhead() {
	a := &s.ahead
	s.Source.Number, s.Source.Record, a.records[a.taken] = a.numbers[a.taken], a.records[a.taken], ""
	a.taken++
}
