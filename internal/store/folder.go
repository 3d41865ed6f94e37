package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// formatVersion covers the keys, the records and the catalog.
const formatVersion = 1

// The version is in a file of its own, so that a foreign or newer folder is
// refused before Pebble changes anything in it.
const (
	formatFile      = "DBFIND"
	formatFileDraft = ".DBFIND.new"
	formatLine      = "dbfind format %d\n"
)

// claimFolder checks that dir holds a database that this release can read,
// or marks it as one if it is empty.
func claimFolder(files vfs.FS, dir string, mustExist bool) error {
	file, err := files.Open(files.PathJoin(dir, formatFile))
	if errors.Is(err, fs.ErrNotExist) {
		if mustExist {
			return dberr.New(dberr.UnknownDatabase, "%s holds no dbfind database; check the path", dir)
		}
		return markFolder(files, dir)
	}
	if err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(file, 100))
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	var version int
	if _, err := fmt.Sscanf(string(text), formatLine, &version); err != nil || version < 1 {
		return dberr.New(dberr.CannotOpen, "%s is damaged; restore it from a backup", files.PathJoin(dir, formatFile))
	}
	if version > formatVersion {
		return dberr.New(dberr.CannotOpen, "%s has format version %d, and this release reads up to %d; upgrade dbfind",
			dir, version, formatVersion)
	}
	return nil
}

func markFolder(files vfs.FS, dir string) error {
	names, err := files.List(dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if !strings.HasPrefix(name, ".") && name != "lost+found" {
			return dberr.New(dberr.CannotOpen, "%s holds other files (%s) and no dbfind database; name a new or empty folder",
				dir, dberr.Quote(name))
		}
	}
	draft := files.PathJoin(dir, formatFileDraft)
	file, err := files.Create(draft, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	_, err = file.Write(fmt.Appendf(nil, formatLine, formatVersion))
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := files.Rename(draft, files.PathJoin(dir, formatFile)); err != nil {
		return err
	}
	folder, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
