package wire

import (
	"cmp"
	"context"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/value"
)

// These methods make a connection the session.Client of its session.

var errInterrupted = dberr.New(dberr.Interrupted, "Query execution was interrupted")

// activity is what other connections may see of one.
type activity struct {
	sync.Mutex
	user      string // empty until the login
	statement string
	since     time.Time
	interrupt context.CancelCauseFunc // nil while idle
}

func (a *activity) logIn(user string) {
	a.Lock()
	defer a.Unlock()
	a.user, a.since = user, time.Now()
}

func (a *activity) set(statement string, interrupt context.CancelCauseFunc) {
	a.Lock()
	defer a.Unlock()
	a.statement, a.interrupt, a.since = statement, interrupt, time.Now()
}

func (c *connection) ID() int64 { return c.id }

func (c *connection) User() string { return c.activity.user }

// eachOwn visits the connections of the same login, which are all that one may see or kill.
func (c *connection) eachOwn(visit func(*connection)) {
	c.server.mu.Lock()
	defer c.server.mu.Unlock()
	for _, other := range c.server.connections {
		other.activity.Lock()
		if other.activity.user == c.User() {
			visit(other)
		}
		other.activity.Unlock()
	}
}

func (c *connection) Processes() (all []infoschema.Process) {
	c.eachOwn(func(other *connection) {
		a := &other.activity
		all = append(all, infoschema.Process{ID: other.id, User: a.user, Host: other.socket.RemoteAddr().String(), Statement: a.statement, Since: a.since})
	})
	slices.SortFunc(all, func(a, b infoschema.Process) int { return cmp.Compare(a.ID, b.ID) })
	return all
}

func (c *connection) Kill(id int64, onlyQuery bool) error {
	var err error = dberr.New(dberr.UnknownConnection, "Unknown thread id: %d; SHOW PROCESSLIST lists those of this login", id)
	c.eachOwn(func(other *connection) {
		if other.id != id {
			return
		}
		if err = nil; !onlyQuery {
			other.end(errKilled)
		} else if other.activity.interrupt != nil {
			other.activity.interrupt(errInterrupted)
		}
	})
	return err
}

func (s *Server) connected() int64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return int64(len(s.connections))
}

func (s *Server) uptime() int64 { return int64(time.Since(s.started).Seconds()) }

func (c *connection) Status() []infoschema.Variable {
	s := c.server
	return []infoschema.Variable{
		{Name: "Aborted_connects", Value: value.NewInt(s.refused.Load())},
		{Name: "Connections", Value: value.NewInt(s.accepted.Load())},
		{Name: "Questions", Value: value.NewInt(s.commands.Load())},
		{Name: "Ssl_cipher", Value: value.NewText(c.cipher())},
		{Name: "Threads_connected", Value: value.NewInt(s.connected())},
		{Name: "Uptime", Value: value.NewInt(s.uptime())},
	}
}

func (c *connection) Limit(name string) (value.Value, bool) {
	switch name {
	case "max_allowed_packet":
		return value.NewInt(int64(c.limits.Packet)), true
	case "max_connections":
		return value.NewInt(int64(c.limits.Connections)), true
	case "require_secure_transport":
		return value.NewBool(c.server.config.RequireTLS), true
	case "port":
		if address, ok := c.socket.LocalAddr().(*net.TCPAddr); ok {
			return value.NewInt(int64(address.Port)), true
		}
	}
	return value.Value{}, false
}
