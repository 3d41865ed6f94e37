package definition

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

const datedSchema = `BEGIN DATA BASE DATED;
ITEMS: ID, J2; DAY, %s;
IITEMS: I-DAY = DAY;
SETS:
  NAME: DAYS, AUTOMATIC /INDEXED; ENTRY: DAY(1);
  NAME: CHAINED, DETAIL; ENTRY: ID, DAY(DAYS);
  NAME: LISTED, DETAIL; ENTRY: ID, DAY; INDEX: I-DAY;
  NAME: PLAIN, DETAIL; ENTRY: ID, DAY;
END.`

func TestIndexesAgreeOnDateItems(t *testing.T) {
	for _, c := range []struct {
		item, format string
		noDate       int
		searches     string // a comparison that must become a DBFIND
	}{
		{"X8", "YYYYMMDD", 19991299, ">"},
		{"X10", "YYYY-MM-DD", 2000, ">"},
		{"U6", "YYMMDD", 991299, ">"},
		{"J2", "YYYYMMDD", -20000101, ">"},
		{"I2", "YYMMDD FROM 1930", 99999999, ">"},
		{"Z6", "YYMMDD", 100, ">"},
		{"P8", "CYYMMDD", 991299, ">"},
		{"P8", "YYYYDDD", 1999366, ">"},
		{"K1", "CALENDAR", 51199, ">"},
		{"Z8", "MMDDYYYY", 13012000, "="},
	} {
		t.Run(c.item+" "+c.format, func(t *testing.T) {
			r, db := rand.New(rand.NewPCG(1, 2)), open(t, fmt.Sprintf(datedSchema, c.item))
			insert := func(id int, day any) {
				for _, set := range []string{"chained", "listed", "plain"} {
					db.run("INSERT INTO "+set+" VALUES (?, ?)", id, day)
				}
			}
			nearCentury := func() time.Time { return time.Date(2000, 1, r.IntN(12)-6, 0, 0, 0, 0, time.UTC) }
			insert(-1, c.noDate)
			db.run("ALTER TABLE plain ALTER day SET DATE FORMAT '" + c.format + "'")
			for id, day := range []any{nil, "1950-01-01", "2027-12-31", nearCentury(), nearCentury(), nearCentury(), "1999-12-31", "2000-01-01"} {
				insert(id, day)
			}
			comparison := func() string {
				day := nearCentury().AddDate([]int{0, 0, 0, -50, -200, 27, 200}[r.IntN(7)], 0, 0).Add(time.Duration(r.IntN(2)) * time.Hour)
				ops := []string{"=", "<>", "<", "<=", ">", ">=", "<=>", "IS NULL OR day =", "BETWEEN '1999-12-30' AND"}
				return fmt.Sprintf("%s(day %s '%s')", []string{"", "NOT "}[r.IntN(2)], ops[r.IntN(len(ops))], day.Format(time.DateTime))
			}
			for range 150 {
				rest := " WHERE " + comparison() + []string{"", " AND " + comparison(), " OR " + comparison()}[r.IntN(3)]
				t.Log(rest)
				for _, query := range []string{"SELECT id FROM %s" + rest + " ORDER BY day, id", "SELECT COUNT(*), MIN(day), MAX(day) FROM %s" + rest} {
					want := db.rows(fmt.Sprintf(query, "plain"))
					check.Slice(t, db.rows(fmt.Sprintf(query, "chained")), want)
					check.Slice(t, db.rows(fmt.Sprintf(query, "listed")), want)
				}
			}
			for _, set := range []string{"chained", "listed"} {
				check.Slice(t, db.rows("SELECT MIN(day), MAX(day) FROM "+set), []string{"1950-01-01 | 2027-12-31"})
				check.Slice(t, db.rows("SELECT id FROM "+set+" WHERE day IS NULL ORDER BY id"), []string{"-1", "0"})
				check.Slice(t, db.rows("SELECT COUNT(day) FROM "+set), []string{"7"})
				plan := db.rows("EXPLAIN SELECT id FROM " + set + " WHERE day " + c.searches + " '2027-12-30'")
				check.Equal(t, strings.Contains(plan[0], "DBFIND"), true)
			}
		})
	}
}
