package syntax

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/xwb1989/sqlparser"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

func selectOf(sql string) *Select {
	return check.Must(Parse(sql))[0].Statement.(*Query).Body.(*Select)
}

func TestStatementsAndItemsKeepTheirText(t *testing.T) {
	script := check.Must(Parse("-- first\nSELECT  1 ; /*!40101 SET a = 1 */;\nDO ';' # last"))
	check.Equal(t, len(script), 3)
	for i, want := range []string{"SELECT  1", "/*!40101 SET a = 1 */", "DO ';'"} {
		check.Equal(t, script[i].Text, want)
	}
	items := selectOf("SELECT count( * ), (a  +  1) AS b, 'x'").Items
	for i, want := range []string{"count( * )", "(a  +  1)", "'x'"} {
		check.Equal(t, items[i].Text, want)
	}
}

func TestPositionsCountCharactersFromTheStart(t *testing.T) {
	script := check.Must(ParseAt("SELECT 'äö', NOT b,\r\n\t-c,\r/* \n */ f(x)", dberr.Position{Line: 7, Column: 10}))
	var got []string
	for _, item := range script[0].Statement.(*Query).Body.(*Select).Items {
		got = append(got, fmt.Sprint(item.X.Position()))
	}
	check.Slice(t, got, []string{"{7 17}", "{7 23}", "{8 2}", "{10 5}"})
}

func TestTextThatIsNotUTF8(t *testing.T) {
	for _, sql := range []string{"\xff\xfeS\x00E\x00", "S\x00E\x00", "SELECT gr\xf6\xdfe", "SELECT `gr\xf6\xdfe`"} {
		_, err := Parse(sql)
		check.ErrorContains(t, err, "convert the script to UTF-8")
	}
	_, err := Parse("SELECT a\u00a0FROM t")
	check.ErrorContains(t, err, "column 9: found the character U+00A0")
	check.Equal(t, show(check.Must(ParseExpr("_binary'\xff\x00'"))), "X'FF00'")
}

func TestLiteralsReadBack(t *testing.T) {
	for _, v := range []value.Value{
		{}, value.NewInt(-1 << 63), value.NewUint(1<<64 - 1), value.NewDecimal(-150, 2), value.NewFloat(0.1),
		value.NewFloat(-1e300), value.NewText(`it's \_ \`), value.NewText("\n\xff"), value.NewBytes("\x00'"),
	} {
		check.Equal(t, check.Must(ParseExpr(v.Literal())).(*Literal).Value, v)
	}
}

func TestOnlyBareDigitsMayBeNumbers(t *testing.T) {
	check.Equal(t, check.Must(ParseExpr("b'1'")).(*Literal).Digits, true)
	check.Equal(t, check.Must(ParseExpr("_binary X'31'")).(*Literal).Digits, false)
}

func TestQuotedNamesReadBack(t *testing.T) {
	for _, name := range []string{"a", "select", "a`b", "`", `a\`, "1 + 1", "naïve"} {
		check.Equal(t, check.Must(ParseExpr(QuoteName(name))).(*ColumnRef).Name, name)
	}
}

func TestOperandsAreInWrittenOrderAndNeverNil(t *testing.T) {
	for sql, want := range map[string]string{
		"GROUP_CONCAT(a ORDER BY b SEPARATOR ?) OVER (PARTITION BY c ORDER BY d ROWS 1 PRECEDING)": "[a, b, ?0, c, d, 1]",
		"CASE a WHEN b THEN c ELSE d END": "[a, b, c, d]",
		"CASE WHEN b THEN c END":          "[b, c]",
		"MATCH (a, b) AGAINST (c)":        "[a, b, c]",
		"a IN (SELECT b)":                 "[a]",
		"EXISTS (SELECT a)":               "[]",
		"VALUES(a)":                       "[]",
		"@v := a":                         "[a]",
	} {
		check.Equal(t, show(check.Must(ParseExpr(sql)).Operands()), want)
	}
}

func TestReplaceColumn(t *testing.T) {
	for text, want := range map[string]string{
		"day > 0 AND `DAY` < days":                        "`new``` > 0 AND `new``` < days",
		" /* day */ t.day + d.t . day + day.x + 'day' ":   " /* day */ `new``` + `new``` + day.x + 'day' ",
		"DAY(day) + INTERVAL day DAY <> DEFAULT(day)":     "DAY(`new```) + INTERVAL `new``` DAY <> DEFAULT(`new```)",
		"'é' = CAST(day AS CHAR)\nOR EXTRACT(DAY FROM x)": "'é' = CAST(`new``` AS CHAR)\nOR EXTRACT(DAY FROM x)",
	} {
		check.Equal(t, check.Must(ReplaceColumn(text, "Day", "new`")), want)
	}
	_, err := ReplaceColumn("a +", "a", "b")
	check.ErrorContains(t, err, "expected an expression")
}

func TestConversionMustTakeEveryMark(t *testing.T) {
	convertFirstOnly := func() (err error) {
		defer catch(&err)
		p := newParser("a, b", textStart)
		p.load()
		items := p.outlineItems()
		arrange(p, height{}, "select", func(c *converter, s *sqlparser.Select) { c.items(s.SelectExprs, items[:1]) })
		return nil
	}
	check.ErrorContains(t, convertFirstOnly(), "lost track")
}

func TestStatementsOfOneOutlineShareNothing(t *testing.T) {
	trees := make([]string, 16)
	var group sync.WaitGroup
	for i := range trees {
		group.Go(func() { trees[i] = show(selectOf(fmt.Sprintf("SELECT a FROM t%d WHERE b = %[1]d", i))) })
	}
	group.Wait()
	for i, tree := range trees {
		check.Equal(t, tree, fmt.Sprintf("Select{Items:[a] From:t%d Where:(= b %[1]d)}", i))
	}
}

func TestChinook(t *testing.T) {
	script, err := Parse(string(check.Must(os.ReadFile(check.SharedFile(t, "chinook/Chinook_MySql.sql")))))
	check.NoError(t, err)
	rows := 0
	for _, parsed := range script {
		if insert, ok := parsed.Statement.(*Insert); ok {
			rows += len(insert.Rows)
		}
	}
	check.Equal(t, rows, 15607)
}

func longInsert(rows int) string {
	return "INSERT INTO t VALUES " + strings.Repeat("(123456, 'some text', -19.99, NULL, '2024-01-31'),\n", rows-1) + "()"
}

func TestLongInsertAllocatesLittle(t *testing.T) {
	const rows = 5000
	sql := longInsert(rows)
	if perRow := testing.AllocsPerRun(1, func() { check.Must(Parse(sql)) }) / rows; perRow > 3 {
		t.Errorf("%.1f allocations for each row", perRow)
	}
}

func BenchmarkParse(b *testing.B) {
	for name, sql := range map[string]string{
		"lookup":     "SELECT id, name FROM customer WHERE id = ? AND deleted_at IS NULL LIMIT 1",
		"one row":    "INSERT INTO customer (id, name) VALUES (17, 'Smith')",
		"50000 rows": longInsert(50_000),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(sql)))
			for b.Loop() {
				check.Must(Parse(sql))
			}
		})
	}
}
