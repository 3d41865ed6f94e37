package transfer_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/transfer"
	"github.com/dbfind/dbfind/internal/value"
)

var tableFiles = []string{"f.csv", "f.tsv", "f.jsonl", "f.json", "f.xlsx", "f.csv.gz"}

func roundTrip(t *testing.T, definition, rows string, sets, files []string) {
	from := open(t, definition+rows)
	for _, name := range files {
		t.Run(name, func(t *testing.T) {
			to, path := open(t, definition), filepath.Join(t.TempDir(), name)
			for _, set := range sets {
				check.NoError(t, from.export(set, path, transfer.Options{}))
				check.NoError(t, to.importFile(set, path, transfer.Options{}))
			}
			same(t, to.records(), from.records())
		})
	}
}

func TestEveryItemTypeMakesTheRoundTrip(t *testing.T) {
	definition, rows, _ := strings.Cut(contents("testdata/items.sql"), "-- rows")
	roundTrip(t, definition, rows, []string{"keys", "entries"}, append(tableFiles, "f.exp", "f.raw"))
}

func TestEveryColumnTypeMakesTheRoundTrip(t *testing.T) {
	definition, rows, _ := strings.Cut(contents("testdata/columns.sql"), "-- rows")
	roundTrip(t, definition, rows, []string{"entries", "lone"}, tableFiles)
}

// The rows span several of the reader's chunks, so that one ends inside every kind of thing.
func TestRandomTextMakesTheRoundTrip(t *testing.T) {
	pieces := []string{`"`, `""`, ",", ";", "\t", "\r", "\n", "\r\n", " ", "'", "=", "-", `\`, `\N`, "é", "東", "😀", "\x00", "\x1A", "\x1B", "\uFEFF", "_x005F_", "_x0041", "<", "&", "]", "{", "a", "0"}
	random, rows := rand.New(rand.NewPCG(7, 1)), make([]string, 1500)
	text := func() string {
		var b strings.Builder
		for range random.IntN(1 << random.IntN(10)) {
			b.WriteString(pieces[random.IntN(len(pieces))])
		}
		return value.NewText(b.String()).Literal()
	}
	for i := range rows {
		rows[i] = fmt.Sprintf("(%s, %s, %s)", text(), text(), text())
	}
	roundTrip(t, "CREATE TABLE t (a TEXT, b TEXT, c TEXT);", "INSERT INTO t VALUES "+strings.Join(rows, ","), []string{"t"}, tableFiles[:5])
}

func TestAFolderOfExportsLoadsMastersFirst(t *testing.T) {
	definition, rows, _ := strings.Cut(contents("testdata/items.sql"), "-- rows")
	from, to, folder := open(t, definition+rows), open(t, definition), t.TempDir()
	from.read(func(tx *core.Tx) error {
		return transfer.Export{Options: transfer.Options{Format: transfer.Eloquence, Note: from.note}, Session: from.session, Tx: tx}.All(t.Context(), folder)
	})
	check.Slice(t, check.Must(filepath.Glob(folder+"/*")), []string{filepath.Join(folder, "ITEMS.01.exp"), filepath.Join(folder, "ITEMS.03.exp")})
	check.NoError(t, transfer.ImportExports(t.Context(), to.session, folder, transfer.Options{Note: to.note}))
	same(t, to.records(), from.records())
}
