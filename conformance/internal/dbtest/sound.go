package dbtest

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"testing"

	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/engine"
)

// WithBase calls use with the IMAGE side of one of a database's connections.
func WithBase(db *sql.DB, use func(*engine.Base) error) error {
	conn, err := db.Conn(context.Background())
	if err != nil {
		return err
	}
	return errors.Join(driver.WithBase(conn, use), conn.Close())
}

// Sound runs the checker, and returns the problems that it finds as an error.
func Sound(db *sql.DB) error { return WithBase(db, isSound) }

func isSound(b *engine.Base) error {
	problems, err := b.Check(context.Background())
	if len(problems) > 0 {
		return fmt.Errorf("the checker found %q", problems)
	}
	return err
}

// checkIfOpen passes over a database that the test has closed, never reached, or reached with a password.
func checkIfOpen(t testing.TB, db *sql.DB) {
	t.Helper()
	if stats := db.Stats(); stats.Idle == 0 {
		return
	}
	err := WithBase(db, func(b *engine.Base) error {
		if b.Class() != engine.Creator {
			return nil
		}
		return isSound(b)
	})
	if err != nil {
		t.Error(err)
	}
}
