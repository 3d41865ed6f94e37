package safety

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// harms change the content of a file at some place. For nil the file is removed.
var harms = []struct {
	name string
	do   func(r *rand.Rand, content []byte, at int) []byte
}{
	{"removed", func(*rand.Rand, []byte, int) []byte { return nil }},
	{"emptied", func(_ *rand.Rand, content []byte, _ int) []byte { return content[:0] }},
	{"cut", func(_ *rand.Rand, content []byte, at int) []byte { return content[:at] }},
	{"lengthened", func(_ *rand.Rand, content []byte, _ int) []byte { return append(content, "more\n"...) }},
	{"with a bit flipped", func(r *rand.Rand, content []byte, at int) []byte {
		if at < len(content) {
			content[at] ^= 1 << r.IntN(8)
		}
		return content
	}},
	{"with a sector zeroed", func(_ *rand.Rand, content []byte, at int) []byte {
		clear(content[at:min(at+512, len(content))])
		return content
	}},
}

func harm(memory *vfs.MemFS, path string, change func([]byte) []byte) {
	file := check.Must(memory.Open(path))
	content := change(check.Must(io.ReadAll(file)))
	check.Must(0, cmp.Or(file.Close(), memory.Remove(path)))
	if content != nil {
		file = check.Must(memory.Create(path, vfs.WriteCategoryUnspecified))
		check.Must(file.Write(content))
		check.Must(0, file.Close())
	}
}

// readsAll returns nil only if the database is right.
func (w *workload) readsAll(dir string) error {
	db, err := connect(dir + smallCache)
	if err != nil {
		return err
	}
	_, err = w.matches(db, len(w.steps), len(w.steps))
	return cmp.Or(err, dbtest.Sound(db), db.Close())
}

// namesFile accepts the kind of a marker, whose name is its whole content and is lost with it.
func namesFile(err error, name string) bool {
	if strings.HasPrefix(name, "marker.") {
		name = "marker."
	}
	return !errors.Is(err, errWrongState) && strings.Contains(err.Error(), name)
}

func (w *workload) damageEachFile(t *testing.T, dir string, image *vfs.MemFS) {
	r, tried, noticed := random(0), 0, 0
	names := slices.Sorted(slices.Values(check.Must(image.List(dir))))
	for _, name := range names {
		for i := range len(harms) + 4*share(0, 0, 12) {
			h := harms[min(i, 2+(i-2)%4)]
			if testing.Short() && r.IntN(8) > 0 {
				continue
			}
			memory, what := image.CrashClone(vfs.CrashCloneCfg{}), ""
			harm(memory, filepath.Join(dir, name), func(content []byte) []byte {
				at := r.IntN(len(content) + 1)
				if r.IntN(4) == 0 {
					at = max(0, len(content)-1-r.IntN(100))
				}
				what = fmt.Sprintf("%s %s at %d of %d", name, h.name, at, len(content))
				return h.do(r, content, at)
			})
			d := mount(dir, memory, nil)
			err := w.readsAll(dir)
			d.eject()
			if tried++; err != nil {
				if noticed++; !namesFile(err, name) {
					t.Errorf("%s: %v", what, err)
				}
			}
		}
	}
	t.Logf("%d harms to %d files: %d gave an error that names the file, and the rest right rows", tried, len(names), noticed)
}

func TestDamagedFiles(t *testing.T) {
	w, dir := rehearse(t, briefSteps()[:3]), newFolder(t)
	d := mount(dir, vfs.NewCrashableMem(), nil)
	db := check.Must(run(dir, w.steps, 0, func(int) {}))
	killed := d.kill()
	check.NoError(t, db.Close())
	closed := d.kill()
	db = check.Must(connect(dir + smallCache))
	idle := d.kill()
	check.NoError(t, db.Close())
	d.eject()
	t.Run("closed", func(t *testing.T) { w.damageEachFile(t, dir, closed) })
	t.Run("killed", func(t *testing.T) { w.damageEachFile(t, dir, killed) })
	t.Run("killed before any write", func(t *testing.T) { w.damageEachFile(t, dir, idle) })
}

func TestTablesThatVanishWhileTheDatabaseIsOpen(t *testing.T) {
	w, dir := rehearse(t, briefSteps()[:2]), newFolder(t)
	d := mount(dir, vfs.NewCrashableMem(), nil)
	defer d.eject()
	check.NoError(t, check.Must(run(dir, w.steps, 0, func(int) {})).Close())
	db := check.Must(connect(dir + smallCache))
	for _, name := range check.Must(d.List(dir)) {
		if strings.HasSuffix(name, ".sst") {
			_ = d.Remove(filepath.Join(dir, name)) // unless a compaction was first
		}
	}
	_, err := w.matches(db, 2, 2)
	if err = cmp.Or(err, db.Close()); err != nil && !namesFile(err, ".sst") {
		t.Error(err)
	}
}
