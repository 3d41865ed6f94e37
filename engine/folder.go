package engine

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
)

// folder is what every DB on one folder shares.
type folder struct {
	core.Files
	identity fs.FileInfo // nil in memory
	locks    lockTable
	users    int
}

// openFolders finds a folder by its identity in the file system. Pebble's own
// lock compares paths, so a symbolic link would open one folder twice.
var openFolders struct {
	sync.Mutex
	all []*folder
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
	openFolders.Lock()
	defer openFolders.Unlock()
	for _, f := range openFolders.all {
		// A folder whose last DB has closed stays open while rows of it are being read.
		if os.SameFile(f.identity, identity) && (f.users > 0 || f.Store.Reopen()) {
			f.users++
			return f, nil
		}
	}
	s, err := store.Open(path, options)
	if err != nil {
		return nil, err
	}
	f := &folder{Files: core.Files{Store: s, Name: filepath.Base(path)}, identity: identity, users: 1}
	openFolders.all = append(slices.DeleteFunc(openFolders.all, (*folder).isClosed), f)
	return f, nil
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
	openFolders.Lock()
	defer openFolders.Unlock()
	if f.users--; f.users > 0 {
		return nil
	}
	err := f.Store.Close()
	openFolders.all = slices.DeleteFunc(openFolders.all, (*folder).isClosed)
	return err
}
