package exec

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
)

// Concat is UNION ALL of arms that fill one source.
type Concat struct {
	Arms []Operator

	at int
}

// Open starts the first arm.
func (c *Concat) Open() {
	c.at = 0
	c.Arms[0].Open()
}

// Next moves to the next row of this arm or a later one.
func (c *Concat) Next() bool {
	for !c.Arms[c.at].Next() {
		if c.at == len(c.Arms)-1 {
			return false
		}
		c.Arms[c.at].Close()
		c.at++
		c.Arms[c.at].Open()
	}
	return true
}

// Close ends the arm that is open.
func (c *Concat) Close() { c.Arms[c.at].Close() }

// Compare is INTERSECT or EXCEPT of two arms that fill one source. It sorts the
// rows of both together, so that each key's right rows come just before its left ones.
type Compare struct {
	Run         *Run
	Left, Right Operator
	Key         Key
	Out         *expr.Source
	Except, All bool

	sorter        spill.Sorter
	key           string
	right, passed int64 // rows of the present key
}

// Open reads both arms.
func (c *Compare) Open() {
	c.sorter.Reset(&c.Run.Budget)
	c.key = ""
	var key, payload []byte
	Each(c.Right, func() {
		key, _ = c.Key.Append(key[:0])
		c.sorter.Add(key, nil)
	})
	Each(c.Left, func() {
		key, _ = c.Key.Append(key[:0])
		payload = expr.Sources{c.Out}.Save(payload[:0])
		c.sorter.Add(key, payload)
	})
}

// Next moves to the next left row that is kept.
func (c *Compare) Next() bool {
	for c.Run.Tick() {
		row, ok := c.sorter.Next()
		if !ok {
			break
		}
		if row.Key != c.key {
			c.key, c.right, c.passed = row.Key, 0, 0
		}
		if row.Payload == "" {
			c.right++
			continue
		}
		matched := c.passed < c.right
		if c.passed++; matched != c.Except && (c.All || c.passed == 1) {
			expr.Sources{c.Out}.Restore(row.Payload)
			return true
		}
	}
	return false
}

// Close frees the rows.
func (c *Compare) Close() { c.sorter.Reset(nil) }

// Recursive is a recursive common table. Its step runs on the rows of the round
// before, until a round adds none.
type Recursive struct {
	Run          *Run
	Anchor, Step Operator // fill Out
	Out          *expr.Source
	Previous     *spill.List // is what Step reads
	Key          Key         // nil for UNION ALL
	MaxRounds    func() int64
	At           dberr.Position

	current      Operator
	round        int64
	found        spill.List
	seen         map[string]struct{}
	key, payload []byte
}

// Open starts the anchor.
func (r *Recursive) Open() {
	r.found.Reset(&r.Run.Budget)
	r.current, r.round, r.seen = r.Anchor, 0, map[string]struct{}{}
	r.Anchor.Open()
}

// Next moves to the next row of this round or a later one.
func (r *Recursive) Next() bool {
	for r.Run.Tick() {
		if r.current.Next() {
			if !r.isNew() {
				continue
			}
			r.payload = expr.Sources{r.Out}.Save(r.payload[:0])
			r.found.Add(nil, r.payload)
			return true
		}
		if r.current.Close(); r.found.Len() == 0 {
			break
		}
		if r.round++; r.round > r.MaxRounds() {
			r.Run.Fail(dberr.At(r.At, dberr.RecursionLimit,
				"Recursive query aborted after %d iterations; check its end, or raise @@cte_max_recursion_depth", r.round))
			break
		}
		*r.Previous, r.found = r.found, *r.Previous
		r.found.Reset(&r.Run.Budget)
		r.current = r.Step
		r.Step.Open()
	}
	return false
}

func (r *Recursive) isNew() bool {
	if r.Key == nil {
		return true
	}
	r.key, _ = r.Key.Append(r.key[:0])
	_, old := r.seen[string(r.key)]
	if !old {
		r.seen[string(r.key)] = struct{}{}
	}
	return !old
}

// Close frees the rows.
func (r *Recursive) Close() {
	r.Anchor.Close()
	r.Step.Close()
	r.found.Reset(nil)
	r.Previous.Reset(nil)
	r.seen = nil
}
