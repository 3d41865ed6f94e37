package core

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// Fault is one kind of damage in one place.
type Fault struct {
	Set, Index, Message string
	Repairable          bool
}

// Check holds records, counts, chains, automatic masters and indexes against each other.
func (tx *Tx) Check(ctx context.Context) ([]Fault, error) {
	c, err := tx.check(ctx)
	return c.problems, err
}

// checker is one run of Check. Besides the problems it keeps what Repair has to do.
type checker struct {
	*Tx
	ctx      context.Context
	problems []Fault

	unsound   map[store.Space]bool // trees to rebuild, and sets to count again
	abandoned []store.Space        // that hold something, and belong to nothing
}

func (tx *Tx) check(ctx context.Context) (*checker, error) {
	// With a folder of its own, the catalog too is read from what is stored.
	stored := &Tx{db: &Database{Files: &Files{Name: tx.db.Files.Name}}, View: tx.View.Stored(), class: Creator}
	c := &checker{Tx: stored, ctx: ctx, unsound: map[store.Space]bool{}}
	return c, contained(c.run)
}

func (c *checker) run() error {
	spaces, err := c.View.Survey(c.ctx)
	if err == nil {
		err = c.loadCatalog()
	}
	if err != nil {
		return err
	}
	used := c.catalog.spaces()
	c.abandoned = slices.DeleteFunc(spaces, func(space store.Space) bool { return space < firstUserSpace || used[space] })
	for _, space := range c.abandoned {
		c.report(Fault{Repairable: true}, "space %d holds data, and belongs to no set or index", space)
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

func (c *checker) report(p Fault, format string, args ...any) {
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

func (c *checker) reportAll(p Fault, f culprits, fault string) {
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
