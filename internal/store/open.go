package store

import (
	"cmp"
	"errors"
	"io/fs"
	"runtime"
	"slices"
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
	// transaction takes up to a tenth more.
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
	s, isEmpty := newStore(files, dir, o.CacheBytes), false
	s.inMemory = inMemory
	err := s.lockIf(func() (err error) {
		isEmpty, err = inspectFolder(files, dir, o.MustExist)
		return err
	})
	if err != nil {
		return nil, openError(dir, err)
	}
	if isEmpty {
		err = markFolder(files, dir)
	}
	if err == nil {
		err = s.start(o.CacheBytes / 4)
	}
	if err != nil {
		return nil, openError(dir, cmp.Or(err, s.lock.Close()))
	}
	return s, nil
}

func newStore(files vfs.FS, dir string, cacheBytes int64) *Store {
	const leastBudget = 32 << 10
	return &Store{
		dir: dir, files: newGuard(files), cache: newCache(cacheBytes / 4 * 3), turn: make(chan struct{}, 1),
		noteBudget: int(max(min(cacheBytes/4, 1<<30), leastBudget)), pendingBudget: int(max(min(cacheBytes/32, 128<<20), leastBudget)),
	}
}

// lockIf locks the folder if it passes a test: before, so that a foreign one gets no lock file, and after, when nobody can change it.
func (s *Store) lockIf(test func() error) (err error) {
	if err := test(); err != nil {
		return err
	}
	if s.lock, err = pebble.LockDirectory(s.dir, s.files); isLockedOut(err) {
		return dberr.New(dberr.InUse, "%s is in use by another process; close it there first, or reach it through that process with dbfind's server", s.dir)
	} else if err != nil {
		return err
	}
	if err := test(); err != nil {
		return cmp.Or(err, s.lock.Close())
	}
	return nil
}

// isLockedOut tells a lock that is taken from a lock file that cannot be made, whose error has a path.
func isLockedOut(err error) bool {
	const sharingViolation = syscall.Errno(32) // on Windows
	_, hasPath := errors.AsType[*fs.PathError](err)
	return !hasPath && (errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.EACCES) || runtime.GOOS == "windows" && errors.Is(err, sharingViolation))
}

// start opens Pebble in the locked folder, and finishes what a crash has left.
func (s *Store) start(pebbleBytes int64) error {
	names, err := s.files.List(s.dir)
	if err == nil {
		err = unseal(s.files, s.dir, names)
	}
	if err != nil {
		return err
	}
	options := pebbleOptions(s.files, pebbleBytes)
	s.shortcut = newShortcut(s.files, s.dir, s.cache)
	s.shortcut.attach(options)
	options.Lock, options.DisableWAL = s.lock, s.inMemory
	// Without its manifest Pebble would start afresh, and delete the tables.
	options.ErrorIfNotExists = slices.ContainsFunc(names, isTable)
	err = contained(func() (err error) {
		s.db, err = pebble.Open(s.dir, options)
		return err
	})
	if err != nil {
		return cmp.Or(s.files.blame(s.dir, err), s.files.witness.close())
	}
	s.shortcut.db = s.db
	if err := contained(s.undoUnfinished); err != nil {
		return cmp.Or(err, s.db.Close(), s.files.witness.close())
	}
	s.newest = s.newVersion(nil, &shelf{})
	s.durable, s.opened = s.newest.hold(), s.newest.number
	close(s.newest.settled)
	return nil
}

func openError(dir string, err error) error {
	if _, ours := errors.AsType[*dberr.Error](err); ours || pebble.ExtractDataCorruptionInfo(err) != nil {
		return storageError(err)
	}
	return dberr.New(dberr.CannotOpen, "cannot open %s: %w", dir, err)
}
