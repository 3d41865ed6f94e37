package engine

import (
	"context"
	"path/filepath"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Backup copies all that is committed into a new or empty folder, which then opens
// as a database. Others may write meanwhile. Only the creator may back up.
func (b *Base) Backup(ctx context.Context, folder string) error {
	if err := b.checkCreator("back up"); err != nil {
		return err
	}
	if b.caller.Written {
		return dberr.New(dberr.TransactionState, "the backup would lack the writes of the open transaction; end that first")
	}
	if folder == "" || folder == Memory {
		return dberr.New(dberr.CannotOpen, "a backup cannot go to %s; name a new or empty folder", dberr.Quote(folder))
	}
	path, err := filepath.Abs(folder)
	if err != nil {
		return dberr.New(dberr.CannotOpen, "cannot make the backup: %w", err)
	}
	if err := b.caller.DB.CheckOpen(); err != nil {
		return err
	}
	return b.db.folder.Store.Backup(ctx, path)
}
