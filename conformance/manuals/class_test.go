package manuals

import (
	"database/sql"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
)

// payroll lets the clerk read all but SALARY and BONUSES, and change only PHONE.
func payroll(t *testing.T) (dir string) {
	dir = t.TempDir()
	creator := connect(t, dir)
	for _, statement := range []string{
		`BEGIN DATA BASE PAYROLL; PASSWORDS: 5 clerk; 9 boss;
		ITEMS: ID, I1; NAME, X8; PHONE, X4 (/5); SALARY, I2 (/);
		IITEMS: I-NAME = NAME; I-SALARY = SALARY; I-BOTH = NAME, SALARY;
		SETS: NAME: STAFF, MANUAL /INDEXED (5/9); ENTRY: ID(0), NAME, PHONE, SALARY; INDEX: I-NAME, I-SALARY, I-BOTH;
		NAME: BONUSES, DETAIL (/); ENTRY: ID, SALARY; END.`,
		"INSERT INTO staff VALUES (1, 'ANN', '11', 98765), (2, 'ANN', '22', 54321)",
		"INSERT INTO bonuses VALUES (1, 98765)",
		"CREATE VIEW pay AS SELECT id, salary AS amount FROM staff",
		"CREATE TABLE notes (id INT PRIMARY KEY, salary INT)",
	} {
		check.Must(creator.ExecContext(ctx, statement))
	}
	return dir
}

func TestSQLRefusesWhatAClassMayNotDo(t *testing.T) {
	dir := payroll(t)
	clerk := connect(t, dir+"?password=clerk")
	for _, statement := range []string{
		"SELECT salary FROM staff",
		"SELECT `SALARY` + 0 FROM staff s",
		"SELECT id FROM staff WHERE salary > 60000",
		"SELECT id FROM staff ORDER BY salary",
		"SELECT COUNT(*) FROM staff GROUP BY salary",
		"SELECT name FROM staff GROUP BY name HAVING MAX(salary) > 1",
		"SELECT MAX(salary) FROM staff",
		"SELECT RANK() OVER (ORDER BY salary) FROM staff",
		"SELECT id FROM staff WHERE DBFIND(i_salary, '>=60000')",
		"SELECT COUNT(*) FROM staff WHERE DBFIND(i_both, ('ANN', 98765), 199)",
		"SELECT id FROM staff WHERE id = 0 OR DBFIND(i_salary, '>=60000')",
		"SELECT a.id FROM staff a JOIN staff b USING (salary)",
		"SELECT id FROM staff s WHERE EXISTS (SELECT 1 WHERE s.salary > 60000)",
		"WITH all_staff AS (SELECT * FROM staff) SELECT salary FROM all_staff",
		"SELECT amount FROM pay",
		"EXPLAIN ANALYZE SELECT id FROM staff WHERE salary > 60000",
		"SELECT id FROM bonuses",
		"SELECT COUNT(*) FROM bonuses",
		"INSERT INTO staff (id) VALUES (3)",
		"REPLACE INTO staff (id) VALUES (1)",
		"INSERT INTO staff (id) VALUES (1) ON DUPLICATE KEY UPDATE phone = '0'",
		"INSERT INTO notes VALUES (1, 1)",
		"UPDATE staff SET name = 'BOB'",
		"UPDATE staff SET salary = 1",
		"UPDATE staff SET phone = salary % 1000",
		"UPDATE staff SET phone = '0' WHERE salary > 60000",
		"UPDATE staff SET phone = '0' ORDER BY salary LIMIT 1",
		"DELETE FROM staff",
		"TRUNCATE TABLE staff",
		"DROP TABLE bonuses",
		"ALTER TABLE staff ADD COLUMN extra INT",
		"CREATE INDEX leak ON staff (salary)",
		"CREATE TABLE copy AS SELECT * FROM bonuses",
		"DROP DATABASE payroll",
	} {
		got, err := query(clerk, statement)
		if e, ok := errors.AsType[*engine.Error](err); !ok || !slices.Contains([]int{1054, 1142, 1143, 1176}, int(e.Number)) {
			t.Errorf("%s: got %q and %v, want a refusal", statement, got, err)
		}
	}
	check.Slice(t, check.Must(query(connect(t, dir), "SELECT * FROM staff")), strings.Fields("1 ANN 11 98765 2 ANN 22 54321"))
}

func TestAStarLeavesOutWhatAClassMayNotRead(t *testing.T) {
	clerk := connect(t, payroll(t)+"?password=clerk")
	for _, statement := range []string{
		"SELECT * FROM staff", "SELECT s.* FROM staff s", "SELECT * FROM staff a NATURAL JOIN staff b", "UPDATE staff SET phone = phone RETURNING *",
	} {
		check.Slice(t, check.Must(query(clerk, statement)), strings.Fields("1 ANN 11 2 ANN 22"))
	}
}

func TestSQLAllowsWhatAClassMayDo(t *testing.T) {
	dir := payroll(t)
	clerk, boss := connect(t, dir+"?password=clerk"), connect(t, dir+"?password=boss")
	check.Must(clerk.ExecContext(ctx, "UPDATE staff SET phone = '33' WHERE id = 2"))
	// The order of I-BOTH would tell whose salary is higher.
	for _, condition := range []string{"name = 'ANN'", "name LIKE 'A%' ORDER BY name", "DBFIND(i_name, 'A@')"} {
		check.Slice(t, check.Must(query(clerk, "SELECT phone FROM staff WHERE "+condition)), []string{"11", "33"})
	}
	for _, statement := range []string{"INSERT INTO staff VALUES (3, 'BOB', '', 1)", "UPDATE staff SET salary = salary + 1", "DELETE FROM staff WHERE salary > 60000"} {
		check.Must(boss.ExecContext(ctx, statement))
	}
	check.Slice(t, check.Must(query(boss, "SELECT salary FROM staff ORDER BY salary")), []string{"2", "54322"})

	db := check.Must(sql.Open("dbfind", dir+"?password=Clerk"))
	check.ErrorContains(t, db.Ping(), "Error 1045")
	check.NoError(t, db.Close())
}
