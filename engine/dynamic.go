package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/dberr"
)

// nested names the savepoint of a DBXBEGIN inside a transaction. SQL has no empty name.
const nested = ""

// DBXBegin starts a transaction, and waits for the writer's turn. Inside
// another transaction, SQL's too, it starts a nested one. Where the open mode or
// [Options.ReadOnly] allows no writes, it takes a snapshot and waits for nobody.
func (b *Base) DBXBegin(ctx context.Context) (Status, error) {
	err := cmp.Or(b.checkOpen(), ctx.Err())
	switch {
	case err != nil:
	case b.caller.Tx != nil:
		err = b.caller.Savepoint(nested)
	default:
		err = b.caller.Begin(ctx, b.mode >= firstReader)
		b.caller.Dynamic = err == nil
	}
	return Status{call: dbXBegin, mode: 1}.after(err)
}

// DBXEnd ends the innermost DBXBEGIN. For the outermost it returns when the writes are on disk.
func (b *Base) DBXEnd() (Status, error) {
	return Status{call: dbXEnd, mode: 1}.after(b.endDynamic(b.caller.Commit, func() error { return b.caller.Release(nested) }))
}

// DBXUndo ends the innermost DBXBEGIN without its writes. No set has a current
// record afterwards, but working sets go on.
func (b *Base) DBXUndo() (Status, error) {
	undoNested := func() error { return cmp.Or(b.caller.RollbackTo(nested), b.caller.Release(nested)) }
	return Status{call: dbXUndo, mode: 1}.after(b.endDynamic(b.caller.Rollback, undoNested))
}

func (b *Base) endDynamic(outermost, inner func() error) error {
	switch _, notNested := b.caller.FindSavepoint(nested); {
	case b.closed:
		return b.checkOpen()
	case notNested == nil:
		return inner()
	case b.caller.Dynamic:
		return outermost()
	default:
		return dberr.Image(NoTransaction, dberr.TransactionState, "no DBXBEGIN is open; call it first")
	}
}
