package session

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/dberr"
)

// whole is the state of Atomically.
type whole struct {
	active bool
	begun  bool // the statements have a BEGIN without its COMMIT
}

// Atomically runs work as one transaction, which no COMMIT among its statements ends. So a dump loads whole or not at all.
func (s *Session) Atomically(ctx context.Context, work func() error) error {
	if err := s.Begin(ctx, false); err != nil {
		return err
	}
	s.whole = whole{active: true}
	err := work()
	if err == nil && s.whole.begun {
		err = dberr.New(dberr.TransactionState, "the script ends inside a transaction, so it may have been cut off; end it with COMMIT")
	}
	s.whole = whole{}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return cmp.Or(err, s.Rollback())
	}
	return s.Commit()
}
