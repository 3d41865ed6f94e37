package session

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
)

// Client is the connection that a session serves, as its server knows it.
type Client interface {
	infoschema.Server
	ID() int64
	User() string
	// Limit returns a system variable that shows a setting of the server.
	Limit(name string) (value.Value, bool)
	// Kill ends a connection, or only the statement that it is running.
	Kill(id int64, onlyQuery bool) error
	// TookTurn is called whenever the session has got the writer's turn, and for each write in it.
	TookTurn()
}

// embedded is the Client of a session in the application itself, where there is no server.
type embedded int64

func (id embedded) ID() int64                     { return int64(id) }
func (embedded) User() string                     { return "dbfind" }
func (embedded) Processes() []infoschema.Process  { return nil }
func (embedded) Status() []infoschema.Variable    { return nil }
func (embedded) Limit(string) (value.Value, bool) { return value.Value{}, false }
func (embedded) TookTurn()                        {}

func (embedded) Kill(int64, bool) error {
	return dberr.New(dberr.Unsupported, "KILL works only through a server; cancel the statement's context")
}

func (e *Execution) kill(x *syntax.Kill) error {
	values, err := e.evaluate(x.At, []syntax.Expr{x.Connection})
	if err != nil {
		return err
	}
	id, ok := expr.WholeNumber(values[0])
	if !ok {
		return dberr.New(dberr.BadArgument, "KILL takes the number of a connection, which SHOW PROCESSLIST gives, and not %s", dberr.Quote(values[0].String()))
	}
	return e.session.options.Client.Kill(id, x.Query)
}
