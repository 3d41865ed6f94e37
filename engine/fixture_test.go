package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

var ctx = context.Background()

const shopSchema = `BEGIN DATA BASE SHOP;
PASSWORDS: 5 clerk; 9 Boss; 12 guest;
ITEMS:
  CUST#, X4 (5,12/); NAME, X10 (12/5); CREDIT, I2 (/);
  DAY, Z4; AMOUNT, P8; NOTE, X6 (/5); RATES, 2I1;
IITEMS:
  I-NAME = NAME; I-CREDIT = CREDIT; I-NOTE (EMPTY) = NOTE;
SETS:
  NAME: CUSTOMERS, MANUAL /INDEXED (5,12/9);
  ENTRY: CUST#(1), NAME, CREDIT; INDEX: I-NAME, I-CREDIT; CAPACITY: 5;
  NAME: DAYS, AUTOMATIC (/);
  ENTRY: DAY(1); CAPACITY: 3;
  NAME: SALES, DETAIL (5/9);
  ENTRY: CUST#(!CUSTOMERS(AMOUNT)), DAY(DAYS), AMOUNT, NOTE, RATES; INDEX: I-NOTE; CAPACITY: 20;
END.`

// fixture is a database that is checked for consistency when its test ends.
type fixture struct {
	*Base
	*core.Caller
	t *testing.T
}

func open(t *testing.T, path string, o Options, text string) fixture {
	t.Helper()
	o.CacheBytes = 8 << 20
	db := check.Must(Open(path, o))
	t.Cleanup(func() { check.NoError(t, db.Close()) })
	f := fixture{t: t}.adopt(db.Connect(""))
	if text != "" {
		check.NoError(t, f.Write(ctx, func(tx *core.Tx) error { return tx.Load(ctx, check.Must(schema.Parse(text))) }))
	}
	t.Cleanup(func() {
		if check.NoError(t, f.Rollback()); !db.database.Closed.Load() {
			f.read(f.verify)
			check.Slice(t, check.Must(check.Must(db.Connect("")).Check(ctx)), nil)
		}
	})
	return f
}

// hashedShop is shopSchema with its passwords hashed once, since that is slow by design.
var hashedShop = sync.OnceValue(func() string {
	s := check.Must(schema.Parse(shopSchema))
	return check.Must(s, core.HashPasswords(s.Passwords)).String()
})

// shop has three customers and four sales.
func shop(t *testing.T) fixture {
	f := open(t, Memory, Options{}, hashedShop())
	f.put("customers", "C1", "SMITH", 100)
	f.put("customers", "C2", "JONES", 200)
	f.put("customers", "D1", "SMYTHE", 300)
	f.put("sales", "C1", 7, 30, "a", 0, 0)
	f.put("sales", "C2", 7, 20, "b", 0, 0)
	f.put("sales", "C1", 8, 10, "", 0, 0)
	f.put("sales", "C1", 8, 30, "d", 0, 0)
	return f
}

func (f fixture) connect(password string) fixture { return f.adopt(f.db.Connect(password)) }

func (f fixture) adopt(b *Base, err error) fixture {
	f.t.Helper()
	check.NoError(f.t, err)
	f.t.Cleanup(func() { check.NoError(f.t, b.Close()) })
	return fixture{b, CallerOf(b), f.t}
}

func (f fixture) read(use func(*core.Tx)) {
	tx := check.Must(f.Snapshot())
	defer func() { check.NoError(f.t, tx.Close()) }()
	use(tx)
}

func recordOf(set *core.Set, values []any) string {
	fields := make([]codec.Field, len(values))
	for i, v := range values {
		if fields[i].Null = v == nil; v != nil {
			fields[i] = check.Must(set.Layout.Columns[i].Encode(value.NewText(fmt.Sprint(v))))
		}
	}
	return check.Must(set.Layout.Record(fields))
}

func (f fixture) in(name string, change func(*core.Tx, *core.Set) error) error {
	return f.Write(ctx, func(tx *core.Tx) error { return change(tx, tx.Catalog().Set(name)) })
}

func (f fixture) tryPut(name string, values ...any) error {
	return f.in(name, func(tx *core.Tx, set *core.Set) error {
		_, err := tx.Put(set, recordOf(set, values))
		return err
	})
}

func (f fixture) put(name string, values ...any) {
	f.t.Helper()
	check.NoError(f.t, f.tryPut(name, values...))
}

func (f fixture) update(name string, number uint64, values ...any) error {
	return f.in(name, func(tx *core.Tx, set *core.Set) error { return tx.Update(set, number, recordOf(set, values)) })
}

func (f fixture) delete(name string, number uint64) error {
	return f.in(name, func(tx *core.Tx, set *core.Set) error { return tx.Delete(set, number) })
}

func (f fixture) redefine(change func(*schema.Schema)) error {
	return f.Write(ctx, func(tx *core.Tx) error {
		draft := check.Must(tx.Catalog().Draft())
		change(draft)
		return tx.Redefine(ctx, core.Redefinition{Schema: draft})
	})
}

// holds compares one column of a set, in serial order.
func (f fixture) holds(name string, column int, want ...string) {
	f.t.Helper()
	var got []string
	f.read(func(tx *core.Tx) {
		set := tx.Catalog().Set(name)
		check.NoError(f.t, tx.Each(ctx, set, func(_ uint64, record string) error {
			got = append(got, set.Layout.Value(record, column).Literal())
			return nil
		}))
	})
	check.Slice(f.t, got, want)
}

func (f fixture) finds(name, item string, mode int, argument string, want ...uint64) {
	f.t.Helper()
	var got []uint64
	f.read(func(tx *core.Tx) {
		var w core.WorkingSet
		set := tx.Catalog().Set(name)
		check.NoError(f.t, tx.Find(&w, set, index.Resolve(set.Keys, item, mode), mode, argument, f.Settings(tx.Catalog())))
		w.Start(ctx, false)
		for entry := w.Next(); entry != nil; entry = w.Next() {
			got = append(got, recordnumber.Of(entry))
		}
		check.NoError(f.t, w.Stop())
		check.Equal(f.t, check.Must(w.Count(ctx)), int64(len(got)))
	})
	check.Slice(f.t, got, want)
}

// verify sees that every tree holds the entries of its set's records, and no others.
func (f fixture) verify(tx *core.Tx) {
	for _, set := range tx.Catalog().Sets {
		for _, t := range set.Trees {
			var got, want []string
			records := uint64(0)
			check.NoError(f.t, tx.Each(ctx, set, func(number uint64, record string) error {
				if records++; tx.EntryOf(t, record, number).Text != "" {
					want = append(want, tx.EntryOf(t, record, number).Text)
				}
				return nil
			}))
			w := tx.WorkingSet(t, t.All())
			w.Start(ctx, false)
			for entry := w.Next(); entry != nil; entry = w.Next() {
				got = append(got, string(entry))
			}
			check.NoError(f.t, w.Stop())
			slices.Sort(want)
			check.Slice(f.t, got, want)
			check.Equal(f.t, check.Must(tx.Tally(set)).Entries, records)
		}
	}
}

func is(t *testing.T, err error, want dberr.Condition) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got error %v, want condition %d", err, int(want))
	}
}

func has(t *testing.T, err error, want dberr.Code) {
	t.Helper()
	if !dberr.Has(err, want) {
		t.Fatalf("got error %v, want number %d", err, want)
	}
}
