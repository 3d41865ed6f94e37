package safety

import (
	"database/sql"
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/pebble/v2"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/internal/check"
)

var freeze = flag.String("freeze", "", "make the frozen database with this name, which must not exist")

// Each of these is a folder of testdata/frozen. The script made.sql made its database db, and
// each line of asked.sql must give rows. Parts of the script stand between lines of ----.
var frozen = []struct {
	name, options string
	checksum      uint32 // of the files, which never change
	password      string
}{
	{name: "types", checksum: 0x2a82af46, password: "clerk"},
	{name: "roman8", options: "?charset=roman8", checksum: 0xd79586fc},
	{name: "search", checksum: 0xfdd8ca22},
}

func frozenFile(name string, path ...string) string {
	return filepath.Join(append([]string{"testdata", "frozen", name}, path...)...)
}

func frozenText(name, file string) string {
	return string(check.Must(os.ReadFile(frozenFile(name, file))))
}

// thaw copies a frozen database, since opening one writes to it.
func thaw(t *testing.T, name string) string {
	dir := filepath.Join(t.TempDir(), "db")
	check.NoError(t, os.CopyFS(dir, os.DirFS(frozenFile(name, "db"))))
	return dir
}

func checksumOf(dir string) uint32 {
	sum := crc32.NewIEEE()
	for _, file := range check.Must(os.ReadDir(dir)) {
		check.Must(fmt.Fprintf(sum, "%s %s", file.Name(), check.Must(os.ReadFile(filepath.Join(dir, file.Name())))))
	}
	return sum.Sum32()
}

func answers(t *testing.T, db *sql.DB, asked string) (lines []string) {
	for _, table := range dbtest.Lines(t, db, "SHOW TABLES") {
		lines = slices.Concat(lines, dbtest.Lines(t, db, "SHOW CREATE TABLE "+table), dbtest.Lines(t, db, "SELECT * FROM "+table))
	}
	for query := range strings.Lines(asked) {
		rows := dbtest.Lines(t, db, query)
		if lines = append(lines, rows...); rows == nil {
			t.Errorf("no rows for %s", query)
		}
	}
	return lines
}

func TestFrozenDatabasesReadAsNewOnes(t *testing.T) {
	for _, f := range frozen {
		t.Run(f.name, func(t *testing.T) {
			script, asked := strings.Split(frozenText(f.name, "made.sql"), "\n----\n"), frozenText(f.name, "asked.sql")
			if dir := frozenFile(f.name, "db"); f.name == *freeze {
				check.NoError(t, os.Mkdir(dir, 0o700))
				check.NoError(t, dbtest.Open(t, dir+f.options, script...).Close())
			}
			if got := checksumOf(frozenFile(f.name, "db")); got != f.checksum {
				t.Fatalf("the files have the checksum %#x, and not %#x; a frozen database must never change", got, f.checksum)
			}

			dir := thaw(t, f.name)
			old, fresh := dbtest.Open(t, dir), dbtest.Open(t, filepath.Join(t.TempDir(), "db")+f.options, script...)
			check.NoError(t, dbtest.Sound(old))
			got, want := answers(t, old, asked), answers(t, fresh, asked)
			for i := range min(len(got), len(want)) {
				check.Equal(t, got[i], want[i])
			}
			check.Equal(t, len(got), len(want))
			if f.password != "" {
				check.NoError(t, dbtest.Open(t, dir+"?password="+f.password).Ping())
			}
		})
	}
}

func TestAFrozenDatabaseTakesWrites(t *testing.T) {
	db := dbtest.Open(t, thaw(t, "types"), "INSERT INTO word (word) VALUES ('new'); DELETE FROM sale; DELETE FROM word WHERE id BETWEEN 5 AND 250")
	check.Slice(t, dbtest.Lines(t, db, "SELECT id FROM word WHERE word = 'new'"), []string{"301"})
	check.Slice(t, dbtest.Lines(t, db, "SELECT COUNT(*) FROM days"), []string{"0"})
	check.Slice(t, dbtest.Lines(t, db, "SELECT name, balance FROM customer WHERE name LIKE 'M_LLER'"), []string{"MÜLLER | -123.45"})
}

func TestAFrozenDatabaseHasEveryKindOfKey(t *testing.T) {
	const letterPlace = 4
	db := check.Must(pebble.Open(thaw(t, "types"), &pebble.Options{ReadOnly: true, Logger: quiet{}}))
	keys, letters, laterLeaves := check.Must(db.NewIter(nil)), []byte{}, 0
	for keys.First(); keys.Valid(); keys.Next() {
		if letters = append(letters, keys.Key()[letterPlace]); keys.Key()[letterPlace] == 'e' && len(keys.Key()) > letterPlace+1 {
			laterLeaves++
		}
	}
	check.NoError(t, keys.Close())
	check.NoError(t, db.Close())
	slices.Sort(letters)
	check.Equal(t, string(slices.Compact(letters)), "dejop")
	check.Equal(t, laterLeaves > 0, true)
}

type quiet struct{ pebble.Logger }

func (quiet) Infof(string, ...any) {}
