package codec

import (
	"os"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func TestTheRecordOfAnImageSetIsItsEntry(t *testing.T) {
	layout := NewLayout(check.Must(schema.Parse(string(check.Must(os.ReadFile("../../schema/testdata/depot.schema"))))).Set("moves"))
	var fields []Field
	for i, text := range []string{"258", "AB", "20240131", "-1", "0", "x"} {
		fields = append(fields, check.Must(layout.Columns[i].Encode(value.NewText(text))))
	}
	record := check.Must(layout.Record(fields))
	check.Equal(t, record, "\x01\x02"+"AB      "+"2024013A"+"\xFF\xFF\xFF\xFF"+"\x00\x00\x00\x00\x00\x00\x00\x00"+"x\x00\x00\x00\x00\x00")
	check.Equal(t, layout.Value(record, 2), value.NewInt(20240131))
}

func TestFieldsSurviveARecord(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var set schema.Set
		var fields []Field
		for i := range rapid.IntRange(1, 20).Draw(t, "columns") {
			item := schema.Item{Name: strconv.Itoa(i), Count: 1, Type: of(schema.B, 2), Nullable: rapid.Bool().Draw(t, "nullable")}
			size := 2
			if rapid.Bool().Draw(t, "varies") {
				item.Type, size = of(schema.VarBinary, 300), rapid.SampledFrom([]int{0, 1, 127, 128, 300}).Draw(t, "size")
			}
			field := Field{Bytes: string(slices.Repeat([]byte{rapid.Byte().Draw(t, "byte")}, size))}
			if item.Nullable && rapid.Bool().Draw(t, "null") {
				field = Field{Null: true}
			}
			set.Items, fields = append(set.Items, item), append(fields, field)
		}
		layout := NewLayout(&set)
		if got := layout.Fields(check.Must(layout.Record(fields))); !slices.Equal(got, fields) {
			t.Fatalf("got %v, want %v", got, fields)
		}
	})
}

func TestRecordRefusesABadField(t *testing.T) {
	layout := NewLayout(&schema.Set{Items: []schema.Item{{Name: "N", Count: 1, Type: of(schema.Z, 2)}}})
	for field, want := range map[Field]string{
		{Null: true}: "Column 'n' cannot be null", {Bytes: "1"}: "n takes 2 bytes, not 1", {Bytes: "x1"}: "column n: the bytes 7831",
	} {
		_, err := layout.Record([]Field{field})
		check.ErrorContains(t, err, want)
	}
}

func TestColumnNames(t *testing.T) {
	var set schema.Set
	for _, name := range []string{"STOCK#", "A-B", "A_B", "A+B", "Q", "Q-1"} {
		set.Items = append(set.Items, schema.Item{Name: name, Count: 1, Type: of(schema.I, 1)})
	}
	set.Items[4].Count = 2
	layout := NewLayout(&set)
	var columns []string
	for _, column := range layout.Columns {
		columns = append(columns, column.Name)
	}
	check.Slice(t, columns, []string{"stock#", "a_b_2", "a_b", "a_b_3", "q_1", "q_2", "q_1_2"})
	for name, want := range map[string][]int{"Stock#": {0}, "a-b": {1}, "A_B": {2}, "q": {4, 5}, "Q-1": {6}, "none": nil} {
		check.Slice(t, layout.Lookup(name), want)
	}
}
