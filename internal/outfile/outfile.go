// Package outfile writes a file whole or not at all.
package outfile

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/dbfind/dbfind/internal/store"
)

// File is a draft beside its path. One whose name ends in .gz is compressed.
type File struct {
	*bufio.Writer
	path       string // "" for a device or pipe, which is written directly
	file       *os.File
	compressor *gzip.Writer
}

// Create starts a file. Until Finish, an older one stays as it is.
func Create(path string) (_ *File, err error) {
	f, mode := &File{path: path}, fs.FileMode(0o666)
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		f.path = ""
		f.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	} else {
		if target, err := filepath.EvalSymlinks(path); err == nil && old != nil {
			f.path, mode = target, old.Mode().Perm()
		}
		if store.HoldsDatabase(filepath.Dir(f.path)) {
			return nil, fmt.Errorf("cannot write %s: its folder is a database, whose files it could harm; name a place outside it", path)
		}
		f.file, err = os.OpenFile(filepath.Join(filepath.Dir(f.path), ".dbfind-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	var to io.Writer = f.file
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		f.compressor = gzip.NewWriter(to)
		to = f.compressor
	}
	f.Writer = bufio.NewWriterSize(to, 256<<10)
	return f, nil
}

// Finish puts the file in its place, on disk, unless the work has failed. It returns the first error.
func (f *File) Finish(failure error) error {
	err := cmp.Or(failure, f.Flush())
	if f.compressor != nil && err == nil {
		err = f.compressor.Close()
	}
	if f.path == "" {
		return cmp.Or(err, f.file.Close())
	}
	if err == nil {
		err = f.file.Sync()
	}
	if err = cmp.Or(err, f.file.Close()); err == nil {
		err = os.Rename(f.file.Name(), f.path)
	}
	if err != nil {
		_ = os.Remove(f.file.Name()) // the first error says more
	}
	return err
}

// Write calls write with the file at a path, or with stdout for "" and "-".
func Write(path string, stdout io.Writer, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(stdout)
	}
	f, err := Create(path)
	if err != nil {
		return err
	}
	return f.Finish(write(f))
}
