package engine

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/schema"
)

func TestAClassReadsOnlyItsItems(t *testing.T) {
	f := shop(t).connect("guest")
	var values []any
	f.ok(f.DBGet(ctx, "CUSTOMERS", 7, "@;", &values, "C1"))
	check.Slice(t, values, []any{"C1", "SMITH"})
	for _, name := range []string{"CREDIT", "3"} {
		f.gives(BadItem)(f.DBGet(ctx, "CUSTOMERS", 1, name, &values, nil))
	}
	f.gives(BadItem)(f.DBGet(ctx, "CUSTOMERS", 1, "", &struct{ Credit int }{}, nil))
	f.gives(BadItem)(f.DBFind(ctx, "CUSTOMERS", 1, "I-CREDIT", ">=0"))
	f.gives(BadItem)(f.DBFind(ctx, "CUSTOMERS", 1, "10002", ">=0"))
	f.ok(f.DBFind(ctx, "CUSTOMERS", 1, "10001", "S@"))
	f.gives(BadLockItem)(f.DBLock(ctx, 5, Lock{"CUSTOMERS", "CREDIT", "=", 1}))
	f.gives(BadSet)(f.get("SALES", 2, nil))
	is(t, check.Must(f.Cursor(ctx, "CUSTOMERS", "I-NAME")).Use("I-CREDIT"), BadItem)
	var last error
	for _, last = range f.Extract(ctx, "CUSTOMERS", Criterion{Item: "I-NAME", AnyOf: []any{"@"}}, Criterion{Item: "I-CREDIT", AnyOf: []any{100}}) {
	}
	is(t, last, BadItem)
}

func TestAClassWritesOnlyItsItems(t *testing.T) {
	f := shop(t)
	clerk, boss := f.connect("clerk"), f.connect("Boss")
	clerk.ok(clerk.get("SALES", 4, 1))
	clerk.ok(clerk.DBUpdate(ctx, "SALES", "NOTE,RATES;", []any{"new", 0, 0}))
	clerk.gives(ReadOnlyItem)(clerk.DBUpdate(ctx, "SALES", "*;", []any{"new", 0, 1}))
	clerk.gives(NoWriteAccess)(clerk.DBDelete(ctx, "SALES"))
	clerk.gives(NoWriteAccess)(clerk.DBPut(ctx, "CUSTOMERS", "CUST#;", []any{"E1"}))
	// A set's write list overrides those of its items.
	boss.ok(boss.DBPut(ctx, "CUSTOMERS", "@;", []any{"E1", "", 5}))
	boss.ok(boss.DBUpdate(ctx, "CUSTOMERS", "CREDIT;", []any{6}))
	is(t, boss.SetBTree(ctx, "DAYS", true), NoWriteAccess)
	is(t, boss.DBSchema(ctx, shopSchema), NoWriteAccess)
}

func TestAMessageShowsNoItemThatTheClassMayNotRead(t *testing.T) {
	f := shop(t)
	f.put("customers", "E1", "OTHER", 100)
	check.NoError(t, f.CreateIndex(ctx, "CUSTOMERS", schema.Index{Name: "U", Unique: true, Segments: []schema.Segment{{Item: "NAME"}, {Item: "CREDIT"}}}))
	clerk := f.connect("clerk")
	clerk.ok(clerk.get("CUSTOMERS", 7, "E1"))
	_, err := clerk.DBUpdate(ctx, "CUSTOMERS", "NAME;", []any{"SMITH"})
	check.ErrorContains(t, err, "Duplicate entry 'SMITH-?'")
}

func TestAPrintedSchemaKeepsPasswordsAsHashes(t *testing.T) {
	f := shop(t)
	var printed string
	f.read(func(tx *core.Tx) { printed = tx.Catalog().Schema.String() })
	check.Equal(t, strings.Contains(printed, "clerk"), false)
	check.Equal(t, strings.Contains(printed, "  5 HASHED-AS\n"), true)
	check.NoError(t, f.DBSchema(ctx, printed))

	copied := open(t, Memory, Options{}, printed)
	check.Equal(t, copied.connect("clerk").Base.Class(), 5)
	check.NoError(t, copied.DBSchema(ctx, shopSchema))
	copied.read(func(tx *core.Tx) {
		_, err := copied.db.Connect(tx.Catalog().Schema.Passwords[0].Hash)
		is(t, err, BadSet)
	})
	_, err := schema.Parse(strings.Replace(printed, "pbkdf2", "pbkdf", 1))
	check.ErrorContains(t, err, "no hash")
}

func TestNoTokenHoldsASortItemThatTheClassMayNotRead(t *testing.T) {
	f := open(t, Memory, Options{}, `BEGIN DATA BASE PAY; PASSWORDS: 5 clerk; ITEMS: TEAM, X2; SALARY, I2 (/); SETS:
		NAME: TEAMS, AUTOMATIC /INDEXED; ENTRY: TEAM(1); NAME: STAFF, DETAIL; ENTRY: TEAM(TEAMS(SALARY)), SALARY; END.`)
	f.put("staff", "A", 100)
	f.put("staff", "A", 200)
	token := check.Must(check.Must(f.Cursor(ctx, "STAFF", "TEAM")).Read(1)).Next
	c := check.Must(f.connect("clerk").Cursor(ctx, "STAFF", "TEAM"))
	_, err := c.Read(1)
	is(t, err, BadItem)
	_, err = c.Resume(1, token)
	is(t, err, BadItem)
	check.Equal(t, c.First(), true)
}

func TestAPasswordEndsAtItsSemicolon(t *testing.T) {
	f := shop(t)
	for password, want := range map[string]Class{";       ": Creator, "clerk;xy": 5, "clerk   ": 5} {
		check.Equal(t, f.adopt(f.db.DBOpen(password, 5)).Base.Class(), want)
	}
	for _, password := range []string{"        ", " ;", "wrong;"} {
		_, err := f.db.DBOpen(password, 5)
		is(t, err, BadSet)
	}
}
