package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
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
	tx, err := b.db.read()
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, tx.Close()) }()
	c, err := tx.check(ctx)
	if err != nil {
		return nil, err
	}
	return c.problems, nil
}

func (b *Base) checkCreator(verb string) error {
	if b.class != Creator {
		return dberr.Image(NoWriteAccess, dberr.TableDenied, "only the creator may %s the database; open it without a password", verb)
	}
	return b.checkOpen()
}

// checker is one run of Check. Besides the problems it keeps what Repair has to do.
type checker struct {
	*Tx
	ctx      context.Context
	problems []Problem

	unsound   map[store.Space]bool // trees to rebuild, and sets to count again
	abandoned []store.Space        // that hold something, and belong to nothing
}

func (tx *Tx) check(ctx context.Context) (*checker, error) {
	// With a folder of its own, the catalog too is read from what is stored.
	stored := &Tx{db: &DB{folder: &folder{name: tx.db.folder.name}}, view: tx.view.Stored(), class: Creator}
	c := &checker{Tx: stored, ctx: ctx, unsound: map[store.Space]bool{}}
	return c, contained(c.run)
}

func (c *checker) run() error {
	spaces, err := c.view.Survey(c.ctx)
	if err == nil {
		err = c.loadCatalog()
	}
	if err != nil {
		return err
	}
	used := c.catalog.spaces()
	c.abandoned = slices.DeleteFunc(spaces, func(space store.Space) bool { return space < firstUserSpace || used[space] })
	for _, space := range c.abandoned {
		c.report(Problem{Repairable: true}, "space %d holds data, and belongs to no set or index", space)
	}
	for _, phase := range []func(*Set) error{c.checkSet, c.checkPaths, c.checkAutomatic} {
		for _, set := range c.catalog.Sets {
			if err := phase(set); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *checker) report(p Problem, format string, args ...any) {
	p.Message = fmt.Sprintf(format, args...)
	c.problems = append(c.problems, p)
}

// culprits gathers the records with one fault into one problem, however many they are.
type culprits struct{ count, first uint64 }

func (f *culprits) add(number uint64) {
	if f.count++; f.count == 1 {
		f.first = number
	}
}

func (c *checker) reportAll(p Problem, f culprits, fault string) {
	switch {
	case f.count == 1:
		c.report(p, "%s: record %d", fault, f.first)
	case f.count > 1:
		c.report(p, "%s: record %d and %d more", fault, f.first, f.count-1)
	}
}

func messageOf(err error) string {
	if e, ok := errors.AsType[*dberr.Error](err); ok {
		return e.Message
	}
	return err.Error()
}

// contained turns the panic of code that meets malformed bytes into an error.
func contained(work func() error) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = dberr.New(dberr.Storage, "the stored bytes are malformed (%v)", caught)
		}
	}()
	return work()
}
