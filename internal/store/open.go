package store

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Options configure Open.
type Options struct {
	// CacheBytes is for all that is kept between transactions: a quarter for
	// Pebble, and the rest for pages, leaves and their directories. An open
	// transaction takes up to an eighth more.
	CacheBytes int64
	MustExist  bool
}

var substitutes sync.Map // of folder to vfs.FS

// Substitute makes Open use another file system for a folder, until restore is
// called. It lets tests crash and fail the disk under the whole driver.
func Substitute(dir string, files vfs.FS) (restore func()) {
	substitutes.Store(dir, files)
	return func() { substitutes.Delete(dir) }
}

func filesOf(dir string) vfs.FS {
	if files, ok := substitutes.Load(dir); ok {
		return files.(vfs.FS)
	}
	return vfs.Default
}

// Open opens the database in an existing folder, or starts one if the folder is empty.
func Open(dir string, o Options) (*Store, error) { return open(filesOf(dir), dir, o, false) }

// OpenMemory starts a database that lives in memory until it is closed.
func OpenMemory(o Options) (*Store, error) { return open(vfs.NewMem(), "", o, true) }

func open(files vfs.FS, dir string, o Options, inMemory bool) (*Store, error) {
	if err := claimFolder(files, dir, o.MustExist); err != nil {
		return nil, openError(dir, err)
	}
	s := newStore(files, dir, o.CacheBytes)
	s.inMemory = inMemory
	if err := s.start(o.CacheBytes / 4); err != nil {
		return nil, openError(dir, err)
	}
	return s, nil
}

func newStore(files vfs.FS, dir string, cacheBytes int64) *Store {
	const leastBudget = 32 << 10
	return &Store{
		dir: dir, files: newGuard(files), cache: newCache(cacheBytes / 4 * 3), turn: make(chan struct{}, 1),
		noteBudget: int(max(min(cacheBytes/4, 1<<30), leastBudget)), pendingBudget: int(max(min(cacheBytes/8, 128<<20), leastBudget)),
	}
}

func (s *Store) start(pebbleBytes int64) (err error) {
	options := pebbleOptions(s.files, pebbleBytes)
	if options.Lock, err = pebble.LockDirectory(s.dir, s.files); err != nil {
		return err
	}
	s.lock = options.Lock
	err = contained(func() error {
		names, err := s.files.List(s.dir)
		if err == nil {
			err = unseal(s.files, s.dir)
		}
		if err == nil {
			// Without its manifest Pebble would start afresh, and delete the tables.
			options.ErrorIfNotExists = slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(name, ".sst") })
			options.DisableWAL = s.inMemory
			s.db, err = pebble.Open(s.dir, options)
		}
		return err
	})
	if err != nil {
		return cmp.Or(err, s.lock.Close())
	}
	if err := s.undoUnfinished(); err != nil {
		return cmp.Or(err, s.db.Close(), s.lock.Close())
	}
	s.newest = s.newVersion(nil, &shelf{})
	s.durable = s.newest.hold()
	close(s.newest.settled)
	return nil
}

func openError(dir string, err error) error {
	_, ours := errors.AsType[*dberr.Error](err)
	switch {
	case ours || pebble.ExtractDataCorruptionInfo(err) != nil:
		return storageError(err)
	case errors.Is(err, syscall.EAGAIN):
		return dberr.New(dberr.InUse, "%s is in use by another process; close it there first, or reach it through that process with dbfind's server", dir)
	default:
		return dberr.New(dberr.CannotOpen, "cannot open %s: %w", dir, err)
	}
}
