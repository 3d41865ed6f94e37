package engine

import (
	"context"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/schema"
)

// DBSchema gives the database its schema, from text in the DBSCHEMA language.
// The same schema again changes nothing, and a different one is an error.
// For Eloquence's dialect, pass the String of what [schema.ParseEloquence] returns.
func (b *Base) DBSchema(ctx context.Context, text string) error {
	s, err := schema.Parse(text)
	if err != nil {
		return err
	}
	return b.asCreator(ctx, func(tx *core.Tx) error { return tx.Load(ctx, s) })
}

// Schema returns a copy of the definition as the caller sees it now, with what
// SQL added. Only the creator may have it; others ask [Base.DBInfo].
func (b *Base) Schema() (s *schema.Schema, err error) {
	if err := b.checkCreator("read the definition of"); err != nil {
		return nil, err
	}
	err = b.reading(func(tx *core.Tx) (err error) {
		s, err = tx.Catalog().Draft()
		return err
	})
	return s, err
}

func (b *Base) asCreator(ctx context.Context, change func(*core.Tx) error) error {
	if err := b.checkWrites(false); err != nil {
		return err
	}
	if b.caller.Class != core.Creator {
		return dberr.Image(NoWriteAccess, dberr.TableDenied, "only the creator may change the definition; open the database without a password")
	}
	return b.caller.Write(ctx, change)
}

// alter changes a copy of the schema, and then the database to fit.
func (b *Base) alter(ctx context.Context, change func(*core.Catalog, *schema.Schema) error) error {
	return b.asCreator(ctx, func(tx *core.Tx) error {
		draft, err := tx.Catalog().Draft()
		if err == nil {
			err = change(tx.Catalog(), draft)
		}
		if err != nil {
			return err
		}
		return tx.Redefine(ctx, core.Redefinition{Schema: draft})
	})
}

func (b *Base) alterSet(ctx context.Context, name string, change func(old *core.Set, draft *schema.Set) error) error {
	return b.alter(ctx, func(c *core.Catalog, draft *schema.Schema) error {
		set, err := b.setNamed(c, name)
		if err != nil {
			return err
		}
		if set.Independent {
			return dberr.Image(BadSet, dberr.WrongObject, "%s is an independent index; name a set", set.Name)
		}
		return dberr.In(change(set, &draft.Sets[slices.Index(c.Sets, set)]), set.Table, "")
	})
}

// SetFlags stores BTREEMODE1, the wildcard and CIUPDATE for every caller, as DBUTIL and DBCONTROL 14 do.
func (b *Base) SetFlags(ctx context.Context, flags schema.Flags) error {
	return b.alter(ctx, func(_ *core.Catalog, draft *schema.Schema) error {
		draft.Flags = flags
		switch known := []schema.CriticalUpdate{schema.CriticalAllowed, schema.CriticalDisallowed, schema.CriticalOn}; {
		case !slices.Contains(known, flags.CriticalUpdate):
			return dberr.New(dberr.BadOption, "CIUPDATE has no setting %q; use one of the schema package's constants", flags.CriticalUpdate)
		case flags.Wildcard != 0:
			return checkWildcard(flags.Wildcard)
		default:
			return nil
		}
	})
}

// SetBTree adds a B-tree to a master or drops it, as DBUTIL and DBCONTROL 13
// do. Keys are always stored in order, so it takes no time on a filled set.
func (b *Base) SetBTree(ctx context.Context, master string, indexed bool) error {
	return b.alterSet(ctx, master, func(_ *core.Set, set *schema.Set) error {
		if set.Indexed = indexed; set.Kind == schema.Detail {
			return dberr.Image(BadSet, dberr.BadDefinition, "%s is a detail; name the master of its search item", set.Name)
		}
		return nil
	})
}

// CreateIndex builds an index on the entries of a set, and keeps it from then
// on. Like one of CREATE INDEX, it is no part of the IMAGE schema.
func (b *Base) CreateIndex(ctx context.Context, set string, x schema.Index) error {
	return b.alterSet(ctx, set, func(old *core.Set, draft *schema.Set) error {
		switch {
		case x.Name == "" || x.Name != bare(x.Name) || len(x.Segments) == 0 || strings.EqualFold(x.Name, schema.PrimaryKey):
			return dberr.New(dberr.BadDefinition, "an index needs a name of its own, without a semicolon, and at least one segment")
		case slices.ContainsFunc(draft.Indexes, isNamed(x.Name)):
			return dberr.New(dberr.DuplicateIndex, "Duplicate key name '%s'; choose another", x.Name)
		}
		x.FromSQL, x.Segments = true, slices.Clone(x.Segments)
		if k := x.Keywords; k != nil {
			x.Keywords = &schema.Keywords{MinLength: k.MinLength, StopWords: slices.Clone(k.StopWords)}
		}
		for i := range x.Segments {
			if err := checkSegment(old, &x.Segments[i]); err != nil {
				return err
			}
		}
		draft.Indexes = append(draft.Indexes, x)
		return nil
	})
}

func isNamed(name string) func(schema.Index) bool {
	return func(x schema.Index) bool { return strings.EqualFold(sqlname.Of(x.Name), sqlname.Of(name)) }
}

// checkSegment also spells the segment's item as the set does.
func checkSegment(s *core.Set, segment *schema.Segment) error {
	columns := s.ColumnsOf(segment.Item)
	if columns == nil {
		columns = s.Layout.Lookup(segment.Item)
	}
	if columns == nil {
		return dberr.Image(BadItem, dberr.UnknownKeyColumn, "%s has no item %s; check the name", s.Name, dberr.Quote(segment.Item))
	}
	column := &s.Layout.Columns[columns[0]]
	if segment.Item = column.Name; len(columns) == column.Item.Count {
		segment.Item = column.Item.Name
	}
	if segment.Start == 0 && segment.Size == 0 {
		return nil
	}
	t, start := column.Type.Stored(), max(segment.Start, 1)
	if !codec.Domain(t).Kind.IsString() || len(columns) > 1 || segment.Start < 0 || segment.Size < 1 || segment.Size > t.Length-start+1 || start > 1 && t.Size() == 0 {
		return dberr.New(dberr.BadDefinition, "%s, of type %s, has no substring of size %d at %d; index the whole item", segment.Item, t, segment.Size, start)
	}
	segment.Start = start
	return nil
}

// DropIndex takes an index off a set.
func (b *Base) DropIndex(ctx context.Context, set, name string) error {
	return b.alterSet(ctx, set, func(_ *core.Set, draft *schema.Set) error {
		at := slices.IndexFunc(draft.Indexes, isNamed(bare(name)))
		if at < 0 {
			return dberr.Image(BadItem, dberr.NothingToDrop, "%s has no index %s; check the name", draft.Name, dberr.Quote(name))
		}
		draft.Indexes = slices.Delete(draft.Indexes, at, at+1)
		return nil
	})
}
