// Package wire serves sessions over MySQL's client/server protocol.
//
// Dolthub's Vitess conducts the login: the greeting, TLS and the password
// plugins. It also has the protocol's numbers. The commands that follow are
// read and answered here, because its own loop would refuse to prepare what its
// parser does not know, hang up on an error in the middle of a result, take a
// packet of any size, and not notice a client that leaves during a query.
// Upstream Vitess reads unsigned parameters as signed, and adds flags such as
// -v to every program that links it.
//
// Each connection has two goroutines. One only reads packets, and so sees the
// client go. The other owns the session and writes every answer.
package wire
