package ddl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/schema"
)

const maxKeyParts = 16

// indexNamed returns the place of an index, in its SQL or IMAGE spelling, or -1.
func (t *table) indexNamed(name string) int {
	if at := slices.IndexFunc(t.set.Indexes, func(x schema.Index) bool { return strings.EqualFold(x.Name, name) }); at >= 0 {
		return at
	}
	return slices.IndexFunc(t.set.Indexes, func(x schema.Index) bool { return !x.FromSQL && strings.EqualFold(sqlname.Of(x.Name), name) })
}

func (t *table) addIndex(c *syntax.Constraint) (err error) {
	x := schema.Index{Name: c.Name, Unique: c.Kind != syntax.PlainIndex, FromSQL: true}
	if x.Segments, err = t.segments(c.Parts); err != nil {
		return err
	}
	switch at := t.indexNamed(x.Name); {
	case c.Kind == syntax.PrimaryKey && (t.set.Key != "" || t.indexNamed(schema.PrimaryKey) >= 0):
		return dberr.New(dberr.TwoPrimaryKeys, "Multiple primary key defined; keep one, and make the other UNIQUE")
	case c.Kind == syntax.PrimaryKey:
		x.Name = schema.PrimaryKey
	case x.Name == "":
		x.Name = t.freeIndexName(x.Segments[0].Item)
	case at >= 0 && t.set.Indexes[at].Implicit && leads(x.Segments, t.set.Indexes[at].Segments):
	default:
		if err := t.checkIndexName(x.Name); err != nil {
			return err
		}
	}
	// An index that was made for a foreign key gives way to any that can serve it.
	t.set.Indexes = slices.DeleteFunc(t.set.Indexes, func(old schema.Index) bool { return old.Implicit && leads(x.Segments, old.Segments) })
	t.set.Indexes = append(t.set.Indexes, x)
	return nil
}

func (t *table) addKeywordIndex(c *syntax.Constraint) (err error) {
	x := schema.Index{Name: c.Name, FromSQL: true, Keywords: &schema.Keywords{MinLength: c.MinLength, StopWords: c.StopWords}}
	if x.Segments, err = t.segments(c.Parts); err != nil {
		return err
	}
	if x.Name == "" {
		x.Name = t.freeIndexName(x.Segments[0].Item)
	}
	if err := t.checkIndexName(x.Name); err != nil {
		return err
	}
	t.set.Indexes = append(t.set.Indexes, x)
	return nil
}

// leads reports whether an index starts with whole columns.
func leads(segments, columns []schema.Segment) bool {
	return len(segments) >= len(columns) && slices.EqualFunc(segments[:len(columns)], columns, func(s, c schema.Segment) bool {
		return s.Size == 0 && strings.EqualFold(s.Item, c.Item)
	})
}

// hasIndexOn reports whether a set can be searched by the named columns.
func hasIndexOn(set *schema.Set, layout *codec.Layout, columns []string) bool {
	wanted := make([]schema.Segment, len(columns))
	for i, name := range columns {
		wanted[i].Item = name
	}
	complete := *set
	complete.Indexes = slices.DeleteFunc(slices.Clone(set.Indexes), func(x schema.Index) bool { return x.SkipEmpty || x.RightJustified || x.Keywords != nil })
	return slices.ContainsFunc(sqltype.Indexes(&complete, layout), func(x schema.Index) bool { return leads(x.Segments, wanted) })
}

func (t *table) checkIndexName(name string) error {
	switch {
	case strings.EqualFold(name, schema.PrimaryKey):
		return dberr.New(dberr.BadIndexName, "Incorrect index name '%s'; it belongs to the primary key", name)
	case t.indexNamed(name) >= 0:
		return dberr.New(dberr.DuplicateIndex, "Duplicate key name '%s'; drop that index, or choose another name", name)
	default:
		return nil
	}
}

func (t *table) freeIndexName(wanted string) string {
	name := wanted
	for n := 2; t.checkIndexName(name) != nil; n++ {
		name = wanted + "_" + strconv.Itoa(n)
	}
	return name
}

func (t *table) segments(parts []syntax.KeyPart) (segments []schema.Segment, err error) {
	if len(parts) > maxKeyParts {
		return nil, dberr.New(dberr.TooManyKeyParts, "Too many key parts specified; max %d parts allowed", maxKeyParts)
	}
	for _, part := range parts {
		at, c := part.Column.Position(), t.column(part.Column.Text)
		if c == nil {
			return nil, dberr.At(at, dberr.UnknownKeyColumn, "Key column '%s' doesn't exist in table %s; DESCRIBE lists its columns", part.Column.Text, t.set.Table)
		}
		segment := schema.Segment{Item: c.Name, Descending: part.Descending}
		switch {
		case slices.ContainsFunc(segments, func(s schema.Segment) bool { return s.Item == c.Name }):
			return nil, dberr.Place(duplicateColumn(c.Name), at)
		case part.Prefix > 0 && (!codec.Domain(c.Type).Kind.IsString() || part.Prefix > c.Type.Length):
			return nil, dberr.At(at, dberr.BadDefinition, "Incorrect prefix key; %s is %s, so index all of it", c.Name, codec.SQLType(c.Type))
		case part.Prefix > 0 && part.Prefix < c.Type.Length:
			segment.Start, segment.Size = 1, part.Prefix
		}
		segments = append(segments, segment)
	}
	return segments, nil
}

func (t *table) renameIndex(s *syntax.RenameIndex) error {
	at := t.indexNamed(s.Old.Text)
	if at < 0 {
		return dberr.At(s.Old.Position(), dberr.UnknownIndex, "Key '%s' doesn't exist in table '%s'; SHOW INDEX lists those that do", s.Old.Text, t.set.Table)
	}
	x := &t.set.Indexes[at]
	if !x.FromSQL || x.Name == schema.PrimaryKey {
		return dberr.At(s.Old.Position(), dberr.BadIndexName, "Incorrect index name '%s'; a primary key or an IMAGE index item keeps its name", s.Old.Text)
	}
	x.Name = ""
	if err := t.checkIndexName(s.New.Text); err != nil {
		return dberr.Place(err, s.New.Position())
	}
	x.Name, x.Implicit = s.New.Text, false
	return checkName(s.New.At, s.New.Text)
}
