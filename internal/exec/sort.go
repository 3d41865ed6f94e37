package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
)

// Sort orders rows by a key. Rows with one key keep their order.
type Sort struct {
	Run   *Run
	Input Operator
	Key   Key
	// Projection is computed only for the rows that may be kept.
	Projection Projection
	Carry      expr.Sources // what is read above the sort
	Top        func() int64 // how many rows are wanted
	// Leader, if set, is the scan that may deliver the rows in order by itself.
	Leader *Scan

	passing bool
	sorter  spill.Sorter
}

// Open reads all the rows, unless they come in order.
func (s *Sort) Open() {
	s.Input.Open()
	if s.passing = s.Leader != nil && s.Leader.IsOrdered(); s.passing {
		return
	}
	s.sorter.Reset(&s.Run.Budget)
	s.sorter.Keep = s.Top()
	var key, payload []byte
	for s.Input.Next() {
		if key, _ = s.Key.Append(key[:0]); s.sorter.Wants(key) {
			s.Projection.Compute()
			payload = s.Carry.Save(payload[:0])
			s.sorter.Add(key, payload)
		}
	}
	s.Input.Close()
}

// Next moves to the next row in order.
func (s *Sort) Next() bool {
	if s.passing {
		if !s.Input.Next() {
			return false
		}
		s.Projection.Compute()
		return s.Run.Err == nil
	}
	if !s.Run.Tick() {
		return false
	}
	row, ok := s.sorter.Next()
	if ok {
		s.Carry.Restore(row.Payload)
	}
	return ok
}

// Close frees the rows.
func (s *Sort) Close() {
	if s.Input.Close(); !s.passing {
		s.sorter.Reset(nil)
	}
}

// Distinct keeps the first row of each key.
type Distinct struct {
	Run   *Run
	Input Operator
	Key   Key
	Carry expr.Sources

	seen         spill.Set
	drained      bool
	key, payload []byte
}

// Open starts the loop.
func (d *Distinct) Open() {
	d.seen.Reset(&d.Run.Budget)
	d.drained = false
	d.Input.Open()
}

// Next moves to the next row with a new key.
func (d *Distinct) Next() bool {
	for !d.drained && d.Input.Next() {
		if d.key, _ = d.Key.Append(d.key[:0]); d.seen.Add(d.key, d.save) {
			return true
		}
	}
	if d.drained = true; !d.Run.Tick() {
		return false
	}
	payload, ok := d.seen.Rest()
	if ok {
		d.Carry.Restore(payload)
	}
	return ok
}

func (d *Distinct) save() []byte {
	d.payload = d.Carry.Save(d.payload[:0])
	return d.payload
}

// Close frees the keys.
func (d *Distinct) Close() {
	d.Input.Close()
	d.seen.Reset(nil)
}
