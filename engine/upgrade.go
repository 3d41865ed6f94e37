package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Upgrade lets a transaction that began read-only write. If another has
// committed since it began, what it read is stale: it is then rolled back.
func (b *Base) Upgrade(ctx context.Context) error {
	snapshot := b.tx
	if snapshot == nil || snapshot.writer != nil {
		return nil
	}
	tx, err := b.takeTurn(ctx)
	if err != nil {
		return err
	}
	if tx.view.Version() != snapshot.view.Version() {
		return cmp.Or(tx.Close(), b.Rollback(), error(dberr.New(dberr.Deadlock,
			"another transaction committed after this one had read; try restarting transaction, and start it with BEGIN or SELECT … FOR UPDATE")))
	}
	for i := range b.savepoints {
		b.savepoints[i].point = tx.here()
	}
	b.tx = tx
	b.epoch++
	return snapshot.Close()
}
