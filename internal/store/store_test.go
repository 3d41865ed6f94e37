package store

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

var seeds = flag.Int("seeds", 3, "how many seeds the model test takes")

const recordSpace, entrySpace Space = 1, 2

func openMemory(t testing.TB, cacheBytes int64) *Store {
	s := check.Must(OpenMemory(Options{CacheBytes: cacheBytes}))
	t.Cleanup(func() { check.NoError(t, s.Close()) })
	return s
}

func begin(s *Store) *Tx { return check.Must(s.Write(context.Background(), time.Minute)) }

type model struct {
	records map[uint64]string
	entries map[string]bool
}

func (m model) clone() model { return model{maps.Clone(m.records), maps.Clone(m.entries)} }

func (m model) change(r *rand.Rand, tx *Tx) {
	removing := r.IntN(4) == 0
	base, stride := r.IntN(8000), []int{1, 1, 97}[r.IntN(3)]
	for i := range r.IntN([]int{5, 100, 2500}[r.IntN(3)]) {
		// Some entries are long, so that there are many leaves, and groups of them.
		n := (base + i*stride) % 10_000
		entry := fmt.Sprintf("%04d", n) + strings.Repeat("-", []int{0, 1, 7, 300}[n%4]+n%1000/999*20_000)
		switch {
		case removing && m.entries[entry]:
			tx.RemoveEntry(entrySpace, entry)
			delete(m.entries, entry)
		case !removing && !m.entries[entry] && r.IntN(3) > 0:
			tx.AddEntry(entrySpace, entry)
			m.entries[entry] = true
		}
	}
	for i := range r.IntN(80) {
		number := uint64(1 + base/8 + i)
		record := strings.Repeat(string(rune('a'+r.IntN(26))), []int{0, 1, 50, maxInlineRecord, maxInlineRecord + 1}[r.IntN(5)])
		if m.records[number] = record; removing || record == "" {
			delete(m.records, number)
		}
		tx.SetRecord(recordSpace, number, m.records[number])
	}
}

func (m model) verify(t *testing.T, r *rand.Rand, v *View) {
	t.Helper()
	bounds := Range{Low: fmt.Sprintf("%04d", r.IntN(5000))}
	if r.IntN(4) > 0 {
		bounds.High = fmt.Sprintf("%04d", 5000+r.IntN(5000))
	}
	entries := slices.Sorted(maps.Keys(m.entries))
	verifyLookups(t, r, v, entries)
	entries = slices.DeleteFunc(entries, func(e string) bool { return !bounds.Contains(e) })
	check.Equal(t, check.Must(v.Count(entrySpace, bounds)), int64(len(entries)))
	numbers := slices.Sorted(maps.Keys(m.records))
	wanted := make([]uint64, 1+r.IntN(100))
	fetched := make([]string, len(wanted))
	for i := range wanted {
		wanted[i] = 1 + r.Uint64N(1100)
	}
	check.NoError(t, v.Fetch(recordSpace, wanted, fetched))
	for i, number := range wanted {
		check.Equal(t, fetched[i], m.records[number])
	}
	for _, d := range []Direction{Forward, Backward} {
		var got []string
		var it Iterator
		it.Open(v, entrySpace, bounds, d)
		for entry := it.Next(); entry != nil; entry = it.Next() {
			got = append(got, string(entry))
		}
		check.NoError(t, it.Err())
		check.Slice(t, got, entries)

		verifyNarrowing(t, r, v, bounds, d, entries)

		at := map[Direction]uint64{Forward: 0, Backward: 1 << 40}[d]
		for _, want := range append(numbers, 0) {
			number, record, err := v.Adjacent(recordSpace, at, d)
			check.NoError(t, err)
			check.Equal(t, number, want)
			check.Equal(t, record, m.records[want])
			at = number
		}
		slices.Reverse(entries)
		slices.Reverse(numbers)
	}
}

