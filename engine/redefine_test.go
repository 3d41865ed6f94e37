package engine

import (
	"strings"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

func (f fixture) load(text string) error {
	return f.Write(ctx, func(tx *core.Tx) error { return tx.Load(ctx, check.Must(schema.Parse(text))) })
}

func TestTheSameSchemaAgainChangesNothing(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.load(shopSchema))
	check.ErrorContains(t, f.load(strings.Replace(shopSchema, "CAPACITY: 20", "CAPACITY: 21", 1)), `in the set SALES, it has "CAPACITY: 20;"`)
	check.ErrorContains(t, f.load(strings.Replace(shopSchema, "Boss", "boss", 1)), "the password of class 9 differs")
	f.holds("days", 0, "7", "8")
}

func TestANewIndexIsBuiltOrRefusedWhole(t *testing.T) {
	f := shop(t)
	add := func(unique bool) error {
		return f.redefine(func(s *schema.Schema) {
			x := schema.Index{Name: "BY-AMOUNT", Unique: unique, Segments: []schema.Segment{{Item: "AMOUNT"}}}
			s.Set("sales").Indexes = append(s.Set("sales").Indexes, x)
		})
	}
	is(t, add(true), dberr.Duplicate)
	check.NoError(t, add(false))
	f.finds("sales", "by-amount", 1, ">=20", 2, 1, 4)
}

func TestConvertRewritesRecords(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.in("sales", func(tx *core.Tx, old *core.Set) error {
		draft := check.Must(tx.Catalog().Draft())
		draft.Set("sales").Items = draft.Set("sales").Items[:4]
		return tx.Redefine(ctx, core.Redefinition{Schema: draft, Convert: map[uint32]func(string) (string, error){old.ID: func(record string) (string, error) {
			if old.Layout.Value(record, 1).Int() == 7 {
				return "", nil
			}
			return record[:len(record)-4], nil
		}}})
	}))
	f.finds("sales", "cust#", 10, "C1", 3, 4)
	f.holds("days", 0, "8")
	f.put("sales", "D1", 8, 1, "")
	f.finds("sales", "cust#", 10, "D1", 5)
}

func TestDefinitionsAreTransactional(t *testing.T) {
	f := shop(t)
	before := check.Must(f.Snapshot())
	check.NoError(t, f.Begin(ctx, false))
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets = s.Sets[:2] }))
	f.holds("days", 0)
	check.NoError(t, f.Rollback())
	f.holds("days", 0, "7", "8")
	check.NoError(t, f.redefine(func(s *schema.Schema) { s.Sets = s.Sets[:2] }))
	f.read(func(tx *core.Tx) { check.Equal(t, tx.Catalog().Set("sales"), nil) })
	f.verify(before)
	check.NoError(t, before.Close())
}

func TestSchemaIsACopyForTheCreator(t *testing.T) {
	f := shop(t)
	check.Must(f.Schema()).Set("sales").Items = nil
	check.Equal(t, len(check.Must(f.Schema()).Set("sales").Items), 5)
	_, err := f.connect("Boss").Schema()
	has(t, err, dberr.TableDenied)
}
