package safety

import (
	"math/rand/v2"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/store"
)

// disk is a file system in memory under one database. It can crash, and asks before each operation whether to fail.
type disk struct {
	vfs.FS
	memory *vfs.MemFS
	dir    string
	before func(*disk, errorfs.Op) error
	eject  func()
	mu     sync.Mutex // MemFS deadlocks if it is cloned while a file is being reused
}

func newFolder(t *testing.T) string { return filepath.Join(t.TempDir(), "data", "db") }

// mount puts a file system under a folder until it is ejected. The folder is new to it if it lacks one.
func mount(dir string, memory *vfs.MemFS, before func(*disk, errorfs.Op) error) *disk {
	d := &disk{memory: memory, dir: dir, before: before}
	check.Must(0, memory.MkdirAll(dir, 0o700))
	d.FS = errorfs.Wrap(memory, errorfs.InjectorFunc(d.ask))
	d.eject = store.Substitute(dir, d)
	return d
}

func (d *disk) ask(op errorfs.Op) error {
	if d.before == nil {
		return nil
	}
	return d.before(d, op)
}

// ReuseForWrite lets the reused file fail too, which that of errorfs does not.
func (d *disk) ReuseForWrite(old, name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	if err := d.ask(errorfs.Op{Kind: errorfs.OpReuseForWrite, Path: old}); err != nil {
		return nil, err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	file, err := d.memory.ReuseForWrite(old, name, category)
	if err != nil {
		return nil, err
	}
	return errorfs.WrapFile(file, errorfs.InjectorFunc(func(op errorfs.Op) error {
		op.Path = name
		return d.ask(op)
	})), nil
}

// crash returns what a power failure would leave, with some of the blocks and names that were not synced.
func (d *disk) crash(seed uint64) *vfs.MemFS {
	d.mu.Lock()
	defer d.mu.Unlock()
	r := rand.New(rand.NewPCG(seed, 0))
	return d.memory.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: []int{0, 30, 70, 90, 100}[r.IntN(5)], RNG: r})
}

// moved gives the folder in a crashed file system a name beside its own, which the first database still uses.
func moved(memory *vfs.MemFS, dir, to string) *vfs.MemFS {
	if memory.Rename(dir, to) == nil {
		parent := check.Must(memory.OpenDir(filepath.Dir(to)))
		check.Must(0, parent.Sync())
		check.Must(0, parent.Close())
	}
	return memory
}

// slowSyncs lets commits gather while the disk is busy.
func slowSyncs(_ *disk, op errorfs.Op) error {
	if op.Kind == errorfs.OpFileSyncData {
		time.Sleep(200 * time.Microsecond)
	}
	return nil
}

func isWrite(op errorfs.Op) bool { return op.Kind.ReadOrWrite() == errorfs.OpIsWrite }

// kill returns what the end of the process would leave.
func (d *disk) kill() *vfs.MemFS {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.memory.CrashClone(vfs.CrashCloneCfg{UnsyncedDataPercent: 100, RNG: random(0)})
}
