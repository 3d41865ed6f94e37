package store

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// sealFile lists the checksums of Pebble's bookkeeping while the database is
// closed. Pebble takes damage near the end of its manifest for a write that a
// crash tore, and would open an earlier state without a word.
const sealFile = "CLOSED"

func sealLine(files vfs.FS, dir, name string) (string, error) {
	content, err := readFile(files, files.PathJoin(dir, name))
	return fmt.Sprintf("%08x %s\n", crc32.ChecksumIEEE(content), name), err
}

// seal ends a clean Close, after which the logs hold nothing that the tables lack.
func seal(files vfs.FS, dir string) error {
	names, err := files.List(dir)
	if err != nil {
		return err
	}
	var lines string
	for _, name := range slices.Sorted(slices.Values(names)) {
		var line string
		switch {
		case strings.HasSuffix(name, ".log") && strings.Trim(name, "0123456789") == ".log":
			err = files.Remove(files.PathJoin(dir, name))
		case strings.HasPrefix(name, "MANIFEST-"), strings.HasPrefix(name, "OPTIONS-"), strings.HasPrefix(name, "marker."):
			line, err = sealLine(files, dir, name)
		}
		if lines += line; err != nil {
			return err
		}
	}
	return writeFile(files, dir, sealFile, lines)
}

// unseal checks the files of a closed database, and marks it as open.
func unseal(files vfs.FS, dir string) error {
	path := files.PathJoin(dir, sealFile)
	lines, err := readFile(files, path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	for want := range strings.Lines(string(lines)) {
		_, name, _ := strings.Cut(strings.TrimSuffix(want, "\n"), " ")
		got, err := sealLine(files, dir, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) && !strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }) {
			return err
		}
		if err != nil || got != want {
			return damaged(fmt.Sprintf("%q or %s", files.PathJoin(dir, name), path), errors.New("the one is not as the other describes it"))
		}
	}
	return cmp.Or(files.Remove(path), syncFolder(files, dir))
}
