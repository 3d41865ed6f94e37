package main

import (
	"database/sql"
	"math/rand/v2"
	"time"
)

// keepWriting commits up to 500 durable transactions a second until it is stopped. Each
// deletes a random sale and inserts it again, so every index changes and no answer does.
func (r *race) keepWriting(c *contestant) (stop func() error) {
	stopped, done := make(chan struct{}), make(chan error, 1)
	go func() {
		ticks := time.NewTicker(2 * time.Millisecond)
		defer ticks.Stop()
		for {
			sale := r.sale(rand.IntN(r.sales))
			err := c.transact(func(tx *sql.Tx) error {
				_, err := tx.Exec("DELETE FROM sale WHERE sale_no = ?", sale[0])
				if err == nil {
					_, err = tx.Exec(insertSale, sale...)
				}
				return err
			})
			select {
			case <-ticks.C:
				if err == nil {
					continue
				}
			case <-stopped:
			}
			done <- err
			return
		}
	}()
	return func() error {
		close(stopped)
		return <-done
	}
}
