package session

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Script is parsed text: any number of statements, or an IMAGE schema. It belongs to one session.
type Script struct {
	steps []step
	// Slots is how many arguments without names it takes.
	Slots int
}

type step struct {
	syntax.Parsed
	firstSlot int
	idle      *compiled // nil while that is in use
}

// compiled is a plan with the memory for its parameters.
type compiled struct {
	*plan.Statement
	generation int
	params     []value.Value
}

// loading is the statement that an IMAGE schema is.
type loading struct {
	syntax.At
	schema *schema.Schema
}

// A longer text is rarely sent twice, and its plan is large.
const maxCachedText = 16 << 10

// Prepare parses all of a text, or finds it among those that were parsed lately.
func (s *Session) Prepare(text string) (*Script, error) {
	if script, ok := s.scripts.Get(text); ok {
		return script, nil
	}
	script, err := Parse(text, dberr.Position{Line: 1, Column: 1})
	if err == nil && len(text) <= maxCachedText {
		s.scripts.Add(text, script)
	}
	return script, err
}

// Parse parses a text that starts at a place in its file.
func Parse(text string, start dberr.Position) (_ *Script, err error) {
	defer contain(&err)
	if schema.Detect(text) {
		parsed, err := schema.Parse(text)
		return &Script{steps: []step{{Parsed: syntax.Parsed{Statement: &loading{schema: parsed}}}}}, err
	}
	statements, err := syntax.ParseAt(text, start)
	script := &Script{steps: make([]step, len(statements))}
	for i, parsed := range statements {
		script.steps[i] = step{Parsed: parsed, firstSlot: script.Slots}
		for _, name := range parsed.Params {
			if !isVariable(name) {
				script.Slots++
			}
		}
	}
	return script, err
}

// Statements returns how many statements the script has.
func (s *Script) Statements() int { return len(s.steps) }

// Describe returns the columns of a script of one statement, or nil if that gives no rows. It runs nothing.
func (s *Session) Describe(ctx context.Context, script *Script) (_ []plan.Column, err error) {
	if len(script.steps) != 1 || !returnsRows(script.steps[0].Statement) {
		return nil, nil
	}
	defer contain(&err)
	tx, err := s.caller.Snapshot()
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, tx.Close()) }()
	parsed := &script.steps[0].Parsed
	in := exec.Inputs{
		Context: ctx, Tx: tx, Params: make([]value.Value, len(parsed.Params)),
		Settings: s.caller.Settings(tx.Catalog()), WorkMemory: s.options.WorkMemory,
	}
	statement, err := plan.Compile(&in, s, parsed)
	if err != nil {
		return nil, err
	}
	return statement.Columns, nil
}

// Arg is an argument of a script. One without a name fills the next ?, or the
// next :name if no argument has a name. One with a name fills :name and @name.
type Arg struct {
	Name  string
	Value value.Value
}

func isVariable(name syntax.ParamName) bool { return name != "" && name[0] == '@' }

func hasName(a Arg) bool { return a.Name != "" }

func named(args []Arg, name syntax.ParamName) int {
	return slices.IndexFunc(args, func(a Arg) bool { return name != "" && a.Name == string(name[1:]) })
}

// arrange returns the arguments with one for each slot first. It refuses a missing one, and one that nothing takes.
func (s *Script) arrange(args []Arg) ([]Arg, error) {
	if !slices.ContainsFunc(args, hasName) {
		if len(args) != s.Slots {
			return nil, dberr.New(dberr.BadArgument, "the statement takes %d arguments, and was given %d", s.Slots, len(args))
		}
		return args, nil
	}
	unnamed, used := slices.DeleteFunc(slices.Clone(args), hasName), map[int]bool{}
	var slots []Arg
	for _, step := range s.steps {
		for _, name := range step.Params {
			at := named(args, name)
			switch used[at] = true; {
			case isVariable(name):
			case at >= 0:
				slots = append(slots, args[at])
			case name != "" || len(unnamed) == 0:
				return nil, dberr.At(step.Statement.Position(), dberr.BadArgument, "there is no argument for %s", cmp.Or(name, "?"))
			default:
				slots, unnamed = append(slots, unnamed[0]), unnamed[1:]
			}
		}
	}
	for i, a := range args {
		if hasName(a) && !used[i] {
			return nil, dberr.New(dberr.BadArgument, "the argument %s is given twice, or is not in the statement; write :%[2]s or @%[2]s there", dberr.Quote(a.Name), a.Name)
		}
	}
	if len(unnamed) > 0 {
		return nil, dberr.New(dberr.BadArgument, "%d of the arguments without a name have no ? to fill", len(unnamed))
	}
	return append(slots, args...), nil
}

// bind appends the values of a step's parameters. It also returns the user variables among them that have none.
func (s *Session) bind(params []value.Value, st *step, args []Arg) (_ []value.Value, unset []syntax.ParamName) {
	slot := st.firstSlot
	for _, name := range st.Params {
		if !isVariable(name) {
			params = append(params, args[slot].Value)
			slot++
		} else if at := named(args, name); at >= 0 {
			params = append(params, args[at].Value)
		} else {
			v, ok := s.users[strings.ToLower(string(name[1:]))]
			if params = append(params, v); !ok {
				unset = append(unset, name)
			}
		}
	}
	return params, unset
}
