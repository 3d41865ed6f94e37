// Package server offers a database that a program has open to MySQL clients:
// reporting tools, JDBC and ODBC. They run the same SQL as the program does.
//
// Unless told otherwise it listens on loopback only and refuses every write.
// No client can read or write the program's files.
package server

import (
	"context"
	"database/sql"
	"net"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/wire"
)

// Server is a running server.
type Server struct {
	wire    *wire.Server
	address net.Addr
}

// Start serves the database of db, which must be one of dbfind's, in the
// background. Call Shutdown before closing db.
func Start(ctx context.Context, db *sql.DB, c Config) (*Server, error) {
	address, err := c.address()
	if err != nil {
		return nil, err
	}
	config := wire.Config{TLS: c.TLS, RequireTLS: c.TLS != nil && !c.AllowPlaintext, Log: c.logger()}
	if config.Limits, err = c.limits(); err != nil {
		return nil, err
	}
	var inherited session.Options
	if config.DB, inherited, err = originOf(ctx, db); err != nil {
		return nil, err
	}
	if config.Accounts, err = c.accounts(config.DB, inherited); err != nil {
		return nil, err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, dberr.New(dberr.CannotOpen, "cannot serve: %w", err)
	}
	config.Log.Info("listening", "address", listener.Addr().String(), "write", c.Write, "tls", c.TLS != nil)
	return &Server{wire.Start(listener, config), listener.Addr()}, nil
}

func originOf(ctx context.Context, db *sql.DB) (opened *engine.DB, options session.Options, err error) {
	conn, err := db.Conn(ctx)
	if err != nil {
		return nil, options, err
	}
	defer func() { _ = conn.Close() }() // it only goes back to the pool
	err = conn.Raw(func(raw any) error {
		own, ok := raw.(interface{ Session() *session.Session })
		if !ok {
			return dberr.New(dberr.BadArgument, "the connection is a %T; serve a sql.DB that was opened with dbfind's driver itself", raw)
		}
		opened, options = own.Session().Origin()
		return nil
	})
	return opened, options, err
}

// Addr returns the address that the server listens on.
func (s *Server) Addr() net.Addr { return s.address }

// Shutdown takes no more connections, and closes each one as soon as it is
// outside a statement and a transaction. If ctx ends first, it cancels and
// rolls back what is left, and returns the error of ctx. Either way, no client
// is using the database when it returns.
func (s *Server) Shutdown(ctx context.Context) error { return s.wire.Shutdown(ctx) }
