package core

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Upgrade lets a transaction that began read-only write. If another has
// committed since it began, what it read is stale: it is then rolled back.
func (c *Caller) Upgrade(ctx context.Context) error {
	snapshot := c.Tx
	if snapshot == nil || snapshot.Writer != nil {
		return nil
	}
	tx, err := c.TakeTurn(ctx, Unbounded)
	if err != nil {
		return err
	}
	if tx.View.Version() != snapshot.View.Version() {
		return cmp.Or(tx.Close(), c.Rollback(), error(dberr.New(dberr.Deadlock,
			"another transaction committed after this one had read; try restarting transaction, and start it with BEGIN or SELECT … FOR UPDATE")))
	}
	for i := range c.savepoints {
		c.savepoints[i].point = tx.here()
	}
	c.Tx = tx
	c.Epoch++
	return snapshot.Close()
}
