package engine

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// plant stores a record with its entries, past every rule.
func plant(tx *core.Tx, set *core.Set, values ...any) {
	tally, record := check.Must(tx.Tally(set)), recordOf(set, values)
	tally.Entries, tally.LastNumber = tally.Entries+1, tally.LastNumber+1
	tx.SetTally(set, tally)
	tx.Writer.SetRecord(set.Space, tally.LastNumber, record)
	for _, t := range set.Trees {
		for _, e := range tx.DueEntries(t, record, tally.LastNumber) {
			tx.Writer.AddEntry(t.Space, e.Text)
		}
	}
}

func uproot(tx *core.Tx, set *core.Set, number uint64) {
	check.Must(0, tx.Remove(set, number, check.Must(tx.Record(set, number))))
}

func entryIn(tx *core.Tx, set *core.Set, tree int, number uint64) string {
	return tx.EntryOf(set.Trees[tree], check.Must(tx.Record(set, number)), number).Text
}

const strayEntry = "an entry leads to a record that is absent or has another key"

var damages = []struct {
	name, set   string
	do          func(*core.Tx, *core.Set)
	found, left []string
}{
	{"missing entry", "customers", func(tx *core.Tx, s *core.Set) { tx.Writer.RemoveEntry(s.Trees[1].Space, entryIn(tx, s, 1, 2)) },
		[]string{"customers, index I-NAME: an entry is missing: record 2"}, nil},
	{"broken chain", "sales", func(tx *core.Tx, s *core.Set) {
		tx.Writer.RemoveEntry(s.Trees[1].Space, entryIn(tx, s, 1, 3))
		tx.Writer.RemoveEntry(s.Trees[1].Space, entryIn(tx, s, 1, 4))
	}, []string{"sales, index DAY: an entry is missing: record 3 and 1 more"}, nil},
	{"stray entry", "customers", func(tx *core.Tx, s *core.Set) { tx.Writer.AddEntry(s.Trees[1].Space, "NOBODY    \x81\x09") },
		[]string{"customers, index I-NAME: " + strayEntry + ": record 9"}, nil},
	{"outdated entry", "customers", func(tx *core.Tx, s *core.Set) { tx.Writer.SetRecord(s.Space, 1, recordOf(s, []any{"C1", "SMITH", 5})) },
		[]string{"customers, index I-CREDIT: an entry is missing: record 1", "customers, index I-CREDIT: " + strayEntry + ": record 1"}, nil},
	{"malformed entry", "customers", func(tx *core.Tx, s *core.Set) { tx.Writer.AddEntry(s.Trees[1].Space, "x") },
		[]string{"customers, index I-NAME: it cannot be read: the stored bytes are malformed (runtime error: index out of range [-1])"}, nil},
	{"miscounted leaf", "customers", func(tx *core.Tx, s *core.Set) { tx.Writer.RemoveEntry(s.Trees[1].Space, "absent") },
		[]string{"customers, index I-NAME: it cannot be read: an index (space 5) does not hold the entries that it has counted; run dbfind check --repair"}, nil},
	{"unmarked index", "customers", func(tx *core.Tx, s *core.Set) { plant(tx, s, "E1", "MÜLLER", 1) },
		[]string{"customers, index I-NAME: it is not marked as holding characters of several bytes"}, nil},
	{"wrong count", "sales", func(tx *core.Tx, s *core.Set) { tx.SetTally(s, core.Tally{Entries: 5, LastNumber: 4}) },
		[]string{"sales: its count of entries is 5, and it has 4"}, nil},
	{"low record number", "sales", func(tx *core.Tx, s *core.Set) { tx.SetTally(s, core.Tally{Entries: 4, LastNumber: 2}) },
		[]string{"sales: its last record number is 2, and it has record 4"}, nil},
	{"malformed counts", "sales", func(tx *core.Tx, s *core.Set) { tx.Writer.SetRecord(core.FactSpace, uint64(s.Space), "?") },
		[]string{"sales: its counts cannot be read"}, nil},
	{"missing automatic entry", "days", func(tx *core.Tx, s *core.Set) { uproot(tx, s, 1) },
		[]string{"sales, index DAY: the master days lacks the entry of a chain: record 1 and 1 more"}, nil},
	{"chainless automatic entry", "days", func(tx *core.Tx, s *core.Set) { plant(tx, s, 99) },
		[]string{"days: an automatic entry has no chain: record 3"}, nil},
	{"doubled automatic entry", "days", func(tx *core.Tx, s *core.Set) { plant(tx, s, 7) },
		[]string{"days, index DAY: an earlier record has the same unique key: record 3"}, nil},
	{"malformed automatic entry", "days", func(tx *core.Tx, s *core.Set) { tx.Writer.SetRecord(s.Space, 2, "?") },
		[]string{"days: the bytes do not fit the items: record 2", "days, index DAY: " + strayEntry + ": record 2"}, nil},
	{"abandoned space", "days", func(tx *core.Tx, _ *core.Set) { tx.Writer.SetRecord(tx.Catalog().Stored.NextSpace, 1, "?") },
		[]string{"space 13 holds data, and belongs to no set or index"}, nil},
	{"missing manual entry", "customers", func(tx *core.Tx, s *core.Set) { uproot(tx, s, 2) },
		nil, []string{"sales, index CUST#: the master customers lacks the entry of a chain: record 2"}},
	{"doubled key", "customers", func(tx *core.Tx, s *core.Set) { plant(tx, s, "C1", "AGAIN", 1) },
		nil, []string{"customers, index CUST#: an earlier record has the same unique key: record 4"}},
	{"malformed record", "sales", func(tx *core.Tx, s *core.Set) { tx.Writer.SetRecord(s.Space, 3, "short") },
		[]string{"sales, index CUST#: " + strayEntry + ": record 3", "sales, index DAY: " + strayEntry + ": record 3"},
		[]string{"sales: the bytes do not fit the items: record 3"}},
}

