package store

import (
	"cmp"
	"context"
	"errors"
	"io/fs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Backup copies all that is durable into a new or empty folder, while others go on
// writing. Every block is read, and so checked. Until the copy is whole, it does not open.
func (s *Store) Backup(ctx context.Context, dir string) (err error) {
	view, err := s.Read()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, view.Close()) }()
	files := filesOf(dir)
	names, err := files.List(dir)
	if errors.Is(err, fs.ErrNotExist) {
		err = files.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return openError(dir, err)
	}
	if name, found := foreignName(names); found {
		return dberr.New(dberr.CannotOpen, "%s holds files already (%s); name a new or empty folder for the backup", dir, dberr.Quote(name))
	}
	const pebbleBytes = 32 << 20
	target := newStore(files, dir, 0)
	if err := target.start(pebbleBytes); err != nil {
		return openError(dir, err)
	}
	err = cmp.Or(view.version.copyTo(ctx, target), target.Close())
	if cause := target.files.cause(); cause != nil {
		err = cause
	}
	if err == nil {
		err = writeFormat(files, dir)
	}
	if err != nil && ctx.Err() == nil {
		return dberr.Prefix(storageError(err), "the backup in %s is not whole, and should be deleted", dir)
	}
	return err
}

func (v *version) copyTo(ctx context.Context, target *Store) error {
	w := batcher{store: target}
	return cmp.Or(v.each(nil, nil, func(key, value []byte) error {
		return cmp.Or(ctx.Err(), w.add(key, string(value)))
	}), w.flush())
}
