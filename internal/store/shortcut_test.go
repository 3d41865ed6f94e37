package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/check"
)

func (s *Store) compactAll() error {
	return s.db.Compact(context.Background(), []byte{0}, []byte{0xFF}, false)
}

// viaShortcut asks often enough for each table to be mapped.
func viaShortcut(v *version, key []byte) string {
	buffer := blockBuffers.Get().(*blockBuffer)
	defer blockBuffers.Put(buffer)
	for range 200 {
		if value, sure := v.shortcut.value(key, v.sequence, buffer); sure {
			return string(value)
		}
		time.Sleep(time.Millisecond) // a table may be being removed
	}
	return ""
}

func viaPebble(v *version, key []byte) (value string) {
	if err := use(v.snapshot, key, func(stored []byte) { value = string(stored) }); err != nil {
		panic(err)
	}
	return value
}

func bulkyKeys(t *testing.T, v *version, into map[string]bool) map[string]bool {
	check.NoError(t, v.each(nil, nil, func(key, _ []byte) error {
		if isBulky(key) {
			into[string(key)] = true
		}
		return nil
	}))
	return into
}

func TestTheShortcutAgreesWithPebbleOnEveryVersion(t *testing.T) {
	for seed := range uint64(*seeds) {
		r, files := rand.New(rand.NewPCG(2, seed)), vfs.NewCrashableMem()
		options := Options{CacheBytes: 1 << 20}
		s := check.Must(open(files, "", options, false))
		m, keys := model{map[uint64]string{}, map[string]bool{}}, map[string]bool{}
		var views []*View
		served, buffer := 0, new(blockBuffer)
		for range 24 {
			tx := begin(s)
			next := m.clone().transact(t, r, tx, func(v *View, _ model) { views = append(views, v) })
			if r.IntN(5) == 0 {
				check.NoError(t, tx.Rollback())
			} else {
				check.NoError(t, tx.Commit(true))
				m = next
			}
			switch r.IntN(6) {
			case 0, 1:
				check.NoError(t, s.flush())
			case 2:
				check.NoError(t, s.compactAll())
			case 3:
				crashed := check.Must(open(files.CrashClone(vfs.CrashCloneCfg{}), "", options, false))
				views = append(views, check.Must(crashed.Read()))
				check.NoError(t, crashed.Close())
			}
			for views = append(views, check.Must(s.Read())); len(views) > 4; {
				at := r.IntN(len(views))
				check.NoError(t, views[at].Close())
				views = append(views[:at], views[at+1:]...)
			}
			for _, view := range views {
				for key := range bulkyKeys(t, view.version, keys) {
					v := view.version
					if got, sure := v.shortcut.value([]byte(key), v.sequence, buffer); sure {
						check.Equal(t, string(got), viaPebble(v, []byte(key)))
						served++
					}
				}
			}
		}
		check.Equal(t, served > 1000, true)
		for _, view := range views {
			check.NoError(t, view.Close())
		}
		check.NoError(t, s.Close())
	}
}

func putRecords(t *testing.T, s *Store, count uint64, record string) {
	tx := begin(s)
	for number := range count {
		tx.SetRecord(recordSpace, number+1, record)
	}
	check.NoError(t, tx.Commit(true))
}

// This is what fails if a new release of Pebble lays out its tables otherwise.
func TestTheShortcutServesAllThatIsFlushed(t *testing.T) {
	files, r := vfs.NewMem(), rand.New(rand.NewPCG(3, 3))
	s := check.Must(open(files, "", Options{CacheBytes: 1 << 20}, false))
	servesAll := func() {
		t.Helper()
		keys := bulkyKeys(t, s.newest, map[string]bool{})
		check.Equal(t, len(keys) > 100, true)
		for key := range keys {
			check.Equal(t, viaShortcut(s.newest, []byte(key)), viaPebble(s.newest, []byte(key)))
		}
	}
	putRecords(t, s, 20_000, strings.Repeat("x", 50)) // a batch that Pebble takes for large
	tx := begin(s)
	for m := (model{map[uint64]string{}, map[string]bool{}}); len(m.entries) < 2000; {
		m.change(r, tx)
	}
	check.NoError(t, errors.Join(tx.Commit(true), s.flush(), s.compactAll()))
	servesAll()
	check.NoError(t, s.Close())
	s = check.Must(open(files, "", Options{CacheBytes: 1 << 20}, false))
	servesAll()
	check.NoError(t, s.Close())
}

func TestKeysOfOneHashKeepTheirOwnValues(t *testing.T) {
	var first, second []byte
	for r, seen := rand.New(rand.NewPCG(4, 4)), map[uint32][]byte{}; first == nil; {
		second = recordSpace.numberKey(pageTag, r.Uint64())
		first, seen[keyHash(second)] = seen[keyHash(second)], second
	}
	for _, apart := range []bool{false, true} {
		s := openMemory(t, 1<<20)
		values := [2]string{strings.Repeat("1", 2000), strings.Repeat("2", 2000)}
		for i, key := range [][]byte{first, second} {
			check.NoError(t, check.Must(s.apply([]edit{{writes: []write{{key: key, value: values[i]}}}}, pebble.NoSync)).Close())
			if apart || i == 1 {
				check.NoError(t, s.flush())
			}
		}
		v := s.newVersion(nil, nil)
		check.Equal(t, [2]string{check.Must(v.get(first)), check.Must(v.get(second))}, values)
		v.release()
	}
}

