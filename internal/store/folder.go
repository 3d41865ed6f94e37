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
	formatFile = "DBFIND"
	formatLine = "dbfind format %d\n"
)

// claimFolder checks that dir holds a database that this release can read,
// or marks it as one if it is empty.
func claimFolder(files vfs.FS, dir string, mustExist bool) error {
	path := files.PathJoin(dir, formatFile)
	text, err := readFile(files, path)
	switch absent := errors.Is(err, fs.ErrNotExist); {
	case absent && mustExist:
		return dberr.New(dberr.UnknownDatabase, "%s holds no dbfind database; check the path", dir)
	case absent:
		return markFolder(files, dir)
	case err != nil:
		return err
	}
	var version int
	if _, err := fmt.Sscanf(string(text), formatLine, &version); err != nil || version < 1 {
		return damaged(path, errors.New("it names no format version"))
	}
	if version > formatVersion {
		return dberr.New(dberr.CannotOpen, "%s has format version %d in its file %s, and this release reads up to %d; upgrade dbfind",
			dir, version, formatFile, formatVersion)
	}
	return nil
}

func markFolder(files vfs.FS, dir string) error {
	names, err := files.List(dir)
	if err != nil {
		return err
	}
	if name, found := foreignName(names); found {
		return dberr.New(dberr.CannotOpen, "%s holds other files (%s) and no dbfind database, whose file %s is absent; name a new or empty folder",
			dir, dberr.Quote(name), formatFile)
	}
	return writeFormat(files, dir)
}

// foreignName returns a file that an empty folder would not have.
func foreignName(names []string) (string, bool) {
	for _, name := range names {
		if !strings.HasPrefix(name, ".") && name != "lost+found" {
			return name, true
		}
	}
	return "", false
}

func writeFormat(files vfs.FS, dir string) error {
	return writeFile(files, dir, formatFile, fmt.Sprintf(formatLine, formatVersion))
}

func readFile(files vfs.FS, path string) ([]byte, error) {
	file, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(file)
	return content, errors.Join(err, file.Close())
}

// writeFile leaves a whole file or none, even in a crash.
func writeFile(files vfs.FS, dir, name, content string) error {
	draft := files.PathJoin(dir, "."+name+".new")
	file, err := files.Create(draft, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	_, err = file.Write([]byte(content))
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := files.Rename(draft, files.PathJoin(dir, name)); err != nil {
		return err
	}
	return syncFolder(files, dir)
}

func syncFolder(files vfs.FS, dir string) error {
	folder, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}
