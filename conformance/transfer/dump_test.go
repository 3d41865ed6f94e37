package transfer_test

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dump"
	"github.com/dbfind/dbfind/internal/shell"
	"github.com/dbfind/dbfind/internal/transfer"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func (d *database) dump() (text string, losses []string) {
	var out strings.Builder
	d.read(func(tx *core.Tx) (err error) {
		losses, err = dump.Write(d.Context(), &out, tx, nil)
		return err
	})
	return out.String(), losses
}

// catalog spells the stored definition, without what only tells how it came about.
func (d *database) catalog() (lines []string) {
	d.read(func(tx *core.Tx) error {
		s, err := tx.Catalog().Draft()
		s.Collation = cmp.Or(s.Collation, "utf8mb4_bin")
		for i := range s.Sets {
			set := &s.Sets[i]
			set.ID, set.Collation = 0, cmp.Or(set.Collation, "utf8mb4_bin")
			for j := range set.Indexes {
				set.Indexes[j].Implicit = false
			}
		}
		slices.SortFunc(s.Views, func(a, b schema.View) int { return strings.Compare(a.Name, b.Name) })
		lines = strings.Split(string(check.Must(json.MarshalIndent(s, "", ""))), "\n")
		return err
	})
	return lines
}

func TestADumpRestoresEveryByte(t *testing.T) {
	for _, name := range []string{"items", "columns", "altered", "indexes", "search"} {
		t.Run(name, func(t *testing.T) {
			from := open(t, contents("testdata/"+name+".sql"))
			text, losses := from.dump()
			check.Slice(t, losses, nil)
			check.Equal(t, value.IsPrintable(strings.ReplaceAll(text, "\n", "")), true)
			restored, imported := open(t, text), open(t, "")
			check.NoError(t, imported.importFile("", write(t, "dump.sql", text), transfer.Options{}))
			for _, to := range []*database{restored, imported} {
				same(t, to.records(), from.records())
				same(t, to.catalog(), from.catalog())
				again, _ := to.dump()
				check.Equal(t, again, text)
			}
		})
	}
}

func TestADumpThatWasCutOffRestoresNothing(t *testing.T) {
	text, _ := open(t, contents("testdata/items.sql")).dump()
	for _, cut := range []string{strings.TrimSuffix(text, "COMMIT;\n"), text[:len(text)-200], text[:400]} {
		d := open(t, "")
		if err := (&shell.Shell{Session: d.session}).Script(t.Context(), strings.NewReader(cut)); err == nil {
			t.Fatal("the script ran")
		}
		check.NoError(t, d.session.Rollback())
		check.ErrorContains(t, d.importFile("", write(t, "cut.sql", cut), transfer.Options{}), "Nothing was imported")
		check.Equal(t, d.sql("SHOW TABLES"), "")
	}
}

func TestADumpSaysWhatItCannotRestore(t *testing.T) {
	text, losses := open(t, "CREATE TABLE t (a INT); CREATE VIEW v AS SELECT a\nFROM t; DROP TABLE t; CREATE TABLE u (b INT)").dump()
	contains(t, strings.Join(losses, "\n"), "the view v is left out")
	check.Equal(t, open(t, text).sql("SHOW TABLES"), "u\n")
}

func TestAScriptIsImportedWholeDespiteItsCommits(t *testing.T) {
	d := open(t, "")
	const script = "CREATE TABLE t (a INT PRIMARY KEY); SET autocommit = 0; LOCK TABLES t WRITE; INSERT INTO t VALUES (1); COMMIT; UNLOCK TABLES; SET autocommit = 1;\n"
	check.ErrorContains(t, d.importFile("", write(t, "f.sql", script+"INSERT INTO t VALUES (1)"), transfer.Options{}), "line 2")
	check.ErrorContains(t, d.importFile("", write(t, "f.sql", script+"ROLLBACK"), transfer.Options{}), "ROLLBACK cannot")
	check.Equal(t, d.sql("SHOW TABLES"), "")
	check.NoError(t, d.importFile("", write(t, "f.sql", script), transfer.Options{}))
	check.Equal(t, d.sql("SELECT * FROM t"), "1\n")
}

func TestAnEntryIsHeldToTheRulesOfItsTable(t *testing.T) {
	d := open(t, "CREATE TABLE t (a VARCHAR(2) NOT NULL CHECK (a <> 'no'))")
	for line, want := range map[string]string{
		`"t" "abc"`: "too long", `"t" "no"`: "breaks the check", `"t" NULL`: "cannot be null", `"t"`: "no set", `"t" "open`: "double quotes",
	} {
		check.ErrorContains(t, (&shell.Shell{Session: d.session}).Script(t.Context(), strings.NewReader(".entry "+line)), want)
	}
}

// The file is what mariadb-dump 10.11 wrote for two tables and a view of our own, without its comments.
func TestAMySQLDumpLoads(t *testing.T) {
	imported := open(t, "")
	check.NoError(t, imported.importFile("", "testdata/mariadb-dump.sql", transfer.Options{}))
	for _, d := range []*database{imported, open(t, contents("testdata/mariadb-dump.sql"))} {
		check.Equal(t, d.sql("SELECT id, photo, flags, born FROM person ORDER BY id"), "0,0x00FF27225C0A0D1A3B,167,1990-02-28\n7,,,\n")
		check.Equal(t, d.sql("SELECT note FROM item WHERE id = 1"), "\"two\nlines é\"\n")
		check.Equal(t, d.sql("SELECT * FROM owned WHERE name LIKE 'o%'"), "\"O'Neil; \\\",1\n")
	}
}
