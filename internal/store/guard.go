package store

import (
	"errors"
	"io/fs"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// guard is the file system that Pebble sees. Pebble meets a failed write of its
// log or manifest by ending the process, or with a panic that nobody can recover.
//
// So the guard keeps the first error for the store, and from then on leaves the
// disk as it is, which to the next Open is a crash at that moment. Pebble goes
// on in memory, where it can still flush and close, and reads go on with it.
type guard struct {
	vfs.FS
	memory *vfs.MemFS
	first  atomic.Pointer[error]
	failed chan struct{}

	witness  witness
	lastRead atomic.Pointer[string]
}

func newGuard(files vfs.FS) *guard {
	return &guard{FS: files, memory: vfs.NewMem(), failed: make(chan struct{})}
}

// fail stops all further writes, and returns why they have stopped.
func (g *guard) fail(cause error) error {
	if g.first.CompareAndSwap(nil, &cause) {
		close(g.failed)
	}
	return g.failure()
}

func (g *guard) cause() error {
	if cause := g.first.Load(); cause != nil {
		return *cause
	}
	return nil
}

func (g *guard) failure() error {
	if cause := g.cause(); cause != nil {
		return dberr.Prefix(storageError(cause), "the database takes no writes until the cause is mended and it is reopened")
	}
	return nil
}

// try changes the disk unless it has failed, and reports whether that worked.
func (g *guard) try(change func() error) bool {
	if g.failure() != nil {
		return false
	}
	err := change()
	if err != nil {
		_ = g.fail(err)
	}
	return err == nil
}

func (g *guard) holder(name string) vfs.FS {
	if g.failure() != nil {
		if info, err := g.memory.Stat(name); err == nil && !info.IsDir() {
			return g.memory
		}
	}
	return g.FS
}

func (g *guard) Open(name string, o ...vfs.OpenOption) (vfs.File, error) {
	if !isTable(name) {
		g.lastRead.Store(&name)
	}
	return g.holder(name).Open(name, o...)
}

// GetDiskUsage only paces deletions, and is not worth stopping for.
func (g *guard) GetDiskUsage(path string) (vfs.DiskUsage, error) {
	usage, err := g.FS.GetDiskUsage(path)
	if err != nil {
		return usage, vfs.ErrUnsupported
	}
	return usage, nil
}

func (g *guard) Stat(name string) (vfs.FileInfo, error) { return g.holder(name).Stat(name) }

func (g *guard) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return g.create(name, category, func() (vfs.File, error) { return g.FS.Create(name, category) })
}

func (g *guard) ReuseForWrite(old, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	g.forget(old)
	return g.create(name, category, func() (vfs.File, error) { return g.FS.ReuseForWrite(old, name, category) })
}

func (g *guard) create(name string, category vfs.DiskWriteCategory, onDisk func() (vfs.File, error)) (file vfs.File, err error) {
	if g.try(func() error { file, err = onDisk(); return err }) {
		switch base := g.PathBase(name); {
		case isTable(base):
			return file, nil // Pebble reads a table back, so it must learn of a failure, and survives it
		case isManifest(base):
			// Pebble does not, and a power failure could keep the marker that names the manifest, but not the name.
			g.try(func() error { return syncFolder(g.FS, g.PathDir(name)) })
			fallthrough
		case isLog(base):
			return &guardedFile{File: file, guard: g, dir: g.PathDir(name), stamp: stamp{name: base}}, nil
		default:
			return &guardedFile{File: file, guard: g}, nil
		}
	}
	if category == "pebble-compaction" {
		return nil, g.failure() // it may be larger than the memory, and nothing waits for it
	}
	if err := g.memory.MkdirAll(g.PathDir(name), 0o700); err != nil {
		return nil, err
	}
	return g.memory.Create(name, category)
}

func (g *guard) OpenDir(name string) (vfs.File, error) {
	dir, err := g.FS.OpenDir(name)
	if err != nil {
		return nil, err
	}
	return &guardedFile{File: dir, guard: g}, nil
}

func (g *guard) attest(dir string, s stamp) {
	g.try(func() error { return g.witness.attest(g.FS, dir, s) })
}

func (g *guard) forget(name string) {
	g.try(func() error { return g.witness.forget(g.PathBase(name)) })
}

func (g *guard) Remove(name string) error {
	g.forget(name)
	removed := g.try(func() error {
		if err := g.FS.Remove(name); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	})
	if !removed {
		_ = g.memory.Remove(name) // if it is there
	}
	return nil
}

func (g *guard) Rename(old, name string) error {
	if !g.try(func() error { return g.FS.Rename(old, name) }) {
		_ = g.memory.Rename(old, name) // if it is there
	}
	return nil
}

func (g *guard) Unwrap() vfs.FS { return g.FS }
