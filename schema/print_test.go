package schema

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
)

// Keywords are not reserved, so they are likely names.
var names = rapid.OneOf(
	rapid.StringMatching(`[A-Z][A-Z0-9+*/?'#%&@-]{0,15}`),
	rapid.SampledFrom([]string{"N", "E", "C", "S", "I", "NAME", "END", "SETS", "IITEMS", "INDEX", "EMPTY", "A-B", "A+B"}),
)

func distinct(t *rapid.T, most int) []string {
	return rapid.SliceOfNDistinct(names, 1, most, rapid.ID).Draw(t, "names")
}

func drawAccess(t *rapid.T) *Access {
	if rapid.Bool().Draw(t, "absent") {
		return nil
	}
	classes := func() []int {
		return append([]int(nil), rapid.SliceOfN(rapid.IntRange(0, maxClass), 0, 30).Draw(t, "classes")...)
	}
	return &Access{classes(), classes()}
}

func drawIndex(t *rapid.T, name string, items []Item) Index {
	index := Index{Name: name, SkipEmpty: rapid.Bool().Draw(t, "empty")}
	for _, item := range rapid.SliceOfN(rapid.SampledFrom(items), 1, maxSegments).Draw(t, "segments") {
		segment := Segment{Item: item.Name}
		if item.Count == 1 && item.Type.isString() && rapid.Bool().Draw(t, "substring") {
			segment.Start = rapid.IntRange(1, item.Type.Length).Draw(t, "start")
			segment.Size = rapid.IntRange(1, item.Type.Length-segment.Start+1).Draw(t, "size")
		}
		index.Segments = append(index.Segments, segment)
	}
	return index
}

// drawSet makes a master of the first item, or a detail that may have a path to each earlier master.
func drawSet(t *rapid.T, s *Schema, name string) Set {
	set := Set{
		Name: name, Kind: rapid.SampledFrom([]SetKind{Manual, Automatic, Detail}).Draw(t, "kind"),
		Items: s.Items, Access: drawAccess(t), Device: rapid.StringMatching(`[A-Z0-9]{0,8}`).Draw(t, "device"),
	}
	if set.Kind == Automatic {
		set.Items = s.Items[:1]
	} else if rapid.Bool().Draw(t, "indexes") {
		set.Indexes = s.IndexItems
	}
	if set.Kind != Detail {
		set.Key, set.Indexed = s.Items[0].Name, rapid.Bool().Draw(t, "indexed")
	} else if at := slices.IndexFunc(s.Sets, func(set Set) bool { return set.Kind != Detail }); at >= 0 {
		path := Path{Item: s.Items[0].Name, Master: s.Sets[at].Name, Primary: rapid.Bool().Draw(t, "primary")}
		if rapid.Bool().Draw(t, "sorted") {
			path.SortItem = rapid.SampledFrom(s.Items).Draw(t, "sort item").Name
		}
		set.Paths = []Path{path}
	}
	c := &set.Capacity
	c.Maximum, c.Blocking = rapid.Int64Min(0).Draw(t, "maximum"), rapid.Int64Range(0, 255).Draw(t, "blocking")
	c.Initial, c.Increment = rapid.Int64Range(0, c.Maximum).Draw(t, "initial"), rapid.Int64Min(0).Draw(t, "increment")
	c.Percent = rapid.Bool().Draw(t, "percent")
	return set
}

func drawSchema(t *rapid.T) *Schema {
	s := &Schema{Name: names.Draw(t, "name"), Language: rapid.StringMatching(`[A-Z]{0,8}`).Draw(t, "language")}
	for class := range rapid.IntRange(0, 3).Draw(t, "passwords") {
		s.Passwords = append(s.Passwords, Password{Class: class + 1, Text: rapid.StringMatching(`[!-:=-~]{0,8}`).Draw(t, "password")})
	}
	for i, name := range distinct(t, 6) {
		item := Item{Name: name, Count: 1, Type: printedTypes.Draw(t, "type"), Access: drawAccess(t)}
		if i > 0 {
			item.Count = rapid.IntRange(1, 12).Draw(t, "count")
		}
		s.Items = append(s.Items, item)
	}
	for _, name := range distinct(t, 4)[1:] {
		s.IndexItems = append(s.IndexItems, drawIndex(t, name, s.Items))
	}
	for _, name := range distinct(t, 5) {
		s.Sets = append(s.Sets, drawSet(t, s, name))
	}
	return s
}

func TestAPrintedSchemaParsesToItself(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := drawSchema(t)
		got, err := Parse(want.String())
		if err != nil {
			t.Fatalf("%v in\n%s", err, want)
		}
		for i := range got.Sets {
			want.Sets[i].Table = got.Sets[i].Table
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	})
}

func TestPrintLeavesOutWhatSQLAdded(t *testing.T) {
	s := check.Must(Parse(depot))
	note := Item{Name: "note", Count: 1, Type: Type{Kind: VarChar, Length: 9}, Declared: "varchar(9)"}
	parts := s.Set("parts")
	parts.Items = append(parts.Items, note)
	parts.Indexes = append(parts.Indexes, Index{Name: "by_note", Segments: []Segment{{Item: "note"}}, FromSQL: true})
	s.Sets = append(s.Sets, Set{Name: "notes", Kind: Detail, FromSQL: true, Items: []Item{note}})
	check.Equal(t, s.String(), depot)
}

func TestTablesWithOneSpellingGetDistinctNames(t *testing.T) {
	s := check.Must(Parse(strings.NewReplacer("PARTS", "A-B", "MOVES", "A_B", "BINS", "A+B").Replace(depot)))
	check.Slice(t, []string{s.Sets[0].Table, s.Sets[1].Table, s.Sets[2].Table}, []string{"a_b_2", "a_b", "a_b_3"})
	check.Equal(t, s.Set("a-b").Table, "a_b_2")
}

var printedTypes = rapid.SampledFrom([]Type{
	{Kind: X, Length: 2}, {Kind: X, Length: 40}, {Kind: U, Length: 6}, {Kind: B, Length: 4},
	{Kind: I, Length: 1}, {Kind: I, Length: 2}, {Kind: I, Length: 3}, {Kind: I, Length: 4}, {Kind: J, Length: 2},
	{Kind: K, Length: 1}, {Kind: K, Length: 4}, {Kind: R, Length: 2}, {Kind: R, Length: 4}, {Kind: E, Length: 2}, {Kind: E, Length: 4},
	{Kind: Z, Length: 2}, {Kind: Z, Length: 18}, {Kind: Z, Length: 20}, {Kind: P, Length: 4}, {Kind: P, Length: 20}, {Kind: P, Length: 28},
})
