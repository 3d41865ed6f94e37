package index

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// sample is indexes of many shapes, each with its entries in the space after its position.
type sample struct {
	indexes []*Index
	entries [][]string
	view    *store.View
}

func newSample(t testing.TB) sample {
	set := &schema.Set{Kind: schema.Manual, Key: "c0", Indexed: true}
	for i, typ := range slices.Concat([]schema.Type{{Kind: schema.X, Length: 4}}, keyTypes) {
		item := schema.Item{Name: fmt.Sprint("c", i), Count: 1, Type: typ, Declared: codec.SQLType(typ), Nullable: len(typ.Kind) > 1 && i%2 == 0}
		own, first := schema.Segment{Item: item.Name}, schema.Segment{Item: "c0"}
		set.Items = append(set.Items, item)
		set.Indexes = append(set.Indexes,
			schema.Index{Segments: []schema.Segment{own, first}}, schema.Index{Segments: []schema.Segment{first, own}},
			// Nothing here enforces Unique, which lets Only give the first of a run.
			schema.Index{Segments: []schema.Segment{own}, Unique: true},
			schema.Index{Segments: []schema.Segment{{Item: item.Name, Descending: true}}, Unique: true},
			schema.Index{Segments: []schema.Segment{own}, RightJustified: true, Unique: true})
	}
	layout := codec.NewLayout(set)
	s := sample{indexes: Of(&schema.Schema{}, set, layout)}
	db := check.Must(store.OpenMemory(store.Options{CacheBytes: 1 << 20}))
	tx := check.Must(db.Write(context.Background(), time.Second))
	t.Cleanup(func() { check.NoError(t, errors.Join(tx.Rollback(), db.Close())) })
	s.view, s.entries = tx.View, make([][]string, len(s.indexes))
	// Runs of equal keys are long enough to make a cursor seek.
	for number, text := range slices.Repeat([]string{"", "0", "1", "12", "-1", "1 2", "A", "AB", "aB1", "B1", "é1", "\x00", "2020-01-02"}, 9) {
		fields := make([]codec.Field, len(layout.Columns))
		for i, column := range layout.Columns {
			var err error
			if fields[i], err = column.Encode(value.NewText(text)); err != nil {
				fields[i] = codec.Field{Bytes: codec.Zero(column.Type), Null: column.Item.Nullable}
			}
		}
		record := check.Must(layout.Record(fields))
		for i, x := range s.indexes {
			key, _ := x.AppendKey(nil, record)
			entry := string(x.CompleteEntry(key, record, uint64(number+1)))
			tx.AddEntry(store.Space(i), entry)
			s.entries[i] = append(s.entries[i], entry)
		}
	}
	for _, entries := range s.entries {
		slices.Sort(entries)
	}
	return s
}

// try sees that an argument is refused with a condition, or else that walks, counts, AppendOnlyKey and Contains agree on it.
func (s sample) try(t *testing.T, which, mode int, argument string) {
	x, space := s.indexes[which%len(s.indexes)], store.Space(which%len(s.indexes))
	x.Describe(mode, argument)
	search, err := x.Compile(mode, argument, Settings{BTreeMode1: true})
	key, isOnly := x.AppendOnlyKey(nil, mode, argument)
	if e, ok := errors.AsType[*dberr.Error](err); ok && e.Condition < 0 && !isOnly {
		return
	}
	check.NoError(t, err)
	want := slices.DeleteFunc(slices.Clone(s.entries[space]), func(entry string) bool { return !search.Contains([]byte(entry)) })
	check.Equal(t, check.Must(search.Count(context.Background(), s.view, space)), int64(len(want)))
	if isOnly {
		check.Equal(t, check.Must(s.view.Count(space, store.Prefixed(string(key)))), int64(len(want)))
		first := string(check.Must(s.view.AppendFirst(nil, space, key)))
		check.Equal(t, first != "", len(want) > 0)
		for i, entry := range want {
			check.Equal(t, string(recordnumber.Trim([]byte(entry))), string(key))
			check.Equal(t, entry == first, i == 0)
		}
	}
	for _, d := range []store.Direction{store.Forward, store.Backward} {
		var c Cursor
		var got []string
		c.Open(context.Background(), &search, s.view, space, d)
		for entry := c.Next(); entry != nil; entry = c.Next() {
			got = append(got, string(entry))
		}
		check.NoError(t, c.Close())
		check.Slice(t, got, want)
		slices.Reverse(want)
	}
}

var textArguments = []string{"", "1", "+12", "-1", "ab", "A", "7", "A@", "?B@", "?1", "??1", "#2", ">=1<=12", "<>1", ">=?B@<>A#", "<<@1>>", "<<A@@1>>", "1 @", "-1.5E3", "2020-01-02T03:04"}

func TestWalksAgreeWithContains(t *testing.T) {
	s := newSample(t)
	for which := range s.indexes {
		for _, argument := range textArguments {
			for _, mode := range []int{1, 10, 22, -101, 202, 399, -403, 599} {
				s.try(t, which, mode, argument)
			}
		}
	}
}

func FuzzTextArgument(f *testing.F) {
	s := newSample(f)
	for i, argument := range textArguments {
		f.Add(uint8(7*i), argument)
	}
	f.Fuzz(func(t *testing.T, which uint8, argument string) { s.try(t, int(which), 21, argument) })
}

func FuzzBinaryArgument(f *testing.F) {
	s := newSample(f)
	for i, mode := range []int16{10, 11, 22, 100, 102, -103, 299, -305, 401, 599} {
		f.Add(uint8(11*i), mode, "12\x00\x01AB  12\x00\x09")
	}
	f.Fuzz(func(t *testing.T, which uint8, mode int16, argument string) {
		s.try(t, int(which), int(mode)%600, argument)
	})
}

var structuredArguments = []Structured{
	{Equal, 0, "AB", ""}, {Between, 0, "AA", "BB"}, {"@*", 0, "A*", ""}, {PartialKey, 0, "A", ""},
	{ClosedOpen, 1, JoinParts(Part{Whole, "A"}, Part{Kind: Null}), JoinParts(Part{Whole, "A"}, Part{Prefix, "B"})},
}

func FuzzStructuredArgument(f *testing.F) {
	s := newSample(f)
	for i, a := range structuredArguments {
		f.Add(uint8(20*i), check.Must(a.Bytes()))
	}
	f.Fuzz(func(t *testing.T, which uint8, argument []byte) {
		if a, err := ParseStructured(argument); err == nil {
			again := check.Must(a.Bytes())
			check.Slice(t, again, argument[:len(again)])
		}
		s.try(t, int(which), 24, string(argument))
	})
}

func TestStructuredArgumentsReadBack(t *testing.T) {
	for _, a := range structuredArguments {
		check.Equal(t, check.Must(ParseStructured(check.Must(a.Bytes()))), a)
	}
}