// texts returns the problems that are repairable, and the others.
func texts(problems []Problem) (repairable, others []string) {
	for _, p := range problems {
		if p.Repairable {
			repairable = append(repairable, p.String())
		} else {
			others = append(others, p.String())
		}
	}
	return repairable, others
}

func TestCheckFindsAndRepairMendsPlantedDamage(t *testing.T) {
	for _, d := range damages {
		t.Run(d.name, func(t *testing.T) {
			f := shop(t)
			check.NoError(t, f.in(d.set, func(tx *core.Tx, set *core.Set) error { d.do(tx, set); return nil }))
			problems := check.Must(f.Check(ctx))
			repairable, others := texts(problems)
			check.Slice(t, repairable, d.found)
			check.Slice(t, others, d.left)

			check.Slice(t, check.Must(f.Repair(ctx)), problems)
			repairable, others = texts(check.Must(f.Check(ctx)))
			check.Slice(t, repairable, nil)
			check.Slice(t, others, d.left)
			f.finds("customers", "I-NAME", 21, "SM@", 1, 3)
			if f.holds("days", 0, slices.Concat(daysAfter[d.name], []string{"7", "8"})[:2]...); d.left != nil {
				check.NoError(t, f.db.Close()) // which spares it the fixture's check
			}
		})
	}
}

var daysAfter = map[string][]string{"missing automatic entry": {"8", "7"}}

func TestRepairRaisesAutoIncrement(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets[0].Items[2].AutoIncrement = true }))
	check.NoError(t, f.in("customers", func(tx *core.Tx, set *core.Set) error { return tx.SetAutoIncrement(set, 299) }))
	repairable, _ := texts(check.Must(f.Repair(ctx)))
	check.Slice(t, repairable, []string{"customers: its last AUTO_INCREMENT value is 299, and it holds 300"})
}

func TestCheckRepairAndBackupAreTheCreators(t *testing.T) {
	f := shop(t)
	boss := f.connect("Boss")
	_, checked := boss.Check(ctx)
	_, repaired := boss.Repair(ctx)
	for _, err := range []error{checked, repaired, boss.Backup(ctx, filepath.Join(t.TempDir(), "copy"))} {
		check.Equal(t, dberr.Has(err, dberr.TableDenied), true)
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, err := f.Check(cancelled)
	check.Equal(t, errors.Is(err, context.Canceled), true)
}
