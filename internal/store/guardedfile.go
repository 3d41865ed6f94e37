package store

import "github.com/cockroachdb/pebble/v2/vfs"

// guardedFile is one that Pebble only writes while it runs. Its failures go to the guard.
type guardedFile struct {
	vfs.File
	guard *guard
	dir   string
	stamp stamp // without a name unless it is a log or a manifest
}

func (f *guardedFile) Write(p []byte) (int, error) {
	if f.stamp.name != "" {
		f.stamp.extend(p)
	}
	f.guard.try(func() error { _, err := f.File.Write(p); return err })
	return len(p), nil
}

func (f *guardedFile) Sync() error { return f.syncBy(f.File.Sync) }

func (f *guardedFile) SyncData() error { return f.syncBy(f.File.SyncData) }

func (f *guardedFile) syncBy(sync func() error) error {
	if f.guard.try(sync) && f.stamp.name != "" {
		f.guard.attest(f.dir, f.stamp)
	}
	return nil
}

func (f *guardedFile) SyncTo(length int64) (full bool, _ error) {
	f.guard.try(func() (err error) { full, err = f.File.SyncTo(length); return err })
	return full, nil
}

// Stat serves only to learn the size of a log that is reused.
func (f *guardedFile) Stat() (info vfs.FileInfo, err error) {
	if f.guard.try(func() error { info, err = f.File.Stat(); return err }) {
		return info, nil
	}
	return f.guard.memory.Stat("/")
}

func (f *guardedFile) Close() error {
	if err := f.File.Close(); err != nil {
		_ = f.guard.fail(err)
	}
	return nil
}
