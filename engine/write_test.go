package engine

import (
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

func TestMasterKeysAreUnique(t *testing.T) {
	f := shop(t)
	err := f.tryPut("customers", "C1", "OTHER", 0)
	is(t, err, dberr.Duplicate)
	check.ErrorContains(t, err, "Duplicate entry 'C1' for key 'customers.PRIMARY'")
	is(t, f.update("customers", 3, "C2", "SMYTHE", 300), dberr.Duplicate)
	f.holds("customers", 0, "'C1'", "'C2'", "'D1'")
	f.read(func(tx *core.Tx) {
		check.Equal(t, check.Must(tx.CalculatedNumber(tx.Catalog().Set("customers"), "C2")), 2)
		check.Equal(t, check.Must(tx.CalculatedNumber(tx.Catalog().Set("customers"), "C3")), 0)
	})
}

func TestChainsRunInSortItemOrderThenByArrival(t *testing.T) {
	f := shop(t)
	f.finds("sales", "cust#", 10, "C1", 3, 1, 4)
	f.finds("sales", "day", 10, "0008", 3, 4)
	check.NoError(t, f.update("sales", 4, "C1", 8, -5, "d", 0, 0))
	f.finds("sales", "cust#", 10, "C1", 4, 3, 1)
	f.finds("sales", "cust#", 21, "C@", 4, 3, 1, 2)
}

func TestDetailsNeedTheirManualMaster(t *testing.T) {
	f := shop(t)
	is(t, f.tryPut("sales", "C9", 9, 1, "", 0, 0), dberr.NoMaster+1)
	is(t, f.update("sales", 1, "C9", 9, 1, "", 0, 0), dberr.NoMaster+1)
	is(t, f.delete("customers", 2), dberr.HasDetails)
	is(t, f.update("customers", 2, "C7", "JONES", 200), dberr.HasDetails)
	f.holds("days", 0, "7", "8")
	check.NoError(t, f.delete("sales", 2))
	check.NoError(t, f.delete("customers", 2))
	is(t, f.delete("customers", 2), dberr.NoEntry)
}

func TestAutomaticMastersFollowTheirDetails(t *testing.T) {
	f := shop(t)
	is(t, f.tryPut("days", 9), dberr.AutomaticMaster)
	check.NoError(t, f.delete("sales", 1))
	f.holds("days", 0, "7", "8")
	check.NoError(t, f.update("sales", 2, "C2", 9, 20, "b", 0, 0))
	f.holds("days", 0, "8", "9")
}

func TestRecordNumbersAreNeverReused(t *testing.T) {
	f := shop(t)
	check.NoError(t, f.delete("sales", 4))
	f.put("sales", "D1", 8, 1, "", 0, 0)
	f.finds("sales", "cust#", 10, "D1", 5)
}

func TestEmptyKeysAreLeftOut(t *testing.T) {
	f := shop(t)
	f.finds("sales", "i-note", 100, "", 1, 2, 4)
	check.NoError(t, f.update("sales", 3, "C1", 8, 10, "c", 0, 0))
	check.NoError(t, f.update("sales", 1, "C1", 7, 30, "", 0, 0))
	f.finds("sales", "i-note", 100, "", 2, 3, 4)
}

func TestAnIndexRemembersMultiByteCharacters(t *testing.T) {
	f := shop(t)
	held := func(want bool) {
		f.read(func(tx *core.Tx) {
			set := tx.Catalog().Set("customers")
			check.Equal(t, check.Must(tx.HasHeldMultiByte(set, set.IndexItem("I-NAME"))), want)
		})
	}
	held(false)
	f.put("customers", "E1", "MÜLLER", 0)
	check.NoError(t, f.delete("customers", 4))
	held(true)
}

func TestCapacityIsEnforcedOnRequest(t *testing.T) {
	f := open(t, Memory, Options{EnforceCapacity: true}, shopSchema)
	for i := range 5 {
		f.put("customers", i, "", 0)
	}
	is(t, f.tryPut("customers", 5, "", 0), dberr.Full)
	for day := range 3 {
		f.put("sales", 0, day, 0, "", 0, 0)
	}
	is(t, f.tryPut("sales", 0, 3, 0, "", 0, 0), dberr.AutomaticFull+2)
}

// family has the SQL tables parent (id) and child (id, parent).
func family(t *testing.T, action schema.Action) fixture {
	column := func(name string, nullable bool) schema.Item {
		return schema.Item{Name: name, Count: 1, Type: schema.Type{Kind: schema.Int, Length: 4}, Declared: "int", Nullable: nullable}
	}
	f := open(t, Memory, Options{}, "")
	check.NoError(t, f.redefine(func(s *schema.Schema) {
		s.Sets = []schema.Set{
			{Name: "parent", Table: "parent", Kind: schema.Manual, FromSQL: true, Key: "id", Indexed: true, Items: []schema.Item{column("id", false)}},
			{
				Name: "child", Table: "child", Kind: schema.Manual, FromSQL: true, Key: "id", Indexed: true,
				Items:   []schema.Item{column("id", false), column("parent", true)},
				Indexes: []schema.Index{{Name: "by_parent", FromSQL: true, Segments: []schema.Segment{{Item: "parent"}}}},
				ForeignKeys: []schema.ForeignKey{
					{Name: "fk", Columns: []string{"parent"}, Parent: "parent", ParentColumns: []string{"id"}, OnDelete: action, OnUpdate: action},
				},
			},
		}
	}))
	f.put("parent", 1)
	f.put("parent", 2)
	f.put("child", 10, 1)
	f.put("child", 11, 2)
	f.put("child", 12, nil)
	return f
}

func TestForeignKeys(t *testing.T) {
	f := family(t, schema.Restrict)
	has(t, f.tryPut("child", 13, 3), dberr.NoParent)
	has(t, f.delete("parent", 1), dberr.StillReferenced)
	has(t, f.update("parent", 2, 5), dberr.StillReferenced)
	has(t, f.redefine(func(s *schema.Schema) { s.Sets[1].Indexes = nil }), dberr.IndexNeeded)
	f.holds("child", 1, "1", "2", "NULL")

	for action, want := range map[schema.Action][]string{schema.Cascade: {"5", "NULL"}, schema.SetNull: {"NULL", "NULL", "NULL"}} {
		f := family(t, action)
		check.NoError(t, f.delete("parent", 1))
		check.NoError(t, f.update("parent", 2, 5))
		f.holds("child", 1, want...)
	}
}

func TestANewForeignKeyIsChecked(t *testing.T) {
	f := family(t, schema.Restrict)
	var keys []schema.ForeignKey
	check.NoError(t, f.redefine(func(s *schema.Schema) { keys, s.Sets[1].ForeignKeys = s.Sets[1].ForeignKeys, nil }))
	f.put("child", 13, 3)
	has(t, f.redefine(func(s *schema.Schema) { s.Sets[1].ForeignKeys = keys }), dberr.NoParent)
}
