package driver

import (
	sqldriver "database/sql/driver"
	"io"

	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/session"
)

// rows streams the results of a script. Each statement that returns rows is a result set.
type rows struct {
	execution *session.Execution // nil after Close, which gives it to the connection's next rows
	columns   []plan.Column
	conn      *conn
}

// advance runs statements until one returns rows.
func (r *rows) advance() error {
	for e := r.execution; e.HasStatement(); {
		err := e.NextStatement()
		if r.columns = e.Columns; err != nil || r.columns != nil {
			return err
		}
	}
	return nil
}

func (r *rows) Columns() []string {
	names := make([]string, len(r.columns))
	for i := range names {
		names[i] = r.columns[i].Name
	}
	return names
}

func (r *rows) Next(dest []sqldriver.Value) error {
	if r.execution == nil {
		return io.EOF
	}
	row, err := r.execution.NextRow()
	if row == nil {
		// database/sql would drop the error of a statement that only Close ran.
		if err == nil && !r.execution.HasRows() {
			_, err = r.execution.Finish()
		}
		if err == nil {
			err = io.EOF
		}
		return err
	}
	for i := range dest {
		dest[i] = r.conn.values.toGo(&row[i])
	}
	return nil
}

func (r *rows) HasNextResultSet() bool { return r.execution != nil && r.execution.HasRows() }

func (r *rows) NextResultSet() error {
	if !r.HasNextResultSet() {
		return io.EOF
	}
	return r.advance()
}

// Close runs the statements that are left, so that a script is never cut short in silence.
func (r *rows) Close() error {
	if r.execution == nil {
		return nil
	}
	_, err := r.execution.Finish()
	*r.execution = session.Execution{}
	r.conn.spare, r.execution = r.execution, nil
	return err
}
