package transfer

import (
	"errors"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// converter makes records of rows.
type converter struct {
	*job
	rules   *rules
	binding *binding
	kinds   []value.Kind
	values  []value.Value
	fields  []codec.Field
	buffer  []byte
}

func (j *job) newConverter(r *rules) *converter {
	n := len(j.set.Layout.Columns)
	c := &converter{job: j, rules: r, values: make([]value.Value, n), fields: make([]codec.Field, n)}
	for _, column := range j.set.Layout.Columns {
		c.kinds = append(c.kinds, codec.Domain(column.Type).Kind)
	}
	return c
}

func (j *job) isNull(one cell) bool {
	return one.kind == null || j.Null != nil && slices.Contains(j.Null, strings.TrimSpace(one.text))
}

// isNullWord finds what stands for NULL wherever it cannot be text.
func isNullWord(text string) bool { return len(text) == 4 && strings.EqualFold(text, "NULL") }

func (c *converter) record(r *row) (string, *fault) {
	if r.cell(0).kind == stored {
		return c.storedRecord(r)
	}
	b := c.binding
	for at, one := range r.cells {
		if b.targets[at] == unnamed && !one.isBlank() {
			return "", faultf("the column has no name; give it one, or pass --ignore %s", newName("", at)).in(at, "", one.text).ending()
		}
	}
	for i, at := range b.sources {
		var f *fault
		if c.values[i], f = c.valueOf(i, r.cell(at), at); f == nil && c.set.Layout.Columns[i].Item.AutoIncrement {
			c.values[i], f = c.rules.count(c.values[i])
		}
		if f != nil {
			return "", c.place(f, r, i)
		}
	}
	var err error
	if c.buffer, err = c.set.Layout.AppendRecord(c.buffer[:0], c.values); err != nil {
		return "", c.placeError(err, r)
	}
	record := string(c.buffer)
	return record, c.rules.accept(record)
}

// storedRecord joins cells that are the bytes of items.
func (c *converter) storedRecord(r *row) (string, *fault) {
	for i, one := range r.cells {
		c.fields[i].Bytes = one.text
	}
	record, err := c.set.Layout.Record(c.fields)
	if err != nil {
		return "", c.placeError(err, r)
	}
	return record, c.rules.accept(record)
}

func (c *converter) placeError(err error, r *row) *fault {
	if e, ok := errors.AsType[*dberr.Error](err); ok && c.columnNamed(e.Item) >= 0 {
		return c.place(faultOf(err), r, c.columnNamed(e.Item))
	}
	return faultOf(err)
}

// place puts a fault at the cell that a column of the set came from, if any did.
func (c *converter) place(f *fault, r *row, column int) *fault {
	if at := c.binding.sources[column]; at >= 0 {
		return f.in(at, c.binding.names[at], r.cell(at).text)
	}
	return f
}

// valueOf returns the value of a column of the set for a cell, which is in a column of the file.
func (c *converter) valueOf(i int, one cell, at int) (value.Value, *fault) {
	column, kind := &c.set.Layout.Columns[i], c.kinds[i]
	switch isText := kind.IsString() && column.Type.Kind != schema.JSON; {
	case one.kind == absent:
		return c.rules.defaultOf(i)
	case c.isNull(one):
		return c.rules.nullOf(i)
	case one.kind == failure:
		return value.Value{}, faultf("the cell holds an error; correct it and save the workbook again, or pass --null if it stands for none")
	case isText && one.kind == loose && one.text == "" && column.Item.Nullable:
		return value.Value{}, nil
	case isText:
		return c.textFor(column, one)
	case one.isBlank() && (one.kind != exact || !kind.IsString()), !kind.IsString() && isNullWord(strings.TrimSpace(one.text)):
		if column.Item.Nullable {
			return value.Value{}, nil
		}
		return c.rules.defaultOf(i)
	case kind.IsString():
		return c.textFor(column, one)
	case kind.IsNumber():
		return c.spelledNumber(&column.Type, one, at)
	default:
		return c.spelledMoment(&column.Type, one, at)
	}
}
