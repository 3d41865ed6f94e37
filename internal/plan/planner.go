// Package plan compiles a statement against a catalog: it resolves the names,
// applies the rules below, and builds the operators of package exec.
//
//	merge a view      FROM (SELECT a FROM t WHERE b) v        its tables and conditions join the outer ones
//	push a condition  FROM (… GROUP BY a) v WHERE v.a = 1     a = 1 is also tested before the grouping
//	narrow a join     t LEFT JOIN u … WHERE u.a = 1           no row of NULLs can pass, so it is an inner join
//	join a subquery   WHERE id IN (SELECT …)                  a DBFIND for each of its distinct values
//	expand a row      (a, b) > (1, 2)                         a > 1 OR a = 1 AND b > 2, which is two ranges
//	order the joins   by set sizes and chain counts           each step is a DBFIND, a hash probe or a loop
//	skip a sort       ORDER BY key LIMIT 10                   the first scan may give the order, and stop early
//	count, MIN, MAX   SELECT COUNT(*) … WHERE key > 5         from stored counts, or from one end of an index
//
// Which index serves a scan is not planned here: each execution decides that.
package plan

import (
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/exec"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// Host is the connection that a statement belongs to. A compiled statement is
// valid only while its Class, Database and modes stay the same.
type Host interface {
	Class() core.Class
	// Database is InformationSchema after a USE of that, and else empty.
	Database() string
	// HasMode reports whether sql_mode has a word.
	HasMode(mode string) bool
	Variable(name string) (value.Value, bool)
	Variables() []infoschema.Variable
	Server() infoschema.Server
	// Assign sets a user variable.
	Assign(name string, v value.Value)
	// Function returns a function of the connection, such as GET_LOCK, for a number of arguments.
	Function(name string, args int) (*function.Scalar, bool)
}

// InformationSchema is the name of the database that describes the other.
const InformationSchema = "information_schema"

// planner compiles one statement.
type planner struct {
	run     *exec.Run
	env     *expr.Env
	catalog *core.Catalog
	host    Host

	params   []syntax.ParamName
	assigned map[string]bool // the user variables that := sets
	natives  map[*expr.Node]*exec.Native

	inside    *definition
	blocks    int  // bound so far
	volatiles int  // bound so far
	padsNulls bool // a column that is NOT NULL may come out as NULL
	readsTx   bool

	scans []*exec.Scan
	sizes map[*core.Set]float64 // that the order of joins rests on
}

// definition is a stored text that is being bound. Its errors are placed where the statement uses it.
type definition struct {
	what  string
	at    dberr.Position
	depth int
}

func newPlanner(in *exec.Inputs, host Host) *planner {
	run := exec.NewRun()
	run.Start(in)
	return &planner{
		run: run, env: &run.Env, catalog: in.Tx.Catalog(), host: host,
		assigned: map[string]bool{}, natives: map[*expr.Node]*exec.Native{}, sizes: map[*core.Set]float64{},
	}
}

type positioned interface{ Position() dberr.Position }

func (p *planner) place(x positioned) dberr.Position {
	if p.inside != nil {
		return p.inside.at
	}
	return x.Position()
}

const maxDefinitionDepth = 64

// enter starts the binding of a stored text, and returns what ends it.
func (p *planner) enter(what string, at positioned) (leave func()) {
	outer, inner := p.inside, &definition{what: what, at: p.place(at)}
	if outer != nil {
		inner.depth = outer.depth + 1
	}
	if inner.depth == maxDefinitionDepth {
		p.fail(at, dberr.TooLarge, "views are nested %d deep; see whether one refers to itself", maxDefinitionDepth)
	}
	p.inside = inner
	return func() { p.inside = outer }
}

// failure carries an error up to catch, which spares the binder a check at every step.
type failure struct{ error }

func (p *planner) fail(at positioned, code dberr.Code, format string, args ...any) {
	p.check(at, dberr.New(code, format, args...))
}

func (p *planner) check(at positioned, err error) {
	if err == nil {
		return
	}
	if p.inside != nil {
		err = dberr.Prefix(err, "in %s", p.inside.what)
	}
	panic(failure{dberr.Place(err, p.place(at))})
}

func (p *planner) refuse(at positioned, what, remedy string) {
	p.fail(at, dberr.Unsupported, "%s is not supported; %s", what, remedy)
}

func catch(err *error) {
	if caught := recover(); caught != nil {
		f, ok := caught.(failure)
		if !ok {
			panic(caught)
		}
		*err = f.error
	}
}
