package transfer

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// converter makes records of rows.
type converter struct {
	*job
	rules   *rules
	binding *binding
	kinds   []value.Kind
	fields  []schema.Field
}

func (j *job) newConverter(r *rules) *converter {
	c := &converter{job: j, rules: r, fields: make([]schema.Field, len(j.set.Layout.Columns))}
	for _, column := range j.set.Layout.Columns {
		c.kinds = append(c.kinds, column.Type.Domain().Kind)
	}
	return c
}

func (j *job) isNull(one cell) bool {
	return one.kind == null || j.Null != nil && slices.Contains(j.Null, strings.TrimSpace(one.text))
}

// isNullWord finds what stands for NULL wherever it cannot be text.
func isNullWord(text string) bool { return len(text) == 4 && strings.EqualFold(text, "NULL") }

func (c *converter) record(r *row) (string, *fault) {
	b := c.binding
	for at, one := range r.cells {
		if b.targets[at] == unnamed && !one.isBlank() {
			return "", faultf("the column has no name; give it one, or pass --ignore %s", newName("", at)).in(at, "", one.text).ending()
		}
	}
	for i, at := range b.sources {
		var one cell
		if 0 <= at && at < len(r.cells) {
			one = r.cells[at]
		}
		if f := c.fill(i, one, at); f != nil && at >= 0 {
			return "", f.in(at, b.names[at], one.text)
		} else if f != nil {
			return "", f
		}
	}
	return c.rules.record(c.fields)
}

// fill sets a field from a cell, which is in a column of the file.
func (c *converter) fill(i int, one cell, at int) (f *fault) {
	column, kind := &c.set.Layout.Columns[i], c.kinds[i]
	var v value.Value
	switch isText := kind.IsString() && column.Type.Kind != schema.JSON; {
	case one.kind == stored:
		if err := column.Type.Check(one.text); err != nil {
			return faultOf(err)
		}
		c.fields[i] = schema.Field{Bytes: one.text}
		return nil
	case one.kind == absent:
		v, f = c.rules.defaultOf(i)
	case c.isNull(one):
		v, f = c.rules.nullOf(i)
	case one.kind == failure:
		f = faultf("the cell holds an error; correct it and save the workbook again, or pass --null if it stands for none")
	case isText && one.kind == loose && one.text == "" && column.Item.Nullable:
	case isText:
		v, f = c.textFor(column, one)
	case one.isBlank() && (one.kind != exact || !kind.IsString()), !kind.IsString() && isNullWord(strings.TrimSpace(one.text)):
		if !column.Item.Nullable {
			v, f = c.rules.defaultOf(i)
		}
	case kind.IsString():
		v, f = c.textFor(column, one)
	case kind.IsNumber():
		v, f = c.spelledNumber(&column.Type, one, at)
	default:
		v, f = c.spelledMoment(&column.Type, one, at)
	}
	if f == nil {
		c.fields[i], f = c.rules.encode(i, v)
	}
	return f
}
