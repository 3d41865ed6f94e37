package session

import (
	"context"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
)

// beginning is what began the open transaction.
type beginning int

const (
	byRequest beginning = iota
	byReading           // without autocommit; it has a snapshot, and not yet the writer's turn
	byLockTables
)

// Begin starts a transaction.
func (s *Session) Begin(ctx context.Context, readOnly bool) error {
	if s.whole.active {
		s.whole.begun = true
		return nil
	}
	if s.caller.InTransaction() && s.began == byReading {
		if err := s.Rollback(); err != nil {
			return err
		}
	}
	readOnly = readOnly || s.checkWritable() != nil
	err := s.caller.Begin(ctx, readOnly)
	if err == nil {
		if s.began, s.settings.nextReadOnly, s.writes = byRequest, false, false; !readOnly {
			s.tookTurn()
		}
	}
	return err
}

func (s *Session) tookTurn() {
	s.writes = true
	s.options.Client.TookTurn()
}

// HasTurn reports whether a transaction is open that other writers must wait for.
func (s *Session) HasTurn() bool { return s.writes && s.caller.InTransaction() }

// Commit ends the transaction, if there is one, and returns when its writes are on disk.
func (s *Session) Commit() (err error) {
	defer contain(&err)
	if s.whole.active {
		s.whole.begun = false
		return nil
	}
	s.began = byRequest
	return s.caller.Commit()
}

// Rollback ends the transaction, if there is one, without its writes.
func (s *Session) Rollback() error {
	if s.whole.active {
		return dberr.New(dberr.TransactionState, "ROLLBACK cannot undo a part of an import; remove it, or run the script with dbfind sql")
	}
	s.began = byRequest
	return s.caller.Rollback()
}

func (s *Session) checkWritable() error {
	switch {
	case s.options.ReadOnly:
		return dberr.Image(dberr.NoWriteAccess, dberr.ReadOnly, "this connection is read-only; connect in a way that may write")
	case s.settings.readOnly || s.settings.nextReadOnly:
		return dberr.Image(dberr.NoWriteAccess, dberr.ReadOnly, "Cannot execute statement in a READ ONLY transaction; SET TRANSACTION READ WRITE first")
	default:
		return nil
	}
}

// joinTransaction sees to it that a statement is in a transaction while autocommit
// is off. Until one writes, that is a snapshot, so an idle report holds nobody up.
func (s *Session) joinTransaction(ctx context.Context, writes bool) error {
	open := s.caller.InTransaction()
	switch {
	case !open && !s.settings.autocommit:
		mayWrite := s.checkWritable() == nil
		err := s.Begin(ctx, !writes)
		if err == nil && !writes && mayWrite {
			s.began = byReading
		}
		return err
	case open && writes && s.began == byReading:
		err := s.caller.Upgrade(ctx)
		if err == nil || !s.caller.InTransaction() {
			s.began = byRequest
		}
		if err == nil {
			s.tookTurn()
		}
		return err
	default:
		return nil
	}
}

func (s *Session) control(ctx context.Context, statement syntax.Statement) error {
	switch x := statement.(type) {
	case *syntax.Begin:
		return s.Begin(ctx, x.ReadOnly || x.Snapshot)
	case *syntax.Rollback:
		if x.Savepoint != "" {
			return s.caller.RollbackTo(x.Savepoint)
		}
		return s.Rollback()
	case *syntax.Savepoint:
		if x.Release {
			return s.caller.Release(x.Name)
		}
		if err := s.joinTransaction(ctx, false); err != nil {
			return err
		}
		return s.caller.Savepoint(x.Name)
	case *syntax.LockTables:
		return s.lockTables(ctx, x)
	default:
		return s.Commit()
	}
}

// lockTables makes a transaction of the statements up to UNLOCK TABLES, unless they are in one.
func (s *Session) lockTables(ctx context.Context, x *syntax.LockTables) error {
	if err := s.unlockTables(); err != nil || x.Tables == nil {
		return err
	}
	if x.Write {
		if err := s.checkWritable(); err != nil {
			return err
		}
	}
	if s.caller.InTransaction() || !s.settings.autocommit {
		return s.joinTransaction(ctx, x.Write)
	}
	err := s.Begin(ctx, !x.Write)
	if err == nil {
		s.began = byLockTables
	}
	return err
}

func (s *Session) unlockTables() error {
	if s.began != byLockTables {
		return nil
	}
	return s.Commit()
}
