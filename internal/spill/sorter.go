package spill

import (
	"cmp"
	"container/heap"
	"slices"
	"strings"
)

// Sorter puts rows in the order of their keys, and of their arrival where those are equal.
type Sorter struct {
	Share
	// Keep, if above 0, is how many of the first rows are wanted.
	Keep int64

	rows    []numbered
	arrived int
	cutoff  string // no key from this one on is among the first Keep
	file    *file
	runs    runs
	sorted  bool
}

type numbered struct {
	Row
	arrival int
}

func (a numbered) compare(b numbered) int {
	if order := strings.Compare(a.Key, b.Key); order != 0 {
		return order
	}
	return cmp.Compare(a.arrival, b.arrival)
}

// Wants reports whether a row with a key could be among those kept.
func (s *Sorter) Wants(key []byte) bool { return s.cutoff == "" || string(key) < s.cutoff }

// Add copies a row in.
func (s *Sorter) Add(key, payload []byte) { s.add(newRow(key, payload)) }

func (s *Sorter) add(r Row) {
	const slack = 64
	s.rows = append(s.rows, numbered{r, s.arrived})
	s.arrived++
	s.Take(r.size())
	if s.Keep > 0 && int64(len(s.rows)-slack)/2 > s.Keep {
		s.sortRows()
	}
	if s.IsOver() {
		s.writeRun()
	}
}

func (s *Sorter) sortRows() {
	slices.SortFunc(s.rows, numbered.compare)
	if s.Keep > 0 && int64(len(s.rows)) > s.Keep {
		for _, dropped := range s.rows[s.Keep:] {
			s.Take(-dropped.size())
		}
		clear(s.rows[s.Keep:])
		s.rows, s.cutoff = s.rows[:s.Keep], s.rows[s.Keep-1].Key
	}
}

func (s *Sorter) writeRun() {
	if s.file == nil {
		s.file = newFile(s.Budget)
	}
	if s.file != nil {
		s.sortRows()
		r, start := &run{numbered: numbered{arrival: len(s.runs)}}, s.file.size
		for _, row := range s.rows {
			s.file.add(row.Row)
		}
		if s.file.flush() {
			s.file.read(&r.reader, start, s.file.size, 16<<10)
			s.runs = append(s.runs, r)
		}
	}
	clear(s.rows)
	s.rows = s.rows[:0]
	s.Release()
}

// Next returns the next row in order. No row may be added after the first call.
func (s *Sorter) Next() (Row, bool) {
	if !s.sorted {
		s.finish()
	}
	if len(s.runs) > 0 {
		first := s.runs[0].Row
		if s.runs[0].advance() {
			heap.Fix(&s.runs, 0)
		} else {
			heap.Pop(&s.runs)
		}
		return first, true
	}
	if len(s.rows) == 0 {
		return Row{}, false
	}
	first := s.rows[0].Row
	s.rows = s.rows[1:]
	return first, true
}

func (s *Sorter) finish() {
	if s.sorted = true; s.file == nil {
		s.sortRows()
		return
	}
	s.writeRun()
	s.rows, s.runs = nil, slices.DeleteFunc(s.runs, func(r *run) bool { return !r.advance() })
	heap.Init(&s.runs)
}

// Reset frees all, and makes the sorter ready for other rows.
func (s *Sorter) Reset(b *Budget) {
	if s.Budget != nil {
		s.Release()
	}
	s.file.close()
	*s = Sorter{Share: Share{Budget: b}}
}

// run is a sorted part of the file, with its next row.
type run struct {
	numbered
	reader reader
}

func (r *run) advance() bool {
	key, payload, ok := r.reader.next()
	r.Row = newRow(key, payload)
	return ok
}

// runs is a heap.
type runs []*run

func (h runs) Len() int           { return len(h) }
func (h runs) Less(i, j int) bool { return h[i].compare(h[j].numbered) < 0 }
func (h runs) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *runs) Push(r any)        { *h = append(*h, r.(*run)) }

func (h *runs) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
