package server

import (
	"crypto/tls"
	"database/sql"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// This asks only the rule, so nothing listens or is sent.
func TestOnlyLoopbackIsServedWithoutTLS(t *testing.T) {
	for given, want := range map[string]string{"": "127.0.0.1:3306", "LocalHost:1": "127.0.0.1:1", "127.9.9.9:0": "127.9.9.9:0", "[::1]:0": "[::1]:0"} {
		check.Equal(t, check.Must((&Config{Address: given}).address()), want)
	}
	certified := &tls.Config{Certificates: make([]tls.Certificate, 1)}
	for _, address := range []string{":0", "0.0.0.0:0", "[::]:0", "192.0.2.1:0", "[::ffff:192.0.2.1]:0", "localhost.invalid:0", "127.0.0.1.invalid:0"} {
		_, err := (&Config{Address: address}).address()
		check.ErrorContains(t, err, "needs TLS")
		check.Equal(t, check.Must((&Config{Address: address, TLS: certified}).address()), address)
		check.Equal(t, check.Must((&Config{Address: address, AllowPlaintext: true}).address()), address)
	}
}

func TestABadConfigurationDoesNotStart(t *testing.T) {
	db := check.Must(sql.Open("dbfind", ":memory:"))
	defer func() { check.NoError(t, db.Close()) }()
	for want, spoil := range map[string]func(*Config){
		"missing port":     func(c *Config) { c.Address = "127.0.0.1" },
		"invalid port":     func(c *Config) { c.Address = "127.0.0.1:70000" },
		"no certificate":   func(c *Config) { c.TLS = &tls.Config{} },
		"no login":         func(c *Config) { c.Logins = nil },
		"no user name":     func(c *Config) { c.Logins[0].User = "" },
		"no password":      func(c *Config) { c.Logins[0].Password = "" },
		"twice":            func(c *Config) { c.Logins = append(c.Logins, c.Logins...) },
		"no user class":    func(c *Config) { c.Logins[0].ClassPassword = "WRONG" },
		"creator's access": func(c *Config) { c.Logins[0].ClassPassword = ";" },
		"a timeout is -1":  func(c *Config) { c.QueryTimeout = -1 },
		"most connections": func(c *Config) { c.MaxConnections = -1 },
		"largest packet":   func(c *Config) { c.MaxPacket = 1 << 30 },
	} {
		c := Config{Address: "127.0.0.1:0", Logins: []Login{{User: "ann", Password: "hush"}}}
		spoil(&c)
		_, err := Start(t.Context(), db, c)
		check.ErrorContains(t, err, want)
	}

	other := check.Must(sql.Open("dbfind", ":memory:"))
	check.NoError(t, other.Close())
	_, err := Start(t.Context(), other, Config{Address: "127.0.0.1:0"})
	check.ErrorContains(t, err, "closed")
}
