package store

import (
	"cmp"
	"context"
	"errors"
	"io/fs"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Backup copies all that is durable into a new or empty folder, while others go on writing.
// Every block is read, and so checked. The copy does not open until it is whole, and is removed if it fails.
func (s *Store) Backup(ctx context.Context, dir string) (err error) {
	view, err := s.Read()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, view.Close()) }()
	files := filesOf(dir)
	target := newStore(files, dir, 0)
	isNew, err := target.claimEmpty()
	if err != nil {
		return openError(dir, err)
	}
	if err = target.fill(ctx, view.version); err == nil {
		err = markFolder(files, dir)
	}
	if err == nil {
		return storageError(target.lock.Close())
	}
	outcome := "the backup failed, and was removed"
	if cmp.Or(clearFolder(files, dir), target.lock.Close(), removeFiles(files, dir, lockFile)) != nil {
		outcome = "the backup in " + dir + " is not whole, and should be deleted"
	} else if isNew {
		_ = files.Remove(dir) // stays if somebody else has put a file in it
	}
	return cmp.Or(ctx.Err(), dberr.Prefix(storageError(err), "%s", outcome))
}

// claimEmpty locks a folder that holds nothing, and makes it if it is absent.
func (s *Store) claimEmpty() (isNew bool, err error) {
	files := s.files.FS
	if _, err := files.Stat(s.dir); errors.Is(err, fs.ErrNotExist) {
		if isNew, err = true, files.MkdirAll(s.dir, 0o700); err != nil {
			return false, err
		}
	}
	return isNew, s.lockIf(func() error {
		names, err := files.List(s.dir)
		if name, found := foreignName(names); found {
			return dberr.New(dberr.CannotOpen, "%s holds files already (%s); name a new or empty folder for the backup", s.dir, dberr.Quote(name))
		}
		return err
	})
}

// fill writes a version into an empty store, and closes all but its lock.
func (s *Store) fill(ctx context.Context, v *version) error {
	const pebbleBytes = 32 << 20
	if err := s.start(pebbleBytes); err != nil {
		return err
	}
	w := batcher{store: s}
	err := v.each(nil, nil, func(key, value []byte) error {
		return cmp.Or(ctx.Err(), w.add(key, string(value)))
	})
	err = cmp.Or(err, w.flush(), s.stop())
	return cmp.Or(s.files.cause(), err)
}

// clearFolder removes what a backup has written.
func clearFolder(files vfs.FS, dir string) error {
	names, err := files.List(dir)
	own := []string{formatFile, sealFile, witnessFile, draftOf(formatFile), draftOf(sealFile)}
	for _, name := range names {
		if isTable(name) || isLog(name) || isBookkeeping(name) || isTemporary(name) {
			own = append(own, name)
		}
	}
	return cmp.Or(err, removeFiles(files, dir, own...))
}
