package wire

import (
	"context"
	"crypto/tls"
	"errors"
	"time"

	"github.com/dbfind/dbfind/internal/session"
)

// login takes a new connection to where it has a session, or has been told why not.
func (c *connection) login() error {
	if err := c.socket.SetDeadline(time.Now().Add(c.limits.Login)); err != nil {
		return err
	}
	stop := context.AfterFunc(c.server.serving, func() { _ = c.socket.Close() })
	greeted, err := shakeHands(c.socket, uint32(c.id), &c.server.config)
	if !stop() {
		return errShutdown
	}
	if greeted.user != "" {
		c.log = c.log.With("user", greeted.user)
	}
	if err != nil {
		return err
	}
	c.stream, c.capabilities = greeted.stream, greeted.capabilities
	c.out.Reset(c.stream)
	c.out.sequence = greeted.sequence
	c.activity.logIn(greeted.user)
	if err = c.openSession(); err == nil && greeted.database != "" {
		err = c.session.Use(greeted.database)
	}
	if err != nil {
		c.tell(err)
		return err
	}
	c.sendOK(0, 0, false)
	return errors.Join(c.out.Flush(), c.socket.SetDeadline(time.Time{}))
}

// openSession replaces any session that the connection has.
func (c *connection) openSession() error {
	options := c.server.config.Accounts[c.User()].Session
	options.Client, options.NoFiles = c, true
	opened, err := session.New(c.server.config.DB, options)
	if err != nil {
		return err
	}
	c.closeSession()
	c.session, c.statements, c.longBytes = opened, map[uint32]*statement{}, 0
	return nil
}

// closeSession rolls back any transaction.
func (c *connection) closeSession() {
	if c.session == nil {
		return
	}
	if err := c.session.Close(); err != nil {
		c.log.Error("cannot close a session", "error", err)
	}
	c.session = nil
	c.watchTurn()
}

// cipher is empty without TLS.
func (c *connection) cipher() string {
	if secure, ok := c.stream.(*tls.Conn); ok {
		return tls.CipherSuiteName(secure.ConnectionState().CipherSuite)
	}
	return ""
}
