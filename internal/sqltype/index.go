package sqltype

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/schema"
)

// Indexes returns the ways into a set as SQL indexes: the primary key, then
// index items, paths and the rest. Their names are distinct, and each segment is a
// column or a prefix of one; a substring is widened to the prefix that holds it.
func Indexes(set *schema.Set, layout *codec.Layout) (all []schema.Index) {
	taken := func(name string) bool {
		return slices.ContainsFunc(all, func(x schema.Index) bool { return strings.EqualFold(x.Name, name) })
	}
	add := func(x schema.Index) {
		if !x.FromSQL {
			name := sqlname.Of(x.Name)
			x = schema.Index{Name: name, Segments: inColumns(x.Segments, layout), FromSQL: true, Keywords: x.Keywords}
			for n := 2; taken(x.Name) || strings.EqualFold(x.Name, schema.PrimaryKey) || hasSQLIndex(set, x.Name); n++ {
				x.Name = name + "_" + strconv.Itoa(n)
			}
		}
		x.Segments = slices.Clone(x.Segments)
		all = append(all, x)
	}
	if set.Key != "" {
		add(schema.Index{Name: schema.PrimaryKey, Segments: inColumns([]schema.Segment{{Item: set.Key}}, layout), Unique: true, FromSQL: true})
	}
	for _, x := range set.Indexes {
		if x.FromSQL && x.Name == schema.PrimaryKey {
			add(x)
		}
	}
	for _, x := range set.Indexes {
		if !x.FromSQL {
			add(x)
		}
	}
	for _, path := range set.Paths {
		add(schema.Index{Name: path.Item, Segments: []schema.Segment{{Item: path.Item}}})
	}
	for _, x := range set.Indexes {
		if x.FromSQL && x.Name != schema.PrimaryKey {
			add(x)
		}
	}
	return all
}

func hasSQLIndex(set *schema.Set, name string) bool {
	return slices.ContainsFunc(set.Indexes, func(x schema.Index) bool { return x.FromSQL && strings.EqualFold(x.Name, name) })
}

// inColumns spells segments of items as segments of columns, each column once.
func inColumns(segments []schema.Segment, layout *codec.Layout) (parts []schema.Segment) {
	for _, segment := range segments {
		for _, c := range layout.Columns {
			if c.Item.Name != segment.Item || slices.ContainsFunc(parts, func(part schema.Segment) bool { return part.Item == c.Name }) {
				continue
			}
			part := schema.Segment{Item: c.Name}
			if end := segment.Start + segment.Size - 1; segment.Size > 0 && end < c.Type.Length && c.Type.DateFormat == "" {
				part.Start, part.Size = 1, end
			}
			parts = append(parts, part)
		}
	}
	return parts
}