// verifyLookups comes before any walk, which would merge the notes into the cached leaves.
func verifyLookups(t *testing.T, r *rand.Rand, v *View, entries []string) {
	for range 300 {
		prefix, want := fmt.Sprintf("%04d--", r.IntN(10_000))[:2+r.IntN(5)], ""
		if at, _ := slices.BinarySearch(entries, prefix); at < len(entries) && strings.HasPrefix(entries[at], prefix) {
			want = entries[at]
		}
		check.Equal(t, string(check.Must(v.AppendFirst([]byte("kept"), entrySpace, []byte(prefix)))), "kept"+want)
	}
}

// verifyNarrowing jumps ahead again and again. The entries are those in the bounds, in direction d.
func verifyNarrowing(t *testing.T, r *rand.Rand, v *View, bounds Range, d Direction, entries []string) {
	var it Iterator
	it.Open(v, entrySpace, bounds, d)
	for len(entries) > 0 {
		check.Equal(t, string(it.Next()), entries[0])
		if entries = entries[min(len(entries), 1+r.IntN(40)):]; len(entries) == 0 {
			return
		} else if d == Forward {
			bounds.Low = entries[0]
		} else {
			bounds.High = entries[0] + "\x00"
		}
		it.Narrow(bounds)
	}
}

// transact makes some changes, with spills and returns to marks, and hands each fork to keep.
func (m model) transact(t *testing.T, r *rand.Rand, tx *Tx, keep func(*View, model)) model {
	var marks []Mark
	var before []model
	for range 1 + r.IntN(5) {
		if r.IntN(2) == 0 {
			marks, before = append(marks, tx.Mark()), append(before, m.clone())
		}
		m.change(r, tx)
		check.NoError(t, tx.Spill())
		if r.IntN(4) == 0 {
			keep(tx.Fork(), m.clone())
		}
		if len(marks) > 0 && r.IntN(3) == 0 {
			at := r.IntN(len(marks))
			if r.IntN(3) > 0 {
				tx.RollbackTo(marks[at])
				m = before[at].clone()
			}
			for _, mark := range marks[at:] {
				tx.Release(mark)
			}
			marks, before = marks[:at], before[:at]
		}
		if r.IntN(3) == 0 {
			m.verify(t, r, tx.View)
		}
	}
	return m
}

func TestEveryViewAgreesWithAModel(t *testing.T) {
	for seed := range uint64(*seeds) {
		r, files := rand.New(rand.NewPCG(1, seed)), vfs.NewCrashableMem()
		options := Options{CacheBytes: []int64{64 << 10, 2 << 20, 64 << 20}[seed%3]}
		committed := model{map[uint64]string{}, map[string]bool{}}
		for range 2 {
			s, held := check.Must(open(files, "", options, false)), map[*View]model{}
			for range 15 {
				held[check.Must(s.Read())] = committed
				tx := begin(s)
				m := committed.clone().transact(t, r, tx, func(v *View, m model) { held[v] = m })
				if r.IntN(8) == 0 {
					crashed := check.Must(open(files.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 100, RNG: r}), "", options, false))
					held[check.Must(crashed.Read())] = committed
					check.NoError(t, crashed.Close())
				}
				if r.IntN(5) == 0 {
					check.NoError(t, tx.Rollback())
					continue
				}
				check.NoError(t, tx.Commit(true))
				committed = m
			}
			for view, m := range held {
				m.verify(t, r, view)
				check.NoError(t, view.Close())
			}
			if used := s.cache.used.Load(); used > options.CacheBytes*3/4 {
				t.Errorf("the cache holds %d bytes of %d", used, options.CacheBytes)
			}
			check.NoError(t, s.Close())
		}
	}
}

