package wire

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

// Account is a name that may log in.
type Account struct {
	Password string
	Session  session.Options
}

// Limits keep one client from harming the others. All are above 0.
type Limits struct {
	Connections, Packet                   int
	Login, IdleTransaction, Query, Writer time.Duration
}

// Config is complete: it has no defaults.
type Config struct {
	DB         *engine.DB
	Accounts   map[string]Account
	TLS        *tls.Config
	RequireTLS bool
	Limits     Limits
	Log        *slog.Logger
}

// Server accepts and serves connections.
type Server struct {
	config   Config
	listener net.Listener
	started  time.Time

	alive    context.Context // its end cuts every connection
	cut      context.CancelCauseFunc
	serving  context.Context // its end closes each connection as soon as that is idle
	drain    context.CancelFunc
	routines sync.WaitGroup

	mu          sync.Mutex
	connections map[int64]*connection

	accepted, refused, commands atomic.Int64
}

var errShutdown = dberr.New(dberr.Closed, "Server shutdown in progress")

// Start serves in the background until Shutdown, which closes the listener.
func Start(listener net.Listener, config Config) *Server {
	s := &Server{config: config, listener: listener, started: time.Now(), connections: map[int64]*connection{}}
	s.alive, s.cut = context.WithCancelCause(context.Background())
	s.serving, s.drain = context.WithCancel(s.alive)
	s.routines.Go(s.accept)
	return s
}

func (s *Server) accept() {
	const pause = 100 * time.Millisecond
	for {
		socket, err := s.listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil:
			// A shortage of file descriptors passes.
			s.config.Log.Error("cannot accept a connection", "error", err)
			time.Sleep(pause)
		default:
			s.accepted.Add(1)
			s.routines.Go(func() { s.serve(socket) })
		}
	}
}

func (s *Server) serve(socket net.Conn) {
	c := newConnection(s, socket)
	defer c.close()
	err := s.admit(c)
	if err != nil {
		c.tell(err)
	} else {
		err = c.login()
	}
	if err != nil {
		s.refused.Add(1)
		c.log.Warn("login refused", "reason", err)
		return
	}
	c.log.Info("connected", "tls", c.cipher() != "")
	c.converse()
}

// admit counts a connection from before its login, since it takes memory from then.
func (s *Server) admit(c *connection) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if most := s.config.Limits.Connections; len(s.connections) >= most {
		return dberr.New(dberr.TooManyConnections, "Too many connections; the server takes %d at a time", most)
	}
	s.connections[c.id] = c
	return nil
}

func (s *Server) forget(c *connection) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.connections, c.id)
}

// Shutdown lets statements and transactions finish until ctx ends. It then
// cuts what is left, and returns the error of ctx. Every session has closed
// when it returns.
func (s *Server) Shutdown(ctx context.Context) error {
	_ = s.listener.Close() // it fails only on a second call
	s.drain()
	closed := make(chan struct{})
	go func() {
		s.routines.Wait()
		close(closed)
	}()
	select {
	case <-closed:
		return nil
	case <-ctx.Done():
		s.cut(errShutdown)
		<-closed
		return ctx.Err()
	}
}
