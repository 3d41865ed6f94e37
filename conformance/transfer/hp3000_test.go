package transfer_test

import (
	"path/filepath"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/transfer"
)

const ledger = `BEGIN DATA BASE LEDGER;
	ITEMS: NAME, X6; COUNT, I1; ZONED, Z4; PACKED, P4; RATE, R2;
	SETS: NAME: T, DETAIL; ENTRY: NAME, COUNT, ZONED, PACKED, RATE;
	END.
`

// In Roman-8, CF is ü. The real is 1.5.
const record = "M\xCFll  " + "\xFF\xFE" + "004K" + "\x04\x2F" + "\x40\x20\x00\x00"

func TestRawRecordsKeepTheirBytes(t *testing.T) {
	for definition, encoding := range map[string]string{".charset roman8\n" + ledger: "", ledger: "roman8"} {
		d, path := open(t, definition), filepath.Join(t.TempDir(), "back.raw")
		check.NoError(t, d.importText("T.DAT", record+"  "+record+"\r\n", options{Format: transfer.Fixed, Encoding: encoding, RecordLength: 20}))
		check.Equal(t, d.sql("SELECT DISTINCT * FROM t"), "Müll,-2,-42,42,1.5\n")
		check.NoError(t, d.export("t", path, options{Encoding: encoding}))
		check.Equal(t, contents(path), record+record)
	}
}

func TestBadRawRecordsAreNamed(t *testing.T) {
	d := open(t, ledger)
	check.ErrorContains(t, d.importText("f.raw", record, options{}), `record 1, column 1 (name), value "M\xcfll  ": the text is not UTF-8`)
	check.ErrorContains(t, d.importText("f.raw", record+"x", options{}), "19 bytes are no whole number of records of 18")
	check.ErrorContains(t, d.importText("f.raw", record+"xy", options{RecordLength: 20}), "not padding")
	check.ErrorContains(t, d.importText("f.raw", "M\xCFller"+record[6:], options{Encoding: "roman8"}), "--charset roman8")
	check.ErrorContains(t, d.importText("f.raw", record+record[:8]+"0?4K"+record[12:], options{Encoding: "binary"}), `record 2, column 3 (zoned), value "0?4K"`)
	check.Equal(t, d.sql("SELECT COUNT(*) FROM t"), "0\n")
}

func TestLineEndsDoNotShiftRawRecords(t *testing.T) {
	d := open(t, "BEGIN DATA BASE CODES; ITEMS: CODE, X4; SETS: NAME: T, DETAIL; ENTRY: CODE; END.\n")
	const lines = "AAAA\nBBBB\nCCCC\nDDDD\n" // as long as five records without them
	check.ErrorContains(t, d.importText("f.raw", lines, options{}), "pass --record-length 5,")
	check.ErrorContains(t, d.importText("f.raw", "AAAA\r\nBBBB\r\n", options{}), "pass --record-length 6,")
	check.NoError(t, d.importText("f.raw", lines, options{RecordLength: 5}))
	check.Equal(t, d.sql("SELECT * FROM t"), "AAAA\nBBBB\nCCCC\nDDDD\n")
	check.NoError(t, d.importText("f.raw", lines, options{RecordLength: 4}))
	check.Equal(t, d.sql("SELECT COUNT(*) FROM t"), "9\n")
}

func TestEloquenceTextIsRead(t *testing.T) {
	d := open(t, ledger+"ALTER TABLE t ALTER COLUMN packed SET DECIMALS 2")
	const text = "# control\r\n" + `"M\317ll",-2,+42,150,.5` + "\r\n\r\n" + `"\"\\\n\1019",1` + "\n" + `"\401,\7", 3 ,,0,1E3`
	check.NoError(t, d.importText("LEDGER.01.exp", text, options{Encoding: "roman8"}))
	check.Equal(t, d.sql("SELECT HEX(name), count, zoned, packed, rate FROM t"), "4DC3BC6C6C,-2,42,1.50,0.5\n225C6E4139,1,0,0.00,0\n012C07,3,0,0.00,1000\n")

	for text, want := range map[string]string{
		`"a",1,2,3,4,5`:   "T has only 5 items",
		`1,2`:             `line 1, column 1 (name), value "1": type X6 takes text in quotes`,
		`"a","1"`:         "takes a number without quotes",
		`"a`:              "does not end with a quote",
		`"a";1`:           "--delimiter",
		`"a",1.5`:         "decimal places",
		"\"a\"\n#\n\"b\"": "line 2: a control line follows entries",
	} {
		check.ErrorContains(t, d.importText("f.exp", text, options{}), want)
	}
}

func TestAnExportOfAnotherSchemaIsRefused(t *testing.T) {
	d := open(t, ledger)
	for name, want := range map[string]string{"OTHER.01.exp": "this one is LEDGER", "LEDGER.02.exp": "with the number 02", "t.exp": "no number of a set"} {
		check.ErrorContains(t, transfer.ImportExports(t.Context(), d.session, filepath.Dir(write(t, name, `"a"`)), options{}), want)
	}
}
