package transfer_test

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/dbfind/dbfind/internal/check"
)

// workbook is written by another library, so that our reader and writer cannot share a mistake.
func workbook(t *testing.T, change func(*excelize.File), rows ...[]any) string {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "f.xlsx")
	change(f)
	for i := range rows {
		check.NoError(t, f.SetSheetRow("Sheet1", check.Must(excelize.CoordinatesToCellName(2, i+1)), &rows[i]))
	}
	check.NoError(t, f.SaveAs(path))
	return path
}

func TestAWorkbookGivesTheRowsOfTheCleanFile(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		path := workbook(t, func(f *excelize.File) {
			check.NoError(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
			check.Must(f.NewSheet("Empty"))
			for column, code := range map[string]string{"C": "00000", "D": `[Red]#,##0.00\ "days"`, "E": "[$-407]d/ mmm yyyy"} {
				check.NoError(t, f.SetColStyle("Sheet1", column, check.Must(f.NewStyle(&excelize.Style{CustomNumFmt: &code}))))
			}
		},
			[]any{"Sales report"}, nil,
			[]any{"Last Name", "ZIP", "Amount", "SOLD-ON"},
			[]any{"Zoë €", 1234, 1234.5, time.Date(2021, 3, 4, 0, 0, 0, 0, time.UTC)}, nil,
			[]any{"O'Neil", 99501, -1000000.25, "25.12.2021"},
			[]any{"Stone", nil, "7"},
		)
		for _, definition := range []string{table, ""} {
			d := open(t, definition)
			check.NoError(t, d.importFile("t", path, options{}))
			check.Equal(t, d.sql("SELECT * FROM t"), clean)
		}
	}
}

func TestAWorkbookInDoubtIsRefused(t *testing.T) {
	d := open(t, "CREATE TABLE t (a INT, b TEXT)")
	path := workbook(t, func(f *excelize.File) {
		check.Must(f.NewSheet("Other"))
		check.NoError(t, f.SetCellValue("Other", "A1", "a"))
	}, []any{"a", "b"}, []any{1}, []any{"x", "=y,z"})
	check.ErrorContains(t, d.importFile("t", path, options{}), `the sheets "Sheet1", "Other"; choose one with --sheet`)
	check.ErrorContains(t, d.importFile("t", path, options{Sheet: "sheet1"}), `row 3, column B (a), value "x"`)
	check.ErrorContains(t, d.importText("f.xlsx", contents(path)[:500], options{}), "damaged")

	rejects := filepath.Join(t.TempDir(), "bad.csv")
	check.NoError(t, d.importFile("t", path, options{Sheet: "sheet1", Rejects: rejects}))
	check.Equal(t, contents(rejects), ",a,b\n,x,\"'=y,z\"\n")
}

func TestExportedTextIsNoFormula(t *testing.T) {
	d := open(t, `CREATE TABLE t (a TEXT, n BIGINT, m DECIMAL(4,2), day DATETIME); INSERT INTO t VALUES ('=1+1', 9007199254740993, -1.5, '2021-03-04 05:06:07')`)
	path := filepath.Join(t.TempDir(), "f.xlsx")
	check.NoError(t, d.export("t", path, options{}))
	f := check.Must(excelize.OpenFile(path))
	check.Slice(t, check.Must(f.GetRows("t"))[1], []string{"=1+1", "9007199254740993", "-1.5", "2021-03-04 05:06:07"})
	check.Equal(t, check.Must(f.GetCellFormula("t", "A2")), "")
	check.Equal(t, check.Must(f.GetCellType("t", "A2")), excelize.CellTypeInlineString)

	d.sql("UPDATE t SET a = REPEAT('x', 32768)")
	check.ErrorContains(t, d.export("t", path, options{}), "row 1, column a: a cell holds 32767 characters")
}
