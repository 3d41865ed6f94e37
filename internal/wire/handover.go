package wire

import (
	"errors"
	"net"
)

// These lend a socket to the library for the login, and get it back.

const maxLoginBytes = 128 << 10

// oneSocket is a listener with a single connection.
type oneSocket struct {
	net.Listener // nil, as the library calls only Accept
	socket       net.Conn
}

func (l *oneSocket) Accept() (net.Conn, error) {
	socket := l.socket
	if l.socket = nil; socket == nil {
		return nil, net.ErrClosed
	}
	return socket, nil
}

// lentSocket cannot be closed, and gives few bytes until it is returned.
type lentSocket struct {
	net.Conn
	allowance int
	returned  bool
}

func (s *lentSocket) Read(p []byte) (int, error) {
	if s.returned {
		return s.Conn.Read(p)
	}
	if s.allowance == 0 {
		return 0, errors.New("the login is too long")
	}
	n, err := s.Conn.Read(p[:min(len(p), s.allowance)])
	s.allowance -= n
	return n, err
}

func (*lentSocket) Close() error { return nil }

// verdictTrap stops the library as it accepts a login, and notes the number of that packet.
type verdictTrap struct {
	net.Conn
	sequence *byte
}

func (t verdictTrap) Write(header []byte) (int, error) {
	*t.sequence = header[headerSize-1]
	return 0, net.ErrClosed
}
