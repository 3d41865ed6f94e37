package exec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/translate"
)

// Call is one row of EXPLAIN. Empty text and mode 0 stand for NULL.
type Call struct {
	Set, Call, Item  string
	Mode             int
	Argument, Filter string
	Read, Note       string
}

// Report is a call with what it took, summed over all the times that it was made.
type Report struct {
	Call
	Times, Keys, Records, Rows int64
}

// trace counts a scan's work. The counts go to a report when the next call begins.
type trace struct {
	calculated, read, kept int64
	visited                int64 // keys that earlier reports have had

	reports []*Report
	byCall  map[Call]*Report
	current *Report
}

func (s *Scan) reportOf(c Call) *Report {
	t := &s.trace
	if t.byCall == nil {
		t.byCall = map[Call]*Report{}
	}
	if t.byCall[c] == nil {
		t.byCall[c] = &Report{Call: c}
		t.reports = append(t.reports, t.byCall[c])
	}
	return t.byCall[c]
}

func (s *Scan) flush(next *Report) {
	t := &s.trace
	if r := t.current; r != nil {
		r.Keys, r.Records, r.Rows = r.Keys+t.calculated+s.working.Visited()-t.visited, r.Records+t.read, r.Rows+t.kept
	}
	if t.calculated, t.read, t.kept, t.visited, t.current = 0, 0, 0, s.working.Visited(), next; next != nil {
		next.Times++
	}
}

func (s *Scan) traceOpen() {
	if len(s.plan.Calls) == 0 && s.combined == nil && (s.plan.Index == nil || !s.isDependent()) {
		s.flush(s.reportOf(s.describe(nil)))
	}
}

func (s *Scan) traceCall(i int) { s.flush(s.reportOf(s.describe(&s.plan.Calls[i]))) }

// Reports returns the calls that were made while the Run was tracing, or else those that would be.
func (s *Scan) Reports() []*Report {
	if s.flush(nil); s.trace.reports == nil {
		s.supposeOperands()
		s.choose()
		for i := range s.plan.Calls {
			s.reportOf(s.describe(&s.plan.Calls[i]))
		}
		if s.combined != nil {
			s.reportCombined()
		} else if len(s.plan.Calls) == 0 {
			s.reportOf(s.describe(nil))
		}
	}
	reports := s.trace.reports
	s.trace = trace{visited: s.trace.visited}
	return reports
}

// supposeOperands lets the values of the set's first record stand in for those of outer rows.
func (s *Scan) supposeOperands() {
	_, record, err := s.run.Tx.Serial(s.Set, 0, false)
	s.run.ok(err)
	for i, o := range s.operands {
		switch v := &s.facts.Operands[i]; {
		case o.IsConstant():
			*v = s.evals[i]()
		case o.column < 0:
			*v = value.NewBool(false)
		case record != "" && !s.Set.Layout.Value(record, o.column).IsNull():
			*v = s.Set.Layout.Value(record, o.column)
		default:
			t := s.Set.Layout.Columns[o.column].Type
			*v = codec.Decode(t, codec.Zero(t))
		}
	}
}

// isDependent reports whether the calls are computed from outer rows.
func (s *Scan) isDependent() bool {
	if s.Native != nil {
		return slices.ContainsFunc(s.Native.Operands(), func(n *expr.Node) bool { return !n.IsConstant() })
	}
	return s.plan.Index != nil && slices.ContainsFunc(s.operands, func(o operand) bool { return s.isInKey(o) && !o.IsConstant() })
}

func (s *Scan) isInKey(o operand) bool {
	return slices.ContainsFunc(s.plan.Index.Segments, func(segment index.Segment) bool { return segment.Column == o.column })
}

func (s *Scan) describe(call *translate.Call) Call {
	c := Call{Set: s.Set.Table, Call: "DBGET", Filter: s.describeFilter(), Read: "DBGET 2", Note: s.Note}
	counts := s.Count && c.Filter == ""
	switch p := &s.plan; {
	case p.Index == nil && counts:
		c.Call, c.Mode, c.Read = "DBINFO", 202, "count"
		return c
	case p.Index == nil:
		return c
	case call == nil && s.isDependent() && s.Native != nil:
		c.Call, c.Read = "DBFIND", "DBGET 5"
	case call == nil:
		return Call{Set: c.Set, Call: "none", Item: p.Index.Name, Note: "no entry can qualify"}
	case call.Calculated:
		c.Read = "DBGET 7"
	case counts:
		c.Call, c.Read = "DBFIND", "count"
	case p.Backward:
		c.Call, c.Read = "DBFIND", "DBGET 6"
	default:
		c.Call, c.Read = "DBFIND", "DBGET 5"
	}
	if c.Item = s.plan.Index.Name; call != nil {
		c.Mode, c.Argument = call.Mode, s.plan.Index.Describe(call.Mode, call.Argument)
	}
	notes := []string{s.Note}
	if s.isDependent() {
		c.Argument, notes = s.describeOperands(), append(notes, "for each outer row")
	}
	if call != nil && call.Until != nil {
		notes = append(notes, "stops past the range")
	}
	if s.plan.Ordered {
		notes = append(notes, "gives the order")
	}
	c.Note = strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; ")
	return c
}

// describeOperands names what the argument is computed from.
func (s *Scan) describeOperands() string {
	var texts []string
	if s.Native != nil {
		operands := s.Native.Operands()
		for _, n := range operands[:len(operands)-1] {
			texts = append(texts, n.String())
		}
	}
	for _, segment := range s.plan.Index.Segments {
		for _, o := range s.operands {
			if o.column == segment.Column {
				texts = append(texts, o.String())
			}
		}
	}
	if len(texts) == 1 {
		return texts[0]
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

func (s *Scan) describeFilter() string {
	var onKey, left []*expr.Node
	for _, like := range s.plan.OnKey {
		onKey = append(onKey, s.Conditions[like.Term])
	}
	for i, condition := range s.Conditions {
		if !s.isSettled(i) {
			left = append(left, condition)
		}
	}
	keyText, text := Conjunction(onKey), Conjunction(left)
	if keyText != "" {
		keyText = "on the key: " + keyText
	}
	if keyText != "" && text != "" {
		return keyText + "; " + text
	}
	return cmp.Or(keyText, text)
}

// Conjunction returns conditions as SQL.
func Conjunction(conditions []*expr.Node) string {
	if len(conditions) == 0 {
		return ""
	}
	return expr.NewCondition(expr.And, "", conditions[0].At, conditions...).String()
}
