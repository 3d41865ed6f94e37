package safety

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/session"
)

func TestABackupHoldsWhatIsCommitted(t *testing.T) {
	w, to := rehearse(t, briefSteps()[:2]), newFolder(t)
	db := check.Must(run(newFolder(t), w.steps, 0, func(int) {}))
	writer := check.Must(db.Begin())
	dbtest.Exec(t, writer, newAuthor(1).spillingNotes()+"; DELETE FROM sale")
	_, err := writer.Exec("BACKUP TO ?", to)
	check.ErrorContains(t, err, "would lack the writes of the open transaction")
	check.NoError(t, dbtest.WithBase(db, func(b *engine.Base) error { return b.Backup(t.Context(), to) }))
	check.NoError(t, errors.Join(writer.Commit(), db.Close()))
	check.Must(w.recovers(to, 2, 2))
}

func TestRefusedBackupsLeaveNothing(t *testing.T) {
	dir, to := newFolder(t), newFolder(t)
	db := dbtest.Open(t, dir, strings.Replace(ordersSchema, "ITEMS:", "PASSWORDS: 63 clerk; ITEMS:", 1))
	for _, folder := range []any{nil, 7, "", ":memory:"} {
		_, err := db.Exec("BACKUP TO ?", folder)
		check.ErrorContains(t, err, "folder")
	}
	_, err := dbtest.Open(t, dir+"?password=clerk").Exec("BACKUP TO ?", to)
	check.ErrorContains(t, err, "only the creator may back up")

	shared := check.Must(engine.Open(dir, engine.Options{}))
	remote := check.Must(session.New(shared, session.Options{NoFiles: true}))
	var e session.Execution
	check.NoError(t, e.Start(t.Context(), remote, check.Must(remote.Prepare("BACKUP TO '"+strings.ReplaceAll(to, `\`, `\\`)+"'")), nil))
	_, err = e.Finish()
	check.ErrorContains(t, err, "BACKUP writes files, which this connection may not")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	check.Equal(t, errors.Is(remote.Base().Backup(ctx, to), context.Canceled), true)
	check.NoError(t, errors.Join(remote.Close(), shared.Close()))
	_, err = os.Stat(to)
	check.Equal(t, errors.Is(err, fs.ErrNotExist), true)
}

// A copy is whole or does not open, whichever operation fails, and whenever the power does.
func TestEveryFileOperationOfABackupFails(t *testing.T) {
	w, to := rehearse(t, briefSteps()[:1]), newFolder(t)
	db := dbtest.Open(t, ":memory:")
	check.NoError(t, w.steps[0].commit(db))
	check.NoError(t, os.MkdirAll(to, 0o700))
	opens := func(memory *vfs.MemFS) bool {
		defer mount(to, memory, nil).eject()
		copied, err := connect(to + smallCache + "&readonly=true")
		if err != nil {
			check.ErrorContains(t, err, "holds no dbfind database")
			return false
		}
		check.Must(w.matches(copied, 1, 1))
		check.NoError(t, copied.Close())
		return true
	}
	for n, runs := 0, 0; ; n, runs = n+share(37, 7, 1), runs+1 {
		f, crashes := &fault{left: n}, make(chan *vfs.MemFS, 1)
		d := mount(to, vfs.NewCrashableMem(), func(d *disk, op errorfs.Op) error {
			err := f.before(d, op)
			if err != nil {
				crashes <- d.crash(uint64(n))
			}
			return err
		})
		_, err := db.Exec("BACKUP TO ?", to)
		check.NoError(t, namesCause(err))
		if opened := opens(d.crash(uint64(n))); err == nil && !opened {
			t.Errorf("operation %d failed, and the backup that was acknowledged does not open", n)
		}
		if f.struck() == nil {
			t.Logf("%d operations failed", runs)
			return
		}
		opens(<-crashes)
	}
}
