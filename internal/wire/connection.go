package wire

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

const bufferSize = 32 << 10

var (
	errLeft   = errors.New("the client left")
	errKilled = dberr.New(dberr.Interrupted, "Connection was killed")
)

// connection is one client.
type connection struct {
	server   *Server
	limits   *Limits
	id       int64
	socket   net.Conn
	ctx      context.Context
	end      context.CancelCauseFunc
	closed   chan struct{}
	activity activity
	deadline sync.Mutex // orders the changes to the socket's write deadline

	// The rest belongs to the goroutine that answers.
	log           *slog.Logger
	stream        net.Conn
	capabilities  uint32
	out           packetWriter
	session       *session.Session
	statements    map[uint32]*statement
	lastStatement uint32
	longBytes     int         // of the parameters that have come ahead of their statements
	knowsWhy      bool        // the client has been sent the error that ended ctx
	turn          *time.Timer // runs while the session has the writer's turn
}

func newConnection(s *Server, socket net.Conn) *connection {
	c := &connection{server: s, limits: &s.config.Limits, id: session.NewID(), socket: socket, stream: socket, closed: make(chan struct{})}
	c.ctx, c.end = context.WithCancelCause(s.alive)
	c.log = s.config.Log.With("connection", c.id, "client", socket.RemoteAddr().String())
	c.out.Writer = bufio.NewWriterSize(socket, bufferSize)
	return c
}

func (c *connection) close() {
	c.end(errLeft)
	close(c.closed)
	c.closeSession()
	c.server.forget(c)
	_ = c.socket.Close() // nothing is left to tell the client
}

// converse answers commands until the connection must end.
func (c *connection) converse() {
	requests := make(chan request)
	c.server.routines.Go(func() { c.listen(requests) })
	defer context.AfterFunc(c.ctx, func() { c.allowWriting(lastWords) })()
	for {
		r, err := c.await(requests)
		if err == nil {
			err = c.answer(r)
		}
		if err != nil {
			c.closeSession()
			c.log.Info("disconnected", "reason", cmp.Or(context.Cause(c.ctx), err))
			c.explain(err, requests)
			return
		}
	}
}

// listen passes on requests until the client leaves, which cancels what is running.
func (c *connection) listen(requests chan<- request) {
	defer close(requests)
	defer c.end(errLeft)
	in := bufio.NewReader(c.stream)
	for {
		r, err := readRequest(in, c.limits.Packet)
		if err != nil || r.command() == mysql.ComQuit {
			return
		}
		select {
		case requests <- r:
		case <-c.closed:
			return
		}
	}
}

func (c *connection) await(requests <-chan request) (request, error) {
	patience, shutdown := maxIdle, c.server.serving.Done()
	if c.session.Caller().InTransaction() {
		patience, shutdown = c.limits.IdleTransaction, nil
	} else if c.server.serving.Err() != nil {
		return request{}, errShutdown
	}
	if c.ctx.Err() != nil {
		return request{}, context.Cause(c.ctx)
	}
	select {
	case r, ok := <-requests:
		if ok {
			return r, nil
		}
		return r, errLeft
	case <-time.After(patience):
		return request{}, dberr.New(dberr.IdleTooLong, "The client was disconnected because it was idle for %v; any transaction was rolled back", patience)
	case <-shutdown:
		return request{}, errShutdown
	case <-c.ctx.Done():
		return request{}, context.Cause(c.ctx)
	}
}

// explain keeps a client that a limit cut off while it was silent until it speaks again, as only then does it listen.
func (c *connection) explain(reason error, requests <-chan request) {
	if c.knowsWhy || !dberr.Has(reason, dberr.IdleTooLong) && !dberr.Has(reason, dberr.TimeExceeded) {
		return
	}
	for patience := time.After(maxIdle); ; {
		select {
		case r, ok := <-requests:
			if ok && !r.expectsAnswer() {
				continue
			}
			c.out.sequence = r.sequence
			c.tell(reason)
		case <-patience:
		case <-c.server.serving.Done():
		}
		return
	}
}

// tell sends the error that a connection ends with.
func (c *connection) tell(reason error) {
	c.allowWriting(lastWords)
	c.sendError(reason)
	_ = c.out.Flush() // the client may have gone
}
