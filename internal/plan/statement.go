package plan

import (
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/spill"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// Statement is a compiled query or change. It serves one execution at a time:
// Start, then Apply for a change, then Open and Next for any rows, then End.
type Statement struct {
	Columns []Column // nil if it returns no rows
	// ReadsTx is set if it reads sets, and so needs a snapshot beside the Tx that it writes.
	ReadsTx bool

	run      *exec.Run
	catalog  *core.Catalog
	sizes    []setSize
	assigned map[string]bool

	change   exec.Change
	rows     exec.Operator
	out      *expr.Source
	returned spill.List
}

type setSize struct {
	set     *core.Set
	entries float64
}

// Compile plans a query, SHOW, EXPLAIN, INSERT, UPDATE or DELETE. The inputs guide the order of its joins.
func Compile(in *exec.Inputs, host Host, parsed *syntax.Parsed) (*Statement, error) {
	s, err := compile(in, host, parsed, map[string]bool{})
	if err == nil && len(s.assigned) > 0 {
		// A variable may have been read before its := was met.
		return compile(in, host, parsed, s.assigned)
	}
	return s, err
}

func compile(in *exec.Inputs, host Host, parsed *syntax.Parsed, assigned map[string]bool) (s *Statement, err error) {
	defer catch(&err)
	p := newPlanner(in, host)
	// What an estimate could not compute fails again when the statement runs, if it is needed then.
	defer func() { _ = p.run.End() }()
	p.params, p.assigned = parsed.Params, assigned
	s = &Statement{run: p.run, catalog: p.catalog, assigned: assigned}
	if explain, ok := parsed.Statement.(*syntax.Explain); ok {
		p.explain(s, explain)
	} else {
		p.statement(s, parsed.Statement)
	}
	for set, entries := range p.sizes {
		s.sizes = append(s.sizes, setSize{set, entries})
	}
	s.ReadsTx = p.readsTx
	return s, nil
}

// statement fills s, and returns the operator that reads for it.
func (p *planner) statement(s *Statement, statement syntax.Statement) exec.Operator {
	switch statement := statement.(type) {
	case *syntax.Insert:
		return p.insert(s, statement)
	case *syntax.Update:
		return p.update(s, statement)
	case *syntax.Delete:
		return p.delete(s, statement)
	case *syntax.Show:
		return p.returns(s, p.show(statement))
	default:
		return p.returns(s, p.query(nil, statement.(*syntax.Query)))
	}
}

func (p *planner) returns(s *Statement, q query) exec.Operator {
	s.rows, s.out = q.build(p, false), q.result().out
	s.Columns = p.columnsOf(q)
	return s.rows
}

// IsValid reports whether the statement suits a state of the database: the
// catalog is the same, and no set of a join has grown or shrunk several times over.
func (s *Statement) IsValid(tx *core.Tx) bool {
	const factor, slack = 4, 8
	if tx.Catalog() != s.catalog {
		return false
	}
	for _, was := range s.sizes {
		tally, err := tx.Tally(was.set)
		if now := float64(tally.Entries); err != nil || now > factor*was.entries+slack || was.entries > factor*now+slack {
			return false
		}
	}
	return true
}

// Assigns reports whether the statement sets the user variable that a parameter names.
func (s *Statement) Assigns(name syntax.ParamName) bool {
	return s.assigned[strings.ToLower(string(name))]
}

// Start begins an execution.
func (s *Statement) Start(in *exec.Inputs) {
	if s.run.Start(in); s.change != nil && s.rows != nil {
		s.returned.Reset(&s.run.Budget)
	}
}

// Apply makes the change.
func (s *Statement) Apply(tx *core.Tx) (exec.Outcome, error) {
	outcome := s.change.Apply(tx)
	return outcome, s.run.Err
}

// Open places the statement before its first row.
func (s *Statement) Open() error {
	s.rows.Open()
	return s.run.Err
}

// Next returns the next row, which is valid until the next call, or nil at the end or after an error.
func (s *Statement) Next() []value.Value {
	if !s.rows.Next() || s.run.Err != nil {
		return nil
	}
	return s.out.Values
}

// End ends the execution, and returns its error.
func (s *Statement) End() error {
	if s.rows != nil {
		if s.rows.Close(); s.change != nil {
			s.returned.Reset(nil)
		}
	}
	return s.run.End()
}
