package engine

import (
	"cmp"
	"context"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// Problem is one kind of damage in one place.
type Problem struct {
	Set        string // its name in SQL; "" if no set is concerned
	Index      string // "" if no index or path is concerned
	Message    string
	Repairable bool // it lies in what [Base.Repair] derives from the records
}

func (p Problem) String() string {
	switch {
	case p.Set == "":
		return p.Message
	case p.Index == "":
		return p.Set + ": " + p.Message
	default:
		return p.Set + ", index " + p.Index + ": " + p.Message
	}
}

// Check reads all that is committed, and holds records, counts, chains, automatic
// masters and indexes against each other. Others may write meanwhile. A file that
// is damaged gives an error that names it. Only the creator may check.
func (b *Base) Check(ctx context.Context) (_ []Problem, err error) {
	if err := b.checkCreator("check"); err != nil {
		return nil, err
	}
	tx, err := b.caller.DB.Read()
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, tx.Close()) }()
	return asProblems(tx.Check(ctx))
}

func asProblems(found []core.Fault, err error) (problems []Problem, _ error) {
	if err != nil {
		return nil, err
	}
	for _, p := range found {
		problems = append(problems, Problem(p))
	}
	return problems, nil
}

func (b *Base) checkCreator(verb string) error {
	if b.caller.Class != core.Creator {
		return dberr.Image(NoWriteAccess, dberr.TableDenied, "only the creator may %s the database; open it without a password", verb)
	}
	return b.checkOpen()
}

// Repair is [Base.Check], and then derives anew from the records what is unsound: indexes,
// chains, counts and automatic masters. It returns the problems that it found; a further
// Check shows what is left. It is one transaction, and changes no record that a user wrote.
func (b *Base) Repair(ctx context.Context) ([]Problem, error) {
	if err := b.checkCreator("repair"); err != nil {
		return nil, err
	}
	if b.caller.Tx != nil {
		return nil, dberr.New(dberr.TransactionState, "a repair is a transaction of its own; end the open one first")
	}
	var found []core.Fault
	err := b.asCreator(ctx, func(tx *core.Tx) (err error) {
		found, err = tx.Repair(ctx)
		return err
	})
	return asProblems(found, err)
}
