package wire

import (
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
)

const (
	// maxIdle is MySQL's wait_timeout, which pools know of.
	maxIdle = 8 * time.Hour
	// lastWords is how long a client has to take in the error that ends its statement.
	lastWords = time.Second
)

// allowWriting bounds the wait for a client that does not read.
func (c *connection) allowWriting(wait time.Duration) {
	c.deadline.Lock()
	defer c.deadline.Unlock()
	if c.ctx.Err() != nil {
		wait = lastWords
	}
	_ = c.socket.SetWriteDeadline(time.Now().Add(wait)) // on a closed socket the write fails anyway
}

// TookTurn starts the clock that ends a connection which holds up the other writers.
func (c *connection) TookTurn() {
	if c.turn != nil {
		return
	}
	c.turn = time.AfterFunc(c.limits.Writer, func() {
		c.end(dberr.New(dberr.TimeExceeded,
			"the connection had the writer's turn for %v, and was closed; commit sooner, or for long work such as restoring a dump "+
				"start the server with a higher --writer-timeout (in Go, WriterTimeout)", c.limits.Writer))
	})
}

// watchTurn stops that clock if the turn has been given up.
func (c *connection) watchTurn() {
	if c.turn != nil && (c.session == nil || !c.session.HasTurn()) {
		c.turn.Stop()
		c.turn = nil
	}
}
