package store

import (
	"slices"
	"sync"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/internal/dberr"
)

// witnessFile is the seal of a database that is open, and serves after a crash. It stamps the logs and
// manifests as far as they are synced, since Pebble would pass over a log that is lost or cut short.
//
// What it tells stays true until a file is removed, so only then must it be
// synced itself. An old one tells less, and a torn one nothing.
const witnessFile = "OPEN"

type witness struct {
	mu     sync.Mutex
	file   vfs.File // nil until there is something to tell
	stamps []stamp
	text   []byte
}

func (w *witness) find(name string) int {
	return slices.IndexFunc(w.stamps, func(s stamp) bool { return s.name == name })
}

func (w *witness) write() error {
	w.text = appendStamps(w.text[:0], w.stamps)
	_, err := w.file.WriteAt(w.text, 0)
	return err
}

// attest takes in the stamp of a file that has been synced.
func (w *witness) attest(files vfs.FS, dir string, s stamp) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.file == nil {
		file, err := files.Create(files.PathJoin(dir, witnessFile), vfs.WriteCategoryUnspecified)
		if err != nil {
			return err
		}
		w.file = file
	}
	if at := w.find(s.name); at >= 0 {
		w.stamps[at] = s
	} else {
		w.stamps = append(w.stamps, s)
	}
	return w.write()
}

// forget must succeed before a file is removed or reused.
func (w *witness) forget(name string) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	at := w.find(name)
	if at < 0 {
		return nil
	}
	w.stamps = slices.Delete(w.stamps, at, at+1)
	if err := w.write(); err != nil {
		return err
	}
	return w.file.SyncData()
}

// close leaves the file, which must be removed before any that it tells of.
func (w *witness) close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	file := w.file
	if w.file, w.stamps = nil, nil; file == nil {
		return nil
	}
	return file.Close()
}

func verifyWitness(files vfs.FS, dir string) ([]stamp, error) {
	path := files.PathJoin(dir, witnessFile)
	text, err := readFile(files, path)
	stamps, isWhole := parseStamps(text)
	if err != nil || !isWhole {
		return nil, err
	}
	for _, s := range stamps {
		if err := s.verify(files, dir); err != nil {
			return nil, dberr.Prefix(err, "by %s, which a crash has left", path)
		}
	}
	return stamps, nil
}
