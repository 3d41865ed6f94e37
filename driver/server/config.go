package server

import (
	"cmp"
	"crypto/tls"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/wire"
)

// Config says where, to whom and within what limits to serve. Only Logins is
// needed; a field that is zero has the default that its comment ends with.
type Config struct {
	// Address is host:port, where port 0 picks a free one. "127.0.0.1:3306".
	Address string
	// Logins are who may connect.
	Logins []Login
	// Write lets clients change data and definitions, as far as their user class may.
	Write bool

	// TLS has the server's certificate. Any address but loopback needs it, and every client must then use it.
	TLS *tls.Config
	// AllowPlaintext waives both rules, so that statements and data may cross the network unencrypted.
	AllowPlaintext bool

	// MaxConnections counts those that are still logging in. 200.
	MaxConnections int
	// MaxPacket is the most bytes of a statement with its arguments, from 1 KiB to 64 MiB. 16 MiB.
	MaxPacket int
	// LoginTimeout is the time from connecting to being logged in. 10 seconds.
	LoginTimeout time.Duration
	// QueryTimeout is the time to run a statement and send its rows. 10 minutes.
	QueryTimeout time.Duration
	// IdleTransactionTimeout is how long a client may be silent in a transaction. 10 minutes.
	IdleTransactionTimeout time.Duration
	// WriterTimeout is how long a client, busy or idle, may keep other writers
	// waiting. Keep it below the program's lock_timeout. 10 seconds.
	WriterTimeout time.Duration

	// Logger is told of connections and faults, and never of a password or a statement. [slog.Default].
	Logger *slog.Logger
}

// Login is a name that may connect.
type Login struct {
	User, Password string
	// ClassPassword is the IMAGE password of the user class that the login is
	// tied to. Clients never send it. Without one, the login has the access
	// that the served sql.DB has.
	ClassPassword string
}

func badConfig(format string, args ...any) error {
	return dberr.New(dberr.BadOption, format, args...)
}

// address takes no host name but localhost for loopback, as what a name means can change.
func (c *Config) address() (string, error) {
	host, port, err := net.SplitHostPort(cmp.Or(c.Address, "127.0.0.1:3306"))
	if err != nil {
		return "", badConfig("%v; write host:port, such as 127.0.0.1:3306", err)
	}
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1"
	}
	if ip, _ := netip.ParseAddr(host); !ip.IsLoopback() && c.TLS == nil && !c.AllowPlaintext {
		return "", badConfig("%s is not a loopback address, so it needs TLS; give a certificate, or allow plaintext", dberr.Quote(c.Address))
	}
	if t := c.TLS; t != nil && len(t.Certificates) == 0 && t.GetCertificate == nil && t.GetConfigForClient == nil {
		return "", badConfig("the TLS configuration has no certificate")
	}
	return net.JoinHostPort(host, port), nil
}

func (c *Config) limits() (wire.Limits, error) {
	const year = 365 * 24 * time.Hour // as good as endless, and safe to add to
	l := wire.Limits{
		Connections:     cmp.Or(c.MaxConnections, 200),
		Packet:          cmp.Or(c.MaxPacket, 16<<20),
		Login:           min(year, cmp.Or(c.LoginTimeout, 10*time.Second)),
		Query:           min(year, cmp.Or(c.QueryTimeout, 10*time.Minute)),
		IdleTransaction: min(year, cmp.Or(c.IdleTransactionTimeout, 10*time.Minute)),
		Writer:          min(year, cmp.Or(c.WriterTimeout, 10*time.Second)),
	}
	switch shortest := min(l.Login, l.Query, l.IdleTransaction, l.Writer); {
	case shortest < 0:
		return l, badConfig("a timeout is %v; give a time above 0", shortest)
	case l.Connections < 0:
		return l, badConfig("the most connections is %d; give a number above 0", l.Connections)
	case l.Packet < 1<<10 || l.Packet > syntax.MaxStatementSize:
		return l, badConfig("the largest packet is %d bytes; give from %d to %d", l.Packet, 1<<10, syntax.MaxStatementSize)
	default:
		return l, nil
	}
}

func (c *Config) logger() *slog.Logger { return cmp.Or(c.Logger, slog.Default()) }

func (c *Config) accounts(db *engine.DB, inherited session.Options) (map[string]wire.Account, error) {
	if len(c.Logins) == 0 {
		return nil, badConfig("there is no login; give a user name and a password")
	}
	accounts := map[string]wire.Account{}
	for _, login := range c.Logins {
		name := dberr.Quote(login.User)
		switch _, isTaken := accounts[login.User]; {
		case login.User == "":
			return nil, badConfig("a login has no user name")
		case login.Password == "":
			return nil, badConfig("the login %s has no password, and the server does not start without one", name)
		case isTaken:
			return nil, badConfig("the login %s is given twice", name)
		}
		options := inherited
		options.Password, options.ReadOnly = cmp.Or(login.ClassPassword, inherited.Password), inherited.ReadOnly || !c.Write
		if err := checkClass(db, login.ClassPassword); err != nil {
			return nil, dberr.Prefix(err, "the class password of the login %s", name)
		}
		accounts[login.User] = wire.Account{Password: login.Password, Session: options}
	}
	return accounts, nil
}

// checkClass finds a wrong class password at the start, and not at the first login.
func checkClass(db *engine.DB, password string) error {
	if password == "" {
		return nil
	}
	if strings.Trim(password, "; ") == "" {
		return badConfig("it is empty, which would give the creator's access")
	}
	base, err := db.Connect(password)
	if err != nil {
		return err
	}
	return base.Close()
}
