package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"syscall"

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
	lockFile   = "LOCK" // Pebble's
)

// inspectFolder sees that dir is empty, or holds a database that this release can read. It changes nothing.
func inspectFolder(files vfs.FS, dir string, mustExist bool) (isEmpty bool, err error) {
	names, err := files.List(dir)
	if err != nil {
		return false, err
	}
	switch name, isForeign := foreignName(names); {
	case slices.Contains(names, formatFile):
		return false, checkFormat(files, dir)
	case mustExist:
		return false, dberr.New(dberr.UnknownDatabase, "%s holds no dbfind database, whose file %s is absent; check the path", dir, formatFile)
	case isForeign:
		return false, dberr.New(dberr.CannotOpen, "%s holds other files (%s) and no dbfind database, whose file %s is absent; name a new or empty folder",
			dir, dberr.Quote(name), formatFile)
	default:
		return true, nil
	}
}

// HoldsDatabase reports whether a folder is that of a database, of any format.
func HoldsDatabase(dir string) bool {
	files := filesOf(dir)
	text, _ := readFile(files, files.PathJoin(dir, formatFile))
	_, err := fmt.Sscanf(string(text), formatLine, new(int))
	return err == nil
}

func checkFormat(files vfs.FS, dir string) error {
	path := files.PathJoin(dir, formatFile)
	text, err := readFile(files, path)
	if err != nil {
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

// foreignName returns a file that an empty folder would not have.
func foreignName(names []string) (string, bool) {
	for _, name := range slices.Sorted(slices.Values(names)) {
		if !strings.HasPrefix(name, ".") && name != "lost+found" && name != lockFile {
			return name, true
		}
	}
	return "", false
}

// markFolder makes dir a database. The folders above it may be new too, and a power failure must not take them.
func markFolder(files vfs.FS, dir string) error {
	for child := dir; child != files.PathDir(child); child = files.PathDir(child) {
		err := syncFolder(files, files.PathDir(child))
		if errors.Is(err, fs.ErrPermission) || errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.EROFS) {
			break // nothing was just made in such a folder, or above it
		}
		if err != nil {
			return err
		}
	}
	return writeFile(files, dir, formatFile, fmt.Sprintf(formatLine, formatVersion))
}

func readFile(files vfs.FS, path string) ([]byte, error) {
	file, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	content, err := io.ReadAll(file)
	return content, cmp.Or(err, file.Close())
}

func draftOf(name string) string { return "." + name + ".new" }

// writeFile leaves a whole file or none, even in a crash.
func writeFile(files vfs.FS, dir, name, content string) error {
	draft := files.PathJoin(dir, draftOf(name))
	file, err := files.Create(draft, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	_, err = file.Write([]byte(content))
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := files.Rename(draft, files.PathJoin(dir, name)); err != nil {
		return err
	}
	return syncFolder(files, dir)
}

// removeFiles sees to it that some files are gone, even after a crash.
func removeFiles(files vfs.FS, dir string, names ...string) error {
	for _, name := range names {
		if err := files.Remove(files.PathJoin(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return syncFolder(files, dir)
}

func syncFolder(files vfs.FS, dir string) error {
	folder, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return cmp.Or(folder.Sync(), folder.Close())
}