func TestReadersMissNoCommitWhileTablesComeAndGo(t *testing.T) {
	const pages = 40
	s := check.Must(open(vfs.NewMem(), "", Options{CacheBytes: 64 << 10}, false))
	var done atomic.Bool
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			buffer := new(blockBuffer)
			for n := uint64(0); !done.Load(); n++ {
				view := check.Must(s.Read())
				key, v := recordSpace.numberKey(pageTag, n%pages), view.version
				if got, sure := v.shortcut.value(key, v.sequence, buffer); sure && string(got) != viaPebble(v, key) {
					t.Errorf("the shortcut and Pebble differ on page %d of version %d", n%pages, v.number)
				}
				if err := view.Close(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for n := range uint64(120) {
		tx := begin(s)
		tx.SetRecord(recordSpace, 1+n*7%pages*pageSlots, strconv.FormatUint(n, 10))
		check.NoError(t, tx.Commit(false))
		if n%3 == 0 {
			check.NoError(t, s.flush())
		}
	}
	done.Store(true)
	group.Wait()
	check.NoError(t, s.Close())
}

// openTables counts the open files of each table, and refuses to remove one, as Windows does.
type openTables struct {
	vfs.FS
	counts sync.Map // of path to *atomic.Int64
}

type countedFile struct {
	vfs.File
	count *atomic.Int64
}

func (f countedFile) Close() error {
	f.count.Add(-1)
	return f.File.Close()
}

func (o *openTables) count(path string) *atomic.Int64 {
	count, _ := o.counts.LoadOrStore(path, new(atomic.Int64))
	return count.(*atomic.Int64)
}

func (o *openTables) Open(path string, options ...vfs.OpenOption) (vfs.File, error) {
	file, err := o.FS.Open(path, options...)
	if err != nil || !isTable(path) {
		return file, err
	}
	o.count(path).Add(1)
	return countedFile{file, o.count(path)}, nil
}

func (o *openTables) Remove(path string) error {
	if o.count(path).Load() > 0 {
		return fmt.Errorf("%s is open", path)
	}
	return o.FS.Remove(path)
}

func TestMapsGoWithTheirTables(t *testing.T) {
	files := &openTables{FS: vfs.NewMem()}
	s := check.Must(open(files, "", Options{CacheBytes: 1 << 20}, false))
	c, unmapped := s.cache, s.cache.lent.Load()
	for round := range 5 {
		putRecords(t, s, 1000, strconv.Itoa(round))
		check.NoError(t, s.compactAll())
		check.Equal(t, viaShortcut(s.newest, recordSpace.numberKey(pageTag, 3)) != "", true)
	}
	check.NoError(t, s.Close())
	check.Equal(t, c.lent.Load(), unmapped)
	for _, count := range files.counts.Range {
		check.Equal(t, count.(*atomic.Int64).Load(), 0)
	}
}

func TestAPartOfAFileIsLeftToPebble(t *testing.T) {
	s := openMemory(t, 1<<20)
	putRecords(t, s, 1000, "record")
	check.NoError(t, s.compactAll())
	cut, kept := recordSpace.numberKey(pageTag, 3), recordSpace.numberKey(pageTag, 4)
	check.Equal(t, viaShortcut(s.newest, cut) != "", true)
	check.NoError(t, s.db.Excise(context.Background(), pebble.KeyRange{Start: cut, End: kept}))
	s.shortcut.changed.Store(true)
	v := s.newVersion(nil, nil)
	defer v.release()
	check.Equal(t, check.Must(v.get(cut)), "")
	check.Equal(t, check.Must(v.get(kept)) != "", true)
}

func TestMapsStayWithinTheirShareOfTheCache(t *testing.T) {
	s := openMemory(t, 64<<10)
	putRecords(t, s, 50_000, "record")
	check.NoError(t, s.compactAll())
	view := check.Must(s.Read())
	for number := range uint64(50_000) {
		check.Equal(t, check.Must(view.Record(recordSpace, number+1)), "record")
	}
	check.Equal(t, s.cache.lent.Load() <= s.cache.budget/4 && s.cache.room() >= 0, true)
	check.NoError(t, view.Close())
}

func TestABlockThatIsDamagedUnderItsMapIsAnError(t *testing.T) {
	dir := t.TempDir()
	s := check.Must(Open(dir, Options{CacheBytes: 1 << 20}))
	putRecords(t, s, 1, "the first record")
	check.NoError(t, s.compactAll())
	key := recordSpace.numberKey(pageTag, 0)
	check.Equal(t, viaShortcut(s.newest, key) != "", true)

	path := check.Must(filepath.Glob(filepath.Join(dir, "*.sst")))[0]
	file := check.Must(os.OpenFile(path, os.O_RDWR, 0))
	check.Must(file.WriteAt([]byte("F"), int64(bytes.Index(check.Must(io.ReadAll(file)), []byte("first")))))
	check.NoError(t, file.Close())

	_, err := s.newest.get(key)
	check.ErrorContains(t, err, path+" is damaged")
	check.NoError(t, s.Close())
}
