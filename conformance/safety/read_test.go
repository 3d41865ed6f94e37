package safety

import (
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

// reads take each way to the disk, and would each be wrong if a failed read passed for the end of the data.
var reads = []string{
	"SELECT id, LENGTH(body) FROM note",
	"SELECT title FROM note WHERE id = 100",
	"SELECT id FROM coded WHERE code = 77",
	"SELECT n.id, LENGTH(n.body) FROM coded c LEFT JOIN note n ON n.id = c.code + 0 WHERE c.id < 30",
	"SELECT id, topic FROM note ORDER BY id DESC",
	"SELECT id, LENGTH(body) FROM note WHERE title LIKE 'c%' OR title > 'r'",
	"SELECT COUNT(*), MIN(title), MAX(title) FROM note WHERE title > 'c'",
	"SELECT COUNT(*) FROM note WHERE title LIKE '%abc%'",
	"SELECT topic, COUNT(*), SUM(LENGTH(title)) FROM note GROUP BY topic",
	"SELECT c.name, s.amount FROM customer c LEFT JOIN sale s USING (account)",
	"SELECT day FROM days WHERE NOT EXISTS (SELECT 1 FROM note WHERE id = day * 9)",
	"SELECT COUNT(*) FROM sale WHERE DBFIND(i_remark, '>=c')",
	"SELECT amount FROM sale WHERE DBFIND(k_remark, 'a@b@ OR NOT (c:f OR abcdefg)', 12)",
	"SELECT amount FROM sale WHERE MATCH (remark) AGAINST ('abcdefg') OR day = 3 OR remark LIKE 'b%'",
	"INSERT IGNORE INTO note (id, title) VALUES (100, 'taken'), (900, 'free')",
	"INSERT INTO note (id) VALUES (150) ON DUPLICATE KEY UPDATE topic = 99",
	"REPLACE INTO note (id, title) VALUES (7, 'replaced')",
	"UPDATE IGNORE note SET id = id + 5 WHERE id > 140",
	"UPDATE sale SET day = 50 WHERE account = 1",
	"DELETE FROM sale WHERE day < 10",
	"DELETE FROM note WHERE title > 'k'",
	"ALTER TABLE note MODIFY topic BIGINT",
	"CREATE INDEX by_amount ON sale (amount)",
	"TRUNCATE sale",
}

// outcome is what a statement returned, and the state that it left.
type outcome struct {
	rows string
	state
}

// withFailedRead runs a statement on a database that has nothing in memory yet, and lets a fault strike its reads.
func withFailedRead(dir string, image *vfs.MemFS, text string, f *fault) (o outcome, struck bool, err error) {
	var armed atomic.Bool
	defer mount(dir, image.CrashClone(vfs.CrashCloneCfg{}), func(d *disk, op errorfs.Op) error {
		if op.Kind != errorfs.OpFileReadAt || !armed.Load() {
			return nil
		}
		return f.before(d, op)
	}).eject()
	db := check.Must(connect(dir + smallCache))
	armed.Store(true)
	_, rows, err := dbtest.Values(db, text)
	armed.Store(false)
	after, late := stateOf(db)
	if errors.Is(late, errDisk) { // it has waited for a table that Pebble began to open while the fault was armed
		after, late = stateOf(db)
	}
	o = outcome{fmt.Sprint(rows), check.Must(after, late)}
	return o, f.struck() != nil, errors.Join(err, namesCause(db.Close()))
}

func TestEveryReadOfAStatementFails(t *testing.T) {
	a, dir := newAuthor(0), newFolder(t)
	w := rehearse(t, []step{
		{statements: opening},
		{statements: []string{a.sales(150), a.spillingNotes()}},
		{statements: []string{a.notes(9), "CREATE TABLE coded (id INT, code INT UNIQUE)", "INSERT INTO coded SELECT id, id FROM note"}},
	})
	d := mount(dir, vfs.NewCrashableMem(), nil)
	check.NoError(t, check.Must(run(dir, w.steps, 0, func(int) {})).Close())
	image, runs := d.kill(), 0
	for i, text := range reads {
		if testing.Short() && i%6 > 0 {
			continue
		}
		want, _, err := withFailedRead(dir, image, text, &fault{left: 1 << 30})
		check.NoError(t, err)
		// Where one read fails, the store's shortcut mostly falls back on Pebble. It takes two to fail that as well.
		for more := range 2 {
			stride := share(31, 11, 1)
			for n, struck := i%stride, true; struck; n, runs = n+stride, runs+1 {
				var got outcome
				switch got, struck, err = withFailedRead(dir, image, text, &fault{left: n, more: more}); {
				case err == nil && got != want:
					t.Errorf("%s: read %d and %d more failed, and the outcome is wrong", text, n, more)
				case err != nil && (!errors.Is(err, errDisk) || got.state != w.states[len(w.steps)]):
					t.Errorf("%s: read %d and %d more failed, and something changed, or the cause is not named: %v", text, n, more, err)
				}
			}
		}
	}
	t.Logf("%d runs of %d statements", runs, len(reads))
}
