package exec

import (
	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/translate"
)

// Request is what a statement asks of one set.
type Request struct {
	Set        *core.Set
	Source     *expr.Source
	Indexes    []*index.Index // that the user may search
	Keywords   []*index.Index // likewise
	Conditions []*expr.Node
	Native     *Native // a DBFIND() that all rows must pass, and that so is the call
	Order      []translate.Order
	Top        func() int64 // how many rows in that order are wanted; nil for all
	Count      bool         // only the number of rows is wanted
}

// Scan reads the rows of a set that pass some conditions. It is the one place
// where SQL meets a set, and it has three calls for that: DBFIND with a walk of
// its working set, the calculated read, and the serial read.
//
// The conditions are translated at each Open, from the parameters, the outer
// rows and the data as they are then.
type Scan struct {
	Request
	Note string // for EXPLAIN

	run        *Run
	translator *translate.Translator
	operands   []operand
	evals      []expr.Eval
	facts      translate.Facts
	tests      []expr.Test // for each condition

	plan     translate.Plan // without an Index for a serial read
	combined *combined
	onlyCall [1]translate.Call
	filter   []expr.Test
	begun    int // of plan.Calls
	walking  bool
	working  core.WorkingSet
	ahead    ahead
	serial   uint64 // the last record read serially

	trace trace
}

// NewScan compiles a request.
func NewScan(run *Run, r Request) *Scan {
	s, p := &Scan{Request: r, run: run}, phrasing{source: r.Source}
	query := translate.Query{Layout: r.Set.Layout, Indexes: r.Indexes, Where: p.phraseAll(r.Conditions, false), Order: r.Order, Count: r.Count}
	query.Keywords = r.Keywords
	if translator := translate.New(query); r.Native == nil && !translator.IsFutile() {
		s.translator, s.operands = translator, p.operands
	}
	for _, o := range s.operands {
		s.evals = append(s.evals, o.Compile(&run.Env))
	}
	for _, condition := range r.Conditions {
		s.tests = append(s.tests, condition.Test(&run.Env))
	}
	s.facts = translate.Facts{Operands: make([]value.Value, len(s.operands)), HeldMultiByte: func(x *index.Index) bool {
		held, err := run.Tx.HasHeldMultiByte(r.Set, x)
		return !run.ok(err) || held
	}}
	return s
}

// Open chooses the calls.
func (s *Scan) Open() {
	s.Close()
	for i, eval := range s.evals {
		s.facts.Operands[i] = eval()
	}
	s.choose()
	s.begun, s.serial, s.filter = 0, 0, s.filter[:0]
	for i, test := range s.tests {
		if !s.isSettled(i) {
			s.filter = append(s.filter, test)
		}
	}
	if s.run.Tracing {
		s.traceOpen()
	}
}

func (s *Scan) isSettled(condition int) bool {
	return s.plan.Settled != nil && s.plan.Settled[condition]
}

// IsOrdered reports whether the rows of this Open come in the order requested.
func (s *Scan) IsOrdered() bool { return s.plan.Ordered }

// Next moves to the next row that passes.
func (s *Scan) Next() bool {
records:
	for s.run.Tick() && s.read() {
		s.trace.read++
		for _, test := range s.filter {
			if !test() {
				continue records
			}
		}
		s.trace.kept++
		return s.run.Err == nil
	}
	return false
}

// read makes the next record of the calls current.
func (s *Scan) read() bool {
	if s.plan.Index == nil {
		var err error
		s.serial, s.Source.Record, err = s.run.Tx.Serial(s.Set, s.serial, false)
		s.Source.Number = s.serial
		return s.run.ok(err) && s.serial != 0
	}
	for s.ahead.taken == len(s.ahead.numbers) && (!s.walking || !s.readAhead()) {
		switch call := s.nextCall(); {
		case call == nil:
			if s.combined == nil || !s.readCombined() {
				return false
			}
		case call.Calculated:
			if s.takeCalculated(call) {
				return true
			}
		case s.begin(call):
			return true
		}
	}
	s.takeAhead()
	return true
}

// begin makes a DBFIND and starts the walk of its working set, or else makes its only record current and reports true.
func (s *Scan) begin(call *translate.Call) bool {
	if call.Until == nil && len(s.plan.OnKey) == 0 && !s.run.Tracing { // which counts the keys that a walk visits
		if number, record, ok, err := s.run.Tx.FindOnly(s.Set, s.plan.Index, call.Mode, call.Argument); ok {
			return s.take(number, record, err)
		}
	}
	if s.find(&s.plan, call) {
		s.working.Start(s.run.Context, s.plan.Backward)
		s.walking = true
		s.startAhead()
	}
	return false
}

// take makes a record current, if there is one.
func (s *Scan) take(number uint64, record string, err error) bool {
	s.Source.Number, s.Source.Record = number, record
	return s.run.ok(err) && number != 0
}

func (s *Scan) nextCall() *translate.Call {
	if s.begun == len(s.plan.Calls) || !s.run.Tick() {
		return nil
	}
	if s.begun++; s.run.Tracing {
		s.traceCall(s.begun - 1)
	}
	return &s.plan.Calls[s.begun-1]
}

func (s *Scan) takeCalculated(call *translate.Call) bool {
	number, record, err := s.run.Tx.Calculated(s.Set, call.Argument)
	return s.take(s.counted(number, err), record, err)
}

func (s *Scan) calculated(call *translate.Call) uint64 {
	return s.counted(s.run.Tx.CalculatedNumber(s.Set, call.Argument))
}

// counted passes on the number that a calculated read has found.
func (s *Scan) counted(number uint64, err error) uint64 {
	if s.run.ok(err) && number != 0 {
		s.trace.calculated++
	}
	return number
}

// find makes one DBFIND.
func (s *Scan) find(p *translate.Plan, call *translate.Call) bool {
	if err := s.run.Tx.Find(&s.working, s.Set, p.Index, call.Mode, call.Argument, s.run.Settings); err != nil {
		return s.run.ok(s.Native.place(err))
	}
	if call.Until != nil {
		s.working.Search = s.working.Search.Within(*call.Until)
	}
	for _, like := range p.OnKey {
		s.working.Search.Like(like.Segment, like.Pattern, like.Negated)
	}
	return true
}

func (s *Scan) stop() {
	s.walking = false
	s.run.ok(s.working.Stop())
}

// Close ends the walk.
func (s *Scan) Close() {
	if s.ahead.taken = len(s.ahead.numbers); s.walking {
		s.stop()
	}
}
