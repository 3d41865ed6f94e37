package exec

import (
	"strings"

	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/value"
)

// Window computes the functions that share one PARTITION BY and ORDER BY. It
// sorts its input, and holds one partition at a time.
type Window struct {
	Run              *Run
	Input            Operator
	Partition, Order Key
	Carry            expr.Sources
	Functions        []WindowFunction
	Out              *expr.Source

	sorter   spill.Sorter
	ahead    spill.Row // the first row of the next partition
	hasAhead bool

	rows    spill.List
	current int
	peers   span // the rows that ORDER BY does not tell from the current one
	rank    int  // of the peers, among the sets of peers
}

// span is the rows of a partition from start up to, but without, end.
type span struct{ start, end int }

// WindowFunction computes a value for the current row of a Window. It may make any other row current.
type WindowFunction func(w *Window) value.Value

// Open sorts the input.
func (w *Window) Open() {
	w.sorter.Reset(&w.Run.Budget)
	w.rows.Reset(&w.Run.Budget)
	var key, payload []byte
	Each(w.Input, func() {
		key, _ = w.Partition.Append(key[:0])
		key, _ = w.Order.Append(key)
		payload = w.Carry.Save(payload[:0])
		w.sorter.Add(key, payload)
	})
	if w.current, w.hasAhead = 0, false; w.Run.Err == nil {
		w.ahead, w.hasAhead = w.sorter.Next()
	}
}

// Next moves to the next row, and computes its functions.
func (w *Window) Next() bool {
	if w.current++; w.current >= w.rows.Len() && !w.nextPartition() || !w.Run.Tick() {
		return false
	}
	if w.current == w.peers.end {
		w.findPeers()
	}
	for i, compute := range w.Functions {
		w.Out.Values[i] = compute(w)
	}
	return w.load(w.current)
}

func (w *Window) nextPartition() bool {
	if !w.hasAhead {
		return false
	}
	w.rows.Reset(&w.Run.Budget)
	w.Carry.Restore(w.ahead.Payload)
	key, _ := w.Partition.Append(nil)
	prefix := string(key)
	for first := true; w.hasAhead && (first || strings.HasPrefix(w.ahead.Key, prefix)) && w.Run.Tick(); first = false {
		w.rows.Append(w.ahead)
		w.ahead, w.hasAhead = w.sorter.Next()
	}
	w.current, w.peers, w.rank = 0, span{}, 0
	return true
}

func (w *Window) findPeers() {
	first, _ := w.rows.At(w.current)
	w.peers, w.rank = span{w.current, w.current + 1}, w.rank+1
	for ; w.peers.end < w.rows.Len() && w.Run.Tick(); w.peers.end++ {
		if row, _ := w.rows.At(w.peers.end); row.Key != first.Key {
			break
		}
	}
}

// load makes a row of the partition current in the sources.
func (w *Window) load(position int) bool {
	row, ok := w.rows.At(position)
	if ok {
		w.Carry.Restore(row.Payload)
	}
	return ok && w.Run.Tick()
}

// valueAt computes x on a row of the partition.
func (w *Window) valueAt(position int, x expr.Eval) value.Value {
	if !w.load(position) {
		return value.Value{}
	}
	return x()
}

// Close frees the rows.
func (w *Window) Close() {
	w.sorter.Reset(nil)
	w.rows.Reset(nil)
}
