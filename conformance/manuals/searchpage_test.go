package manuals

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

func TestTheExamplesOfTheSearchPage(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```\\w*\n(.*?)```").FindAllStringSubmatch(string(check.Must(os.ReadFile("../../docs/search.md"))), -1)
	db := dbtest.Open(t, ":memory:", blocks[0][1], `
		INSERT INTO authors VALUES ('ANN', 'LEEDS'), ('BOB', 'YORK'), ('CY', 'LEEDS');
		INSERT INTO books VALUES ('ANN', 'The fox', 'of 1920', 1990), ('ANN', 'Red Riding Fox', 'sequel', 1995), ('BOB', 'Wolf', '', 1999), ('CY', 'Old', '', 1950)`)
	for _, block := range blocks {
		if strings.HasPrefix(block[1], "SELECT") {
			check.Slice(t, dbtest.Lines(t, db, block[1]), []string{"The fox"})
		}
	}
	conn := check.Must(db.Conn(t.Context()))
	check.NoError(t, driver.WithBase(conn, func(base *engine.Base) error {
		finds := func(count uint64, set string, mode int, item string, argument any) {
			check.Equal(t, check.Must(base.DBFind(t.Context(), set, mode, item, argument)).Count, count)
		}
		finds(2, "BOOKS", 12, "K-TEXT", `(fox OR wolf) AND NOT "red riding"`)
		finds(engine.Uncounted, "AUTHORS", 21, "I-CITY", "LEEDS")
		finds(3, "BOOKS", 14, "AUTHOR", "AUTHORS")
		finds(2, "BOOKS", 21, "I-YEAR", engine.And(">=1990"))
		finds(1, "BOOKS", 12, "K-TEXT", "AND NOT sequel")
		finds(2, "BOOKS", 13, "", nil)
		finds(1, "AUTHORS", 14, "AUTHOR", "BOOKS")

		var path string
		check.Must(base.DBPut(t.Context(), "I-SCANS", "@;", []any{"Minutes", 1999, "/scans/0412.pdf"}))
		finds(engine.Uncounted, "I-SCANS", 21, "", "Min@")
		check.Must(base.DBGet(t.Context(), "I-SCANS", 5, "PATH;", []any{&path}, nil))
		check.Equal(t, path, "/scans/0412.pdf")
		_, err := base.DBDelete(t.Context(), "I-SCANS")
		return err
	}))
	check.NoError(t, conn.Close())
}

func TestAWorkingSetIsCarriedAlongAForeignKey(t *testing.T) {
	conn := check.Must(dbtest.Open(t, ":memory:", `
		CREATE TABLE team (id BIGINT PRIMARY KEY, parent BIGINT REFERENCES team (id));
		CREATE TABLE game (home TINYINT REFERENCES team (id), away TINYINT, CONSTRAINT guest FOREIGN KEY (away) REFERENCES team (id));
		INSERT INTO team VALUES (1, NULL), (2, 1), (3, 1), (1000, 1);
		INSERT INTO game VALUES (1, 2), (2, 3), (3, NULL)`).Conn(t.Context()))
	check.NoError(t, driver.WithBase(conn, func(base *engine.Base) error {
		count := func(set string, mode int, item string, argument any) uint64 {
			return check.Must(base.DBFind(t.Context(), set, mode, item, argument)).Count
		}
		check.Equal(t, count("team", 1, "id", 1), 1)
		check.Equal(t, count("team", 14, "parent", "team"), 3)
		check.Equal(t, count("game", 14, "home", "team"), 2)
		check.Equal(t, count("team", 14, "guest", "game"), 1)
		_, err := base.DBFind(t.Context(), "team", 14, "", "game")
		check.ErrorContains(t, err, "2 paths or foreign keys")
		return nil
	}))
	check.NoError(t, conn.Close())
}
