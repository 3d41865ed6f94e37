// Package dbfolder opens a database for one command, and leaves nothing behind after a mistyped path.
package dbfolder

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

// Use calls use with the creator's session. If the folder is new and nothing was defined in it, it is removed again.
func Use(path string, o engine.Options, use func(*session.Session) error) error {
	return UseAs("", path, o, use)
}

// UseAs is Use for the user class that has a password.
func UseAs(password, path string, o engine.Options, use func(*session.Session) error) error {
	o.MustExist = o.MustExist || password != "" // a new database has no classes
	made := absentFolders(path)
	db, err := engine.Open(path, o)
	if err != nil {
		return err
	}
	s, err := session.New(db, session.Options{Password: password, ReadOnly: o.ReadOnly})
	if err != nil {
		return errors.Join(err, db.Close())
	}
	err = use(s)
	unused := len(made) > 0 && s.Rollback() == nil && isEmpty(s)
	if closed := cmp.Or(s.Close(), db.Close()); closed != nil || !unused {
		return cmp.Or(err, closed)
	}
	if dberr.Has(err, dberr.UnknownTable) {
		err = fmt.Errorf("%w\nThere is no database at %s; check the path", err, path)
	}
	removed := os.RemoveAll(made[0])
	for _, parent := range made[1:] {
		_ = os.Remove(parent) // stays if somebody else has put a file in it
	}
	return cmp.Or(err, removed)
}

// Read calls read with one state of a database that exists.
func Read(path string, read func(*session.Session, *core.Tx) error) error {
	return ReadAs("", path, read)
}

// ReadAs is Read for a user class. The Tx shows everything, so read must ask the class what it may show.
func ReadAs(password, path string, read func(*session.Session, *core.Tx) error) error {
	return UseAs(password, path, engine.Options{ReadOnly: true}, func(s *session.Session) error {
		return Snapshot(s, func(tx *core.Tx) error { return read(s, tx) })
	})
}

// Snapshot calls read with the state that a session sees.
func Snapshot(s *session.Session, read func(*core.Tx) error) error {
	tx, err := s.Caller().Snapshot()
	if err != nil {
		return err
	}
	return cmp.Or(read(tx), tx.Close())
}

// absentFolders returns the path and those of its parents that do not exist.
func absentFolders(path string) (absent []string) {
	if path == engine.Memory || path == "" {
		return nil
	}
	for path, _ = filepath.Abs(path); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		absent = append(absent, path)
	}
	return absent
}

func isEmpty(s *session.Session) (empty bool) {
	err := Snapshot(s, func(tx *core.Tx) error {
		defined := tx.Catalog().Schema
		empty = defined.Name == "" && len(defined.Sets)+len(defined.Views) == 0
		return nil
	})
	return empty && err == nil
}
