package wire

import (
	"bufio"
	"bytes"
	"context"
	"log/slog"
	"math/rand/v2"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

// client sends the packets that the libraries of the other tests never do. It asks for the older EOF packets.
type client struct {
	t   *testing.T
	in  *bufio.Reader
	out packetWriter
}

func startServer(t *testing.T) net.Addr {
	db, listener := check.Must(engine.Open(engine.Memory, engine.Options{})), check.Must(net.Listen("tcp", "127.0.0.1:0"))
	s := Start(listener, Config{
		DB: db, Accounts: map[string]Account{"ann": {Password: "hush"}}, Log: slog.New(slog.DiscardHandler),
		Limits: Limits{Connections: 100, Packet: 4096, Login: time.Minute, IdleTransaction: time.Minute, Query: time.Minute, Writer: time.Minute},
	})
	t.Cleanup(func() {
		check.NoError(t, s.Shutdown(context.Background()))
		check.NoError(t, db.Close())
	})
	return listener.Addr()
}

func dial(t *testing.T, server net.Addr) (c *client, socket *net.TCPConn, login []byte) {
	socket = check.Must(net.DialTCP("tcp", nil, server.(*net.TCPAddr)))
	t.Cleanup(func() { _ = socket.Close() })
	check.NoError(t, socket.SetDeadline(time.Now().Add(time.Minute)))
	c = &client{t: t, in: bufio.NewReader(socket), out: packetWriter{Writer: bufio.NewWriter(socket), sequence: 1}}
	_, greeting, _ := strings.Cut(c.read(), "\x00")
	salt := greeting[4:12] + greeting[31:43]
	login = le.AppendUint32(nil, mysql.CapabilityClientProtocol41|mysql.CapabilityClientSecureConnection)
	login = append(append(login, make([]byte, 28)...), "ann\x00"...)
	return c, socket, appendString(login, mysql.ScrambleMysqlNativePassword([]byte(salt), []byte("hush")))
}

func connect(t *testing.T) *client {
	c, _, login := dial(t, startServer(t))
	c.out.send(login)
	check.Equal(t, c.read(), "\x00\x00\x00\x02\x00\x00\x00")
	return c
}

func (c *client) read() string {
	c.t.Helper()
	check.NoError(c.t, c.out.Flush())
	r, err := readRequest(c.in, 1<<20)
	check.NoError(c.t, err)
	return string(r.payload)
}

func (c *client) send(command byte, rest string) *client {
	c.out.sequence = 0
	c.out.send(append([]byte{command}, rest...))
	return c
}

// untilEOF returns the packets of a list of columns or rows.
func (c *client) untilEOF() (packets []string) {
	c.t.Helper()
	for packet := c.read(); packet[0] != mysql.EOFPacket; packet = c.read() {
		if packets = append(packets, packet); packet[0] == mysql.ErrPacket {
			c.t.Fatal(packet)
		}
	}
	return packets
}

func (c *client) rows() []string {
	c.t.Helper()
	c.untilEOF()
	return c.untilEOF()
}

func (c *client) fails(number uint16) {
	c.t.Helper()
	if got := c.read(); !strings.HasPrefix(got, string(le.AppendUint16([]byte{mysql.ErrPacket}, number))) {
		c.t.Fatalf("got %q, want error %d", got, number)
	}
}

const (
	first     = "\x01\x00\x00\x00"                 // the number of a statement
	execution = first + "\x00\x01\x00\x00\x00\x00" // no cursor, once, and no NULL
)

func prepareEcho(t *testing.T) *client {
	c := connect(t)
	check.Equal(t, c.send(mysql.ComPrepare, "SELECT CONCAT(?)").read(), "\x00"+first+"\x01\x00\x01\x00\x00\x00\x00")
	c.rows()
	return c
}

func (c *client) echoes(want string) {
	c.t.Helper()
	check.Slice(c.t, c.rows(), []string{string(appendString([]byte{0, 0}, want))})
}

func TestEveryTypeOfParameter(t *testing.T) {
	c := prepareEcho(t)
	for _, p := range [][3]string{
		{"\x01\x00", "\xc8", "-56"}, {"\x01\x80", "\xc8", "200"}, {"\x02\x00", "\xff\xff", "-1"}, {"\x0d\x80", "\xe8\x07", "2024"},
		{"\x03\x80", "\xff\xff\xff\xff", "4294967295"}, {"\x04\x00", "\x00\x00\xc0\x3f", "1.5"}, {"\xf6\x00", "\x05-1.50", "-1.50"},
		{"\x0a\x00", "\x04\xe8\x07\x02\x1d", "2024-02-29"}, {"\x0c\x00", "\x04\xe8\x07\x02\x1d", "2024-02-29 00:00:00"},
		{"\x07\x00", "\x0b\xe8\x07\x02\x1d\x17\x3b\x3a\x01\x00\x00\x00", "2024-02-29 23:59:58.000001"},
		{"\x0b\x00", "\x00", "00:00:00"}, {"\x0b\x00", "\x08\x00\x00\x00\x00\x00\x01\x02\x03", "01:02:03"},
	} {
		c.send(mysql.ComStmtExecute, execution+"\x01"+p[0]+p[1]).echoes(p[2])
		c.send(mysql.ComStmtExecute, execution+"\x00"+p[1]).echoes(p[2]) // with the types of last time
	}
	for _, bad := range []string{"\x0a\x00\x00", "\x0a\x00\x04\xe8\x07\x02\x1e", "\x0b\x00\x08\x01\x00\x00\x00\x00\x01\x02\x03", "\xf6\x00\x01x"} {
		c.send(mysql.ComStmtExecute, execution+"\x01"+bad).fails(1292)
	}
}

func TestLongDataServesOneExecution(t *testing.T) {
	c := prepareEcho(t)
	const text = execution + "\x01\xfd\x00"
	c.send(mysql.ComStmtSendLongData, first+"\x00\x00ab").send(mysql.ComStmtSendLongData, first+"\x00\x00cd")
	c.send(mysql.ComStmtExecute, text).echoes("abcd")
	c.send(mysql.ComStmtExecute, text).fails(1835)
	c.send(mysql.ComStmtSendLongData, first+"\x07\x00ab").send(mysql.ComStmtExecute, text+"\x01x").fails(1835)
	c.send(mysql.ComStmtSendLongData, first+"\x00\x00ab").send(mysql.ComStmtReset, first).read()
	c.send(mysql.ComStmtExecute, text+"\x01x").echoes("x")
	c.send(mysql.ComStmtClose, first).send(mysql.ComStmtExecute, text).fails(1243)
}

func TestResetStartsAfreshUnderTheSameID(t *testing.T) {
	c := prepareEcho(t)
	id := c.send(mysql.ComQuery, "SELECT CONNECTION_ID(), @@autocommit").rows()
	c.send(mysql.ComSetOption, "\x00\x00").untilEOF()
	c.send(mysql.ComQuery, "SET autocommit = 0; CREATE TABLE t (a INT, b TEXT)")
	check.Equal(t, c.read()[3], mysql.ServerMoreResultsExists)
	check.Equal(t, c.read()[3], mysql.ServerInTransaction)
	columns := c.send(mysql.ComFieldList, "t\x00").untilEOF()
	check.Equal(t, len(columns), 2)
	check.Equal(t, strings.HasPrefix(columns[1], "\x03def\x00\x01t\x01t\x01b"), true)

	check.Equal(t, c.send(mysql.ComResetConnection, "").read()[3], mysql.ServerStatusAutocommit)
	check.Slice(t, c.send(mysql.ComQuery, "SELECT CONNECTION_ID(), @@autocommit").rows(), id)
	c.send(mysql.ComFieldList, "t\x00").fails(1146)
	c.send(mysql.ComStmtReset, first).fails(1243)
	c.send(mysql.ComBinlogDump, "").fails(1047)
}

func TestPreparedStatementsAreCounted(t *testing.T) {
	c := connect(t)
	for range maxStatements {
		check.Equal(t, c.send(mysql.ComPrepare, "DO 1").read()[0], mysql.OKPacket)
	}
	c.send(mysql.ComPrepare, "DO 1").fails(1461)
}

func TestADamagedExecutionIsAnswered(t *testing.T) {
	c, random := prepareEcho(t), rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		rest := []byte{byte(random.IntN(2)), byte(random.IntN(20) - 10), 0}
		for range random.IntN(14) {
			rest = append(rest, byte(random.IntN(20)-4))
		}
		switch answer := c.send(mysql.ComStmtExecute, execution+string(rest[:random.IntN(len(rest)+1)])).read(); {
		case answer[0] != mysql.ErrPacket:
			check.Equal(t, len(c.rows()), 1)
		case strings.Contains(answer, "internal"):
			t.Fatalf("%q: %s", rest, answer)
		}
	}
}

func TestACutLoginIsRefused(t *testing.T) {
	server := startServer(t)
	for cut := 1; ; cut++ {
		c, socket, login := dial(t, server)
		if cut > len(login) {
			break
		}
		c.out.send(slices.Clip(login[:len(login)-cut]))
		check.NoError(t, c.out.Flush())
		check.NoError(t, socket.CloseWrite())
		if r, err := readRequest(c.in, 1<<20); err == nil && !bytes.HasPrefix(r.payload, []byte{mysql.ErrPacket}) {
			t.Fatalf("without its last %d bytes, a login got %q", cut, r.payload)
		}
	}
}
