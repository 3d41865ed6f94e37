package session

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
)

func (e *Execution) backup(x *syntax.Backup) error {
	if e.session.options.NoFiles {
		return dberr.New(dberr.TableDenied, "BACKUP writes files, which this connection may not; run it in the program that has the database open, or run dbfind backup")
	}
	values, err := e.evaluate(x.At, []syntax.Expr{x.Folder})
	if err != nil {
		return err
	}
	if !values[0].Kind().IsString() {
		return dberr.New(dberr.BadArgument, "BACKUP TO takes the path of a folder as text, and not %s", values[0].Literal())
	}
	return e.session.base.Backup(e.ctx, values[0].String())
}
