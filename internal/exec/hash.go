package exec

import (
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
)

// Stored is the rows of an operator, read once in an execution and kept by key.
type Stored struct {
	Run     *Run
	Input   Operator
	Sources expr.Sources
	Key     Key
	// KeepsNulls stores the rows with a NULL in their key under the empty key. Else they are left out.
	KeepsNulls bool

	table spill.Table
	memo  expr.Memo
}

func (s *Stored) rows() *spill.Table {
	if !s.memo.IsStale(&s.Run.Env) {
		return &s.table
	}
	s.table.Reset(&s.Run.Budget)
	s.Run.held = append(s.Run.held, s)
	var key, payload []byte
	Each(s.Input, func() {
		var hasNull bool
		if key, hasNull = s.Key.Append(key[:0]); hasNull {
			key = key[:0]
		}
		if !hasNull || s.KeepsNulls {
			payload = s.Sources.Save(payload[:0])
			s.table.Add(key, payload)
		}
	})
	return &s.table
}

func (s *Stored) release() { s.table.Reset(nil) }

// Probe loops over the stored rows that have a key. It is the inner side of a hash join.
type Probe struct {
	*Stored
	Key  Key
	Into expr.Sources

	cursor spill.Cursor
	key    []byte
}

// Open looks the key of the current outer row up.
func (p *Probe) Open() {
	p.key, _ = p.Key.Append(p.key[:0])
	p.cursor.Find(p.rows(), p.key)
}

// Next moves to the next row with the key.
func (p *Probe) Next() bool {
	payload, ok := p.cursor.Next()
	if ok {
		p.Into.Restore(payload)
	}
	return ok && p.Run.Tick()
}

// Close leaves the rows to the Run.
func (p *Probe) Close() {}

// Candidates is the rows that decide whether a value is IN a subquery: one that
// equals it, or else those that might, were it not for a NULL on either side.
type Candidates struct{ Probe }

// Open picks the rows.
func (c *Candidates) Open() {
	var hasNull bool
	if c.key, hasNull = c.Key.Append(c.key[:0]); hasNull {
		c.cursor.All(c.rows())
		return
	}
	c.cursor.Find(c.rows(), c.key)
	if _, found := c.cursor.Next(); !found {
		c.key = c.key[:0]
	}
	c.cursor.Find(c.rows(), c.key)
}
