package engine

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// folder is what every DB on one folder shares.
type folder struct {
	core.Files
	identity fs.FileInfo // nil in memory
	locks    lockTable
	users    int // its gate guards this
}

func useFolder(path string, o Options) (*folder, error) {
	options := store.Options{CacheBytes: o.CacheBytes, MustExist: o.ReadOnly || o.MustExist}
	if path == Memory {
		s, err := store.OpenMemory(options)
		return &folder{Files: core.Files{Store: s, Name: "memory"}, users: 1}, err
	}
	// Pebble opens files by path for as long as it runs, and the program may change directory.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, dberr.New(dberr.CannotOpen, "cannot open the database: %w", err)
	}
	identity, err := identify(path, options.MustExist)
	if err != nil {
		return nil, err
	}
	g := enterGate(identity)
	defer g.leave()
	// A folder whose last DB has closed stays open while rows of it are being read.
	if f := g.folder; f != nil && (f.users > 0 || f.Store.Reopen()) {
		f.users++
		return f, nil
	}
	s, err := store.Open(path, options)
	if err != nil {
		return nil, err
	}
	g.folder = &folder{Files: core.Files{Store: s, Name: filepath.Base(path)}, identity: identity, users: 1}
	return g.folder, nil
}

func identify(path string, mustExist bool) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		if mustExist {
			return nil, dberr.New(dberr.UnknownDatabase, "there is no database at %s; check the path", path)
		}
		if err = os.MkdirAll(path, 0o700); err == nil {
			info, err = os.Stat(path)
		}
	}
	if err != nil {
		return nil, dberr.New(dberr.CannotOpen, "cannot open the database: %w", err)
	}
	if !info.IsDir() {
		return nil, dberr.New(dberr.CannotOpen, "%s is a file, and a database is a folder; check the path", path)
	}
	return info, nil
}

func (f *folder) isClosed() bool { return f.users == 0 && f.Store.IsClosed() }

func (f *folder) release() error {
	if f.identity != nil {
		defer enterGate(f.identity).leave()
	}
	if f.users--; f.users > 0 {
		return nil
	}
	return f.Store.Close()
}
