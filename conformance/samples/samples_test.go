// Package samples_test loads two well-known sample databases, unchanged.
package samples_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/internal/check"
)

func read(t *testing.T, name string) string {
	return string(check.Must(os.ReadFile(check.SharedFile(t, name))))
}

// Music is the sample schema of HP's IMAGE/SQL manual.
func TestMusic(t *testing.T) {
	music := read(t, "music.schema")
	db := dbtest.Open(t, t.TempDir(), music, music, `
		INSERT INTO albums (albumcode, albumtitle, albumcost) VALUES (2001, 'Night Pieces', 1499), (2002, 'Morning Pieces', 999);
		INSERT INTO composers (composername) VALUES ('Field');
		INSERT INTO selections (albumcode, selectionname, composername) VALUES
			(2001, 'Nocturne 5', 'Field'), (2002, 'Pastorale', 'Field'), (2001, 'Nocturne 1', 'Field')`)
	check.Slice(t, dbtest.Lines(t, db, "SELECT albumtitle, albumcost, medium FROM albums WHERE albumcode = ?", 2001), []string{`Night Pieces | 1499 | ""`})
	const chain = "SELECT selectionname FROM selections WHERE albumcode = 2001"
	check.Slice(t, dbtest.Lines(t, db, chain), []string{"Nocturne 5", "Nocturne 1"})
	check.Slice(t, dbtest.Lines(t, db, "EXPLAIN "+chain), []string{"selections | DBFIND | ALBUMCODE | 10 | 2001 | NULL | DBGET 5 | NULL"})
	check.Slice(t, dbtest.Lines(t, db, "SELECT COUNT(*) FROM `Selections-A`"), []string{"3"})

	_, err := db.Exec("INSERT INTO selections (albumcode, selectionname, composername) VALUES (2001, 'Study', 'Nobody')")
	e, _ := errors.AsType[*driver.Error](err)
	check.Equal(t, e.Condition, 103)
	check.Slice(t, dbtest.Lines(t, db, "SELECT COUNT(*) FROM selections_a"), []string{"3"})

	_, err = db.Exec(strings.Replace(music, "Medium, X2", "Medium, X4", 1))
	check.ErrorContains(t, err, "MEDIUM, X2")
}

// Chinook is by Luis Rocha. The answers are MariaDB's, with case-sensitive text.
func TestChinook(t *testing.T) {
	db := dbtest.Open(t, t.TempDir(), read(t, "chinook/Chinook_MySql.sql"), `
		CREATE INDEX by_name ON Track (Name); CREATE INDEX by_length ON Track (Milliseconds);
		CREATE INDEX by_email ON Customer (Email); CREATE INDEX by_date ON Invoice (InvoiceDate)`)
	for query, want := range map[string]string{
		"COUNT(*) FROM Track WHERE Name LIKE 'Love%'":                                                        "27",
		"COUNT(*) FROM Track WHERE Name LIKE 'The %'":                                                        "210",
		"COUNT(*) FROM Track WHERE Name LIKE 'S_o %'":                                                        "1",
		"COUNT(*) FROM Track WHERE Name LIKE '#%'":                                                           "2",
		"COUNT(*) FROM Track WHERE Name LIKE 'Wh%?'":                                                         "3",
		"COUNT(*) FROM Customer WHERE Email LIKE 'd%@gmail.com'":                                             "1",
		"COUNT(*) FROM Track WHERE Milliseconds BETWEEN 200000 AND 210000":                                   "162",
		"COUNT(*), SUM(Total) FROM Invoice WHERE InvoiceDate >= '2024-01-01' AND InvoiceDate < '2024-04-01'": "21 | 112.86",
	} {
		check.Slice(t, dbtest.Lines(t, db, "SELECT "+query), []string{want})
		if plan := dbtest.Lines(t, db, "EXPLAIN SELECT "+query); len(plan) != 1 || !strings.Contains(plan[0], "| DBFIND | by_") {
			t.Errorf("%s is no DBFIND: %v", query, plan)
		}
	}
}
