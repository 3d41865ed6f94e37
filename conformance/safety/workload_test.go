package safety

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// step is one transaction, with what comes before it.
type step struct {
	reopens    bool
	rolledBack string
	statements []string
}

// workload is steps, and the state that each must leave. Each counts itself in the table progress.
type workload struct {
	steps  []step
	states []state // after no step, after one, and so on
}

func newAuthor(seed uint64) *author { return &author{random(seed), map[string]bool{}} }

func randomSteps(seed uint64) []step {
	const length = 40
	a, steps := newAuthor(seed), []step{{statements: opening}}
	for len(steps) < length {
		s := step{reopens: a.IntN(12) == 0}
		if a.IntN(10) == 0 {
			s.rolledBack = a.spillingNotes()
		}
		for range 1 + a.IntN(3) {
			s.statements = append(s.statements, moves[a.IntN(len(moves))](a))
		}
		steps = append(steps, s)
	}
	return steps
}

// rehearse learns the states from a database in memory, which neither spills nor fails.
func rehearse(t *testing.T, steps []step) *workload {
	db := check.Must(connect(":memory:"))
	w := &workload{steps: steps, states: []state{check.Must(stateOf(db))}}
	for _, s := range steps {
		check.NoError(t, s.commit(db))
		w.states = append(w.states, check.Must(stateOf(db)))
	}
	check.NoError(t, errors.Join(dbtest.Sound(db), db.Close()))
	return w
}

func transact(db *sql.DB, end func(*sql.Tx) error, statements ...string) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	for _, text := range statements {
		if _, err := tx.Exec(text); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return end(tx)
}

func (s step) commit(db *sql.DB) error {
	return transact(db, (*sql.Tx).Commit, append(slices.Clip(s.statements), "UPDATE progress SET steps = steps + 1")...)
}

// run takes the steps after the first so many, and tells of each commit. It returns the database, if that is open.
func run(dir string, steps []step, done int, acknowledge func(done int)) (db *sql.DB, err error) {
	for _, s := range steps[done:] {
		if s.reopens && db != nil {
			if db, err = nil, db.Close(); err != nil {
				return nil, err
			}
		}
		if db == nil {
			if db, err = connect(dir + smallCache); err != nil {
				return nil, err
			}
		}
		if s.rolledBack != "" {
			err = transact(db, (*sql.Tx).Rollback, s.rolledBack)
		}
		if err != nil {
			return db, err
		}
		if err := s.commit(db); err != nil {
			return db, err
		}
		done++
		acknowledge(done)
	}
	return db, nil
}

// state stands for the definitions and rows of a whole database.
type state struct {
	steps  int
	digest uint64
}

func stateOf(db *sql.DB) (s state, err error) {
	tx, err := db.BeginTx(context.Background(), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return s, err
	}
	defer func() { err = cmp.Or(err, tx.Rollback()) }()
	_, tables, err := dbtest.Values(tx, "SHOW TABLES")
	if err != nil || tables == nil {
		return s, err
	}
	digest := fnv.New64a()
	for _, table := range tables {
		for _, query := range []string{"SHOW CREATE TABLE %s", "SELECT * FROM %s"} {
			_, rows, err := dbtest.Values(tx, fmt.Sprintf(query, table[0]))
			if err != nil {
				return s, err
			}
			check.Must(fmt.Fprintln(digest, rows))
		}
	}
	s.digest = digest.Sum64()
	return s, tx.QueryRow("SELECT steps FROM progress").Scan(&s.steps)
}

var errWrongState = errors.New("the database is wrong")

// matches sees that a database is exactly as one of some steps left it, and returns which.
func (w *workload) matches(db *sql.DB, least, most int) (int, error) {
	s, err := stateOf(db)
	switch {
	case err != nil:
		return 0, err
	case s.steps < least || s.steps > most:
		return 0, fmt.Errorf("%w: it is at step %d, and not from %d to %d", errWrongState, s.steps, least, most)
	case s != w.states[s.steps]:
		return 0, fmt.Errorf("%w: it says that it is at step %d, and differs from that", errWrongState, s.steps)
	}
	return s.steps, nil
}

// recovers sees that a folder opens with every acknowledged step, and at most one more, passes
// the checker, and takes the next step. It returns how many steps it then has.
func (w *workload) recovers(dir string, least, most int) (done int, err error) {
	db, err := connect(dir + smallCache)
	if err != nil {
		return 0, err
	}
	defer func() { err = cmp.Or(err, db.Close()) }()
	if done, err = w.matches(db, least, most); err != nil {
		return 0, err
	}
	if err = dbtest.Sound(db); err != nil || done == len(w.steps) {
		return done, err
	}
	if err := w.steps[done].commit(db); err != nil {
		return 0, err
	}
	return w.matches(db, done+1, done+1)
}
