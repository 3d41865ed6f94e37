package wire

import (
	"crypto/subtle"
	"errors"
	"net"

	"github.com/dolthub/vitess/go/mysql"
	vitesslog "github.com/dolthub/vitess/go/vt/log"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/infoschema"
)

// The library would print to standard error, with whatever was typed as a user name. The server logs each outcome itself.
func init() {
	vitesslog.Warning, vitesslog.Error = func(...any) {}, func(...any) {}
	vitesslog.Warningf, vitesslog.Errorf = func(string, ...any) {}, func(string, ...any) {}
}

// greeting is what a handshake learnt.
type greeting struct {
	user, database string // user is empty unless it names an account
	capabilities   uint32
	stream         net.Conn // inside any TLS
	sequence       byte     // of the packet that must accept or refuse the login
}

// handshake is the library's handler and password store for one connection.
type handshake struct {
	mysql.Handler // nil, as the library is stopped before the first command
	greeting

	id     uint32
	config *Config
	err    error
	done   chan struct{}
}

// shakeHands returns a client whose password is right, and who is yet to be told so.
func shakeHands(socket net.Conn, id uint32, config *Config) (greeting, error) {
	h := &handshake{id: id, config: config, done: make(chan struct{})}
	lent := &lentSocket{Conn: socket, allowance: maxLoginBytes}
	listener, err := mysql.NewFromListener(&oneSocket{socket: lent}, h, h, 0, 0)
	if err != nil {
		return greeting{}, err
	}
	listener.ServerVersion, listener.TLSConfig = infoschema.Version, config.TLS
	listener.Accept()
	<-h.done
	if lent.returned = true; h.err == nil && h.stream == nil {
		h.err = errLeft
	}
	return h.greeting, h.err
}

func (h *handshake) NewConnection(c *mysql.Conn) {
	c.ConnectionID, c.StatusFlags = h.id, mysql.ServerStatusAutocommit
}

func (h *handshake) ConnectionAuthenticated(c *mysql.Conn) error {
	h.stream, h.capabilities = c.Conn, c.Capabilities
	c.Conn = verdictTrap{c.Conn, &h.sequence}
	return nil
}

func (h *handshake) ComInitDB(_ *mysql.Conn, name string) error {
	h.database = name
	return nil
}

func (h *handshake) ConnectionAborted(_ *mysql.Conn, reason string) error {
	if h.err == nil {
		h.err = errors.New(reason)
	}
	return nil
}

func (h *handshake) ConnectionClosed(*mysql.Conn) { close(h.done) }

func (h *handshake) DefaultAuthMethodDescription() mysql.AuthMethodDescription {
	return mysql.MysqlNativePassword
}

func (h *handshake) AuthMethods() []mysql.AuthMethod {
	// The password is known, so SHA-2 never has to ask for it as plain text.
	return []mysql.AuthMethod{mysql.NewMysqlNativeAuthMethod(h, h), mysql.NewSha2CachingAuthMethod(h, nil, h)}
}

// HandleUser takes any name, so that an unknown one fails just as a wrong password does.
func (h *handshake) HandleUser(string, net.Addr) bool { return true }

func (h *handshake) UserEntryWithHash(c *mysql.Conn, salt []byte, user string, proof []byte, _ net.Addr) (mysql.Getter, error) {
	return nil, h.verify(c, user, proof, salt, mysql.ScrambleMysqlNativePassword)
}

func (h *handshake) UserEntryWithCacheHash(c *mysql.Conn, salt []byte, user string, proof []byte, _ net.Addr) (mysql.Getter, mysql.CacheState, error) {
	return nil, mysql.AuthAccepted, h.verify(c, user, proof, salt, mysql.ScrambleCachingSha2Password)
}

func (h *handshake) verify(c *mysql.Conn, user string, proof, salt []byte, scramble func(salt, password []byte) []byte) error {
	account, known := h.config.Accounts[user]
	if known {
		h.user = user
	} else {
		account.Password = "takes as long to check"
	}
	var refusal *dberr.Error
	switch matches := subtle.ConstantTimeCompare(proof, scramble(salt, []byte(account.Password))) == 1; {
	case h.config.RequireTLS && !c.TLSEnabled():
		refusal = dberr.New(dberr.TLSRequired, "Connections using insecure transport are prohibited; turn on TLS (SSL) in the client")
	case !known || !matches || len(proof) == 0:
		refusal = dberr.New(dberr.AccessDenied, "Access denied for user %s: the name or the password is wrong", dberr.Quote(user))
	default:
		return nil
	}
	if h.err = refusal; !known {
		h.err = errors.New("unknown user") // the name may be a misplaced password, so it stays out of the log
	}
	return mysql.NewSQLError(int(refusal.Number), refusal.SQLState, "%s", refusal.Message)
}