func TestReadersBesideWritersSeeWholeCommits(t *testing.T) {
	s := check.Must(open(vfs.NewMem(), "", Options{CacheBytes: 8 << 10}, false))
	numbers := []uint64{1, 100, 1000}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 200 {
				tx := begin(s)
				next := check.Must(tx.Record(recordSpace, 1)) + "x"
				for _, n := range numbers {
					tx.SetRecord(recordSpace, n, next)
				}
				if err := tx.Commit(true); err != nil {
					t.Error(err)
				}
				v := check.Must(s.Read())
				seen := check.Must(v.Record(recordSpace, 1))
				for _, n := range numbers {
					if got := check.Must(v.Record(recordSpace, n)); got != seen || len(got) < len(next) {
						t.Errorf("record %d is at commit %d, record 1 at %d, after commit %d", n, len(got), len(seen), len(next))
					}
				}
				if err := v.Close(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	v := check.Must(s.Read())
	check.Equal(t, len(check.Must(v.Record(recordSpace, 1))), 800)
	check.NoError(t, errors.Join(s.Close(), v.Close()))
}

func TestACommitSurvivesACrash(t *testing.T) {
	files := vfs.NewCrashableMem()
	s := check.Must(open(files, "", Options{CacheBytes: 1 << 20}, false))
	tx := begin(s)
	tx.SetRecord(recordSpace, 7, "kept")
	check.NoError(t, tx.Commit(true))
	crashed := files.CrashClone(vfs.CrashCloneCfg{})
	check.NoError(t, s.Close())

	s = check.Must(open(crashed, "", Options{CacheBytes: 1 << 20, MustExist: true}, false))
	v := check.Must(s.Read())
	check.Equal(t, check.Must(v.Record(recordSpace, 7)), "kept")
	check.NoError(t, errors.Join(v.Close(), s.Close()))
}

func TestARollbackOfASpillLeavesTheVersion(t *testing.T) {
	s := openMemory(t, 64<<10)
	before, tx := check.Must(s.Read()), begin(s)
	tx.SetRecord(recordSpace, 1, strings.Repeat("x", s.pendingBudget))
	check.NoError(t, tx.Spill())
	check.Equal(t, tx.Version() != before.Version(), true)
	check.NoError(t, tx.Rollback())
	after := check.Must(s.Read())
	check.Equal(t, after.Version(), before.Version())
	check.NoError(t, errors.Join(before.Close(), after.Close()))
}

func TestAMiscountedLeafIsAnErrorWhetherOrNotItIsCached(t *testing.T) {
	for _, cacheBytes := range []int64{0, 1 << 20} {
		s := openMemory(t, cacheBytes)
		tx := begin(s)
		tx.AddEntry(entrySpace, "a")
		tx.AddEntry(entrySpace, "b")
		tx.RemoveEntry(entrySpace, "absent")
		check.NoError(t, tx.Commit(true))
		v := check.Must(s.Read())
		_, err := v.First(entrySpace, Range{}, Forward)
		check.ErrorContains(t, err, "does not hold the entries that it has counted")
		check.NoError(t, v.Close())
	}
}

func TestWaitingForTheTurnEnds(t *testing.T) {
	s := openMemory(t, 1<<20)
	tx := begin(s)
	_, err := s.Write(context.Background(), time.Millisecond)
	check.Equal(t, dberr.Has(err, dberr.LockTimeout), true)
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	_, err = s.Write(ctx, time.Hour)
	check.Equal(t, errors.Is(err, context.DeadlineExceeded), true)
	check.NoError(t, tx.Rollback())
	check.NoError(t, begin(s).Rollback())
}

func TestForeignAndNewerFoldersAreLeftAlone(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"000001.log", "someone's log", "holds other files"},
		{formatFile, "dbfind format 99\n", "format version 99"},
		{formatFile, "?", "is damaged"},
	} {
		dir := t.TempDir()
		check.NoError(t, os.WriteFile(filepath.Join(dir, c.name), []byte(c.text), 0o600))
		_, err := Open(dir, Options{})
		check.ErrorContains(t, err, c.want)
		check.Equal(t, len(check.Must(os.ReadDir(dir))), 1)
	}
}
