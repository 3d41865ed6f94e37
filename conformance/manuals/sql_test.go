package manuals

import (
	"database/sql"
	"errors"
	"slices"
	"testing"
	"unicode"

	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/schema"
)

func connect(t *testing.T, dsn string) *sql.Conn {
	db := check.Must(sql.Open("dbfind", dsn))
	conn := check.Must(db.Conn(ctx))
	t.Cleanup(func() { check.NoError(t, errors.Join(conn.Close(), db.Close())) })
	return conn
}

func withBase(t *testing.T, conn *sql.Conn, use func(*engine.Base)) {
	check.NoError(t, driver.WithBase(conn, func(base *engine.Base) error {
		use(base)
		return nil
	}))
}

// query returns every value of every row.
func query(conn *sql.Conn, text string, args ...any) (values []string, err error) {
	rows, err := conn.QueryContext(ctx, text, args...)
	if err != nil {
		return nil, err
	}
	for rows.Next() {
		row := make([]any, len(check.Must(rows.Columns())))
		for i := range row {
			row[i] = new(sql.NullString)
		}
		err = errors.Join(err, rows.Scan(row...))
		for _, v := range row {
			values = append(values, v.(*sql.NullString).String)
		}
	}
	return values, errors.Join(err, rows.Err(), rows.Close())
}

// arguments returns the bytes of the argument, and its text too where the mode takes text.
func (s *search) arguments() []any {
	isText := !slices.ContainsFunc([]rune(s.argument), func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) })
	if isText && (s.mode == 1 || s.mode == 21) {
		return []any{[]byte(s.argument), s.argument}
	}
	return []any{[]byte(s.argument)}
}

func TestSearchesThroughSQL(t *testing.T) {
	for _, s := range readSearches(t) {
		t.Run(s.place, func(t *testing.T) {
			conn := connect(t, ":memory:?cache=1MB")
			withBase(t, conn, func(base *engine.Base) { s.fill(t, base) })
			for set := range copies {
				for _, argument := range s.arguments() {
					got, err := query(conn, "SELECT label FROM "+set+" WHERE DBFIND("+s.item()+", ?, ?)", argument, s.mode)
					if s.fails < 0 != (err != nil) || err != nil && !errors.Is(err, s.fails) {
						t.Fatalf("%s: got %v, want condition %d", set, err, int(s.fails))
					}
					check.Slice(t, got, s.wanted(set))
				}
			}
		})
	}
}

func TestCallsRunInsideSQLsTransaction(t *testing.T) {
	conn := connect(t, ":memory:")
	check.Must(conn.ExecContext(ctx, (&search{kind: "btree", types: []string{"X2"}}).schemaText()))
	tx := check.Must(conn.BeginTx(ctx, nil))
	check.Must(tx.Exec("INSERT INTO heads VALUES ('from SQL', 'A')"))
	withBase(t, conn, func(base *engine.Base) {
		ok(base.DBGet(ctx, "HEADS", 7, "0;", nil, "A"))
		ok(base.DBUpdate(ctx, "HEADS", "LABEL;", []any{"from a call"}))
		ok(base.DBControl("*", 15))
	})
	check.Slice(t, check.Must(query(conn, "SELECT label FROM heads WHERE DBFIND(k1, '*', 1)")), []string{"from a call"})
	check.NoError(t, tx.Rollback())
	check.Slice(t, check.Must(query(conn, "SELECT label FROM heads")), nil)
}

func TestAPooledConnectionKeepsNoLocks(t *testing.T) {
	db := check.Must(sql.Open("dbfind", ":memory:"))
	defer func() { check.NoError(t, db.Close()) }()
	first, second := check.Must(db.Conn(ctx)), check.Must(db.Conn(ctx))
	withBase(t, first, func(base *engine.Base) { ok(base.DBLock(ctx, 2)) })
	withBase(t, second, func(base *engine.Base) { check.Equal(t, condition(base.DBLock(ctx, 2)), engine.BaseLocked) })
	check.NoError(t, first.Close())
	withBase(t, second, func(base *engine.Base) { ok(base.DBLock(ctx, 2)) })
	check.NoError(t, second.Close())
}

func TestClosingABorrowedBaseSparesTheNextCaller(t *testing.T) {
	db := check.Must(sql.Open("dbfind", ":memory:"))
	defer func() { check.NoError(t, db.Close()) }()
	for range 2 {
		conn := check.Must(db.Conn(ctx))
		withBase(t, conn, func(base *engine.Base) {
			ok(base.DBLock(ctx, 2))
			check.NoError(t, base.Close())
		})
		check.NoError(t, conn.Close())
	}
}

func TestSignedAndUnsignedDecimalsAreOneValueAndKeepTheirBytes(t *testing.T) {
	conn := connect(t, ":memory:")
	check.Must(conn.ExecContext(ctx, "BEGIN DATA BASE D; ITEMS: Z, Z4; P, P4; NOTE, X2; SETS: NAME: S, DETAIL; ENTRY: Z, P, NOTE; END."))
	withBase(t, conn, func(base *engine.Base) {
		ok(base.DBPut(ctx, "S", "@;", []byte("094B\x00\x2Ca ")))
		ok(base.DBPut(ctx, "S", "@;", []byte("0942\x00\x2Fb ")))
	})
	for _, statement := range []string{"UPDATE s SET note = UPPER(note)", "CREATE INDEX by_p ON s (p)"} {
		check.Must(conn.ExecContext(ctx, statement))
		check.Slice(t, check.Must(query(conn, "SELECT note FROM s WHERE p = 2 AND z = 942")), []string{"A", "B"})
	}
	withBase(t, conn, func(base *engine.Base) {
		var entry []byte
		ok(base.DBGet(ctx, "S", 1, "@;", &entry, nil))
		check.Equal(t, string(entry), "0942\x00\x2FB ")
	})
}

func TestAnIndexOnAMastersKeyChangesNoAnswer(t *testing.T) {
	conn := connect(t, ":memory:")
	withBase(t, conn, func(base *engine.Base) {
		(&search{kind: "btree", types: []string{"X2"}, yes: []string{"10", "9", "A"}}).fill(t, base)
	})
	for _, x := range []schema.Index{{Name: "RIGHT", RightJustified: true}, {Name: "K1"}} {
		x.Segments = []schema.Segment{{Item: "K1"}}
		withBase(t, conn, func(base *engine.Base) { check.NoError(t, base.CreateIndex(ctx, "HEADS", x)) })
		check.Slice(t, check.Must(query(conn, "SELECT k1 FROM heads WHERE k1 < 'A' ORDER BY k1")), []string{"10", "9"})
	}
	check.Slice(t, check.Must(query(conn, "SELECT k1 FROM heads WHERE DBFIND(`right`, '<=99')")), []string{"9", "10"})
}
