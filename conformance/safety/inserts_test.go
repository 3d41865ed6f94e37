package safety

import (
	"errors"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
)

// Single inserts share batches. Each still sees all before it, fails by itself, and has been seen by the time that it returns.
func TestEachContestedKeyGoesToOneInsert(t *testing.T) {
	const writers = 12
	keys, dir := share(40, 200, 3000), newFolder(t)
	defer mount(dir, vfs.NewCrashableMem(), slowSyncs).eject()
	db := check.Must(connect(dir + smallCache))
	dbtest.Exec(t, db, "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, writer INT, k INT, INDEX (writer), UNIQUE (k))")
	var won atomic.Int64
	var group sync.WaitGroup
	contest := func(writer, key int) error {
		result, err := db.Exec("INSERT INTO t (writer, k) VALUES (?, ?)", writer, key)
		if err != nil && !dberr.Has(err, dberr.DuplicateKey) {
			return err
		}
		var id int64
		var holder int
		if err := db.QueryRow("SELECT id, writer FROM t WHERE k = ?", key).Scan(&id, &holder); err != nil {
			return err
		}
		if (err == nil) != (holder == writer) || err == nil && id != check.Must(result.LastInsertId()) {
			t.Errorf("writer %d got %v for key %d, which writer %d holds in row %d", writer, err, key, holder, id)
		}
		if err == nil {
			won.Add(1)
		}
		return nil
	}
	for writer := range writers {
		group.Go(func() {
			for key := writer % 4; key < keys; key += 4 {
				err := contest(writer, key)
				if err == nil && key%25 == 0 {
					_, err = db.Exec("UPDATE t SET writer = writer WHERE k < ?", key)
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	check.Equal(t, won.Load(), int64(keys))
	check.Slice(t, dbtest.Lines(t, db, "SELECT MAX(id) FROM t"), []string{strconv.Itoa(keys)})
	check.NoError(t, errors.Join(dbtest.Sound(db), db.Close()))
}
