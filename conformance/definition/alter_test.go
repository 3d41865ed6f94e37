package definition

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

var (
	columnTypes = []string{
		"INT", "INT NOT NULL", "TINYINT UNSIGNED DEFAULT 3", "BIGINT AUTO_INCREMENT UNIQUE", "DECIMAL(6,2) DEFAULT 1.5", "DOUBLE",
		"BIT(8) DEFAULT b'11'", "CHAR(6) NOT NULL DEFAULT 'it''s'", "VARCHAR(6)", "VARCHAR(30) COLLATE utf8mb4_general_ci",
		`TEXT DEFAULT 'a\nb\\' COMMENT 'x''y'`, "VARBINARY(30) DEFAULT X'00FF'", "ENUM('1', '2', '3', 'a''b')", "INT DEFAULT (1 + 1)",
		"DATETIME(3) DEFAULT '2024-02-29 01:02:03.5' ON UPDATE NOW(3)",
	}
	// Each @ is a column, and each $ a type.
	alterations = []string{
		"ADD @ $", "ADD @ $ FIRST", "ADD @ $ AFTER @", "DROP @", "MODIFY @ $", "CHANGE @ @ $ AFTER @", "RENAME COLUMN @ TO @",
		"ALTER @ SET DEFAULT 2", "ALTER @ DROP DEFAULT", "ADD INDEX (@)", "ADD INDEX (@(2), @ DESC)", "ADD UNIQUE (@, @)",
		"DROP INDEX @", "RENAME INDEX @ TO @", "ADD PRIMARY KEY (@)", "ADD PRIMARY KEY (@, @)", "DROP PRIMARY KEY",
		"ADD FOREIGN KEY (@) REFERENCES t (@)", "DROP FOREIGN KEY t_ibfk_1", "ADD CHECK (@ IS NOT NULL OR @ IS NULL)",
		"DROP CHECK t_chk_1", "CONVERT TO CHARACTER SET latin1 COLLATE latin1_swedish_ci", "COLLATE utf8mb4_bin",
	}
)

func randomAlteration(r *rand.Rand) string {
	var b strings.Builder
	for _, c := range alterations[r.IntN(len(alterations))] {
		switch c {
		case '@':
			b.WriteByte("abcde"[r.IntN(5)])
		case '$':
			b.WriteString(columnTypes[r.IntN(len(columnTypes))])
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}

// After any ALTER TABLE, a failure has changed nothing, every index finds what
// a serial read does, and SHOW CREATE TABLE makes the same table again.
func TestRandomAlterations(t *testing.T) {
	seeds := uint64(40)
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r, spare := rand.New(rand.NewPCG(seed, 0)), open(t)
			db := open(t, "CREATE TABLE t (a INT, b VARCHAR(9), c INT)", "INSERT INTO t VALUES (1, '2', 1), (2, '3', NULL), (3, '3', 2)")
			for range 50 {
				statement := "ALTER TABLE t " + randomAlteration(r)
				if r.IntN(4) == 0 {
					statement += ", " + randomAlteration(r)
				}
				definition, rows := db.showCreate("t"), db.rows("SELECT * FROM t")
				_, err := db.Exec(statement)
				if t.Log(statement, err); err != nil {
					check.Equal(t, strings.HasPrefix(err.Error(), "Error 1105"), false)
					check.Equal(t, db.showCreate("t"), definition)
					check.Slice(t, db.rows("SELECT * FROM t"), rows)
					continue
				}
				check.Equal(t, len(db.rows("SELECT * FROM t")), len(rows))
				db.checkIndexes()
				spare.run("DROP TABLE IF EXISTS t; " + db.showCreate("t"))
				check.Equal(t, spare.showCreate("t"), db.showCreate("t"))
			}
		})
	}
}

func (db database) checkIndexes() {
	db.t.Helper()
	db.run("CREATE TABLE plain AS SELECT * FROM t")
	for _, column := range db.rows("SELECT column_name FROM information_schema.statistics WHERE table_name = 't' AND seq_in_index = 1") {
		for _, op := range []string{"=", ">"} {
			count := func(table string) []string {
				return db.rows(fmt.Sprintf("SELECT (SELECT COUNT(*) FROM %s x WHERE x.%s %s p.%[2]s) FROM plain p", table, column, op))
			}
			check.Slice(db.t, count("t"), count("plain"))
		}
	}
	db.run("DROP TABLE plain")
}
