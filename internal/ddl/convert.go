package ddl

import (
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// filler makes one field of a new record from the old record.
type filler func(old string) (codec.Field, error)

// converter returns what rewrites the records, or nil if they can stay as they are.
func (t *table) converter() (converters, error) {
	if t.was == nil {
		return nil, nil
	}
	before, origins := t.was.Layout, t.origins()
	fillers, rewrites := make([]filler, len(origins)), len(origins) != len(before.Columns)
	for i, origin := range origins {
		c := &t.layout.Columns[i]
		if origin != isNew && keepsBytes(&before.Columns[origin], c) {
			fillers[i] = func(old string) (codec.Field, error) { return before.Field(old, origin), nil }
			rewrites = rewrites || origin != i || c.Item.Nullable != before.Columns[origin].Item.Nullable
			continue
		}
		read, err := t.reader(c, origin)
		if err != nil {
			return nil, err
		}
		fillers[i], rewrites = fillerOf(c, read), true
		t.changesValues = t.changesValues || origin != isNew
	}
	if !rewrites {
		return nil, nil
	}
	fields := make([]codec.Field, len(fillers))
	return converters{t.set.ID: func(old string) (_ string, err error) {
		for i, fill := range fillers {
			if fields[i], err = fill(old); err != nil {
				return "", err
			}
		}
		return t.layout.Record(fields)
	}}, nil
}

// keepsBytes reports whether every field of the old column, and its key, is right for the new one.
func keepsBytes(old, c *codec.Column) bool {
	from, to := old.Type, c.Type
	if from.Size() == 0 && to.Length > from.Length {
		from.Length = to.Length
	}
	isKept := func(member string) bool { return slices.Contains(c.Item.Members, member) }
	switch {
	case c.Item.Declared == "":
		return true // a declaration changes only how an IMAGE item is read
	case old.Item.Nullable && !c.Item.Nullable, c.Item.AutoIncrement && !old.Item.AutoIncrement:
		return false
	case c.Item.Members != nil && (old.Item.Members == nil || slices.ContainsFunc(old.Item.Members, func(m string) bool { return !isKept(m) })):
		return false
	default:
		return from == to
	}
}

// reader gives the value that a row has for a column.
type reader func(old string) (value.Value, error)

func (t *table) reader(c *codec.Column, origin int) (read reader, err error) {
	var v value.Value
	switch before := t.was.Layout; {
	case origin != isNew && codec.SQLType(before.Columns[origin].Type) == "FLOAT" && codec.Domain(c.Type).Kind.IsString():
		read = func(old string) (value.Value, error) { return shortFloat(before.Value(old, origin)), nil }
	case origin != isNew:
		read = func(old string) (value.Value, error) { return before.Value(old, origin), nil }
	case c.Item.Default != "":
		compiled, err := t.compiler.Expression(nil, c.Item.Default)
		return compiled, unplaced(err)
	default:
		if !c.Item.Nullable {
			v = implicitDefault(c.Item)
		}
		read = func(string) (value.Value, error) { return v, nil }
	}
	if c.Item.AutoIncrement && (origin == isNew || !t.was.Layout.Columns[origin].Item.AutoIncrement) {
		return t.numbered(read), nil
	}
	return read, nil
}

// shortFloat spells a FLOAT without the digits that widening it has added.
func shortFloat(v value.Value) value.Value {
	if v.IsNull() {
		return v
	}
	return value.NewText(value.FormatFloat(v.Float(), 32))
}

// numbered replaces NULL and 0 by the next AUTO_INCREMENT value.
func (t *table) numbered(read reader) reader {
	last := max(t.nextAutoIncrement, 1) - 1
	return func(old string) (value.Value, error) {
		v, err := read(old)
		if err == nil && !v.IsNull() {
			v, err = v.Number()
		}
		switch {
		case err != nil:
		case v.IsNull() || v.Sign() == 0:
			last++
			v = value.NewUint(last)
		case v.Sign() > 0 && v.Kind() <= value.Uint:
			last = max(last, v.Uint())
		}
		return v, err
	}
}

// implicitDefault is what old rows get in a new NOT NULL column without a default.
func implicitDefault(item *schema.Item) value.Value {
	switch {
	case item.Members != nil:
		return value.NewText(item.Members[0])
	case item.Type.Kind == schema.JSON:
		return value.NewJSON("null")
	case item.Type.Kind == schema.Date || item.Type.Kind == schema.DateTime:
		return value.Value{} // there is no zero date, and any other would be a guess
	default:
		return codec.Decode(item.Type, codec.Zero(item.Type))
	}
}

func fillerOf(c *codec.Column, read reader) filler {
	return func(old string) (codec.Field, error) {
		v, err := read(old)
		if err == nil {
			v, err = memberFor(c.Item, v)
		}
		if err != nil {
			return codec.Field{}, unplaced(err)
		}
		if v.IsNull() && !c.Item.Nullable {
			return codec.Field{}, dberr.In(dberr.New(dberr.NullInColumn,
				"Invalid use of NULL value: a row has no value for %s, which is to be NOT NULL; fill it first, or give a new column a default", c.Name), "", c.Name)
		}
		return c.Encode(v)
	}
}
