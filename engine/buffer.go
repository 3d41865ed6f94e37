package engine

import (
	"reflect"
	"slices"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// binding is a caller's buffer, which fits its list.
type binding struct {
	set     *core.Set
	columns []int
	buffer  any
	slots   []reflect.Value // for each column, unless the buffer is raw or grows
}

func badBuffer(format string, args ...any) error {
	return dberr.New(dberr.BadArgument, format, args...)
}

func smallBuffer(format string, args ...any) error {
	return dberr.Image(BufferTooSmall, dberr.BadArgument, format, args...)
}

// bind reads a list into l, and checks a buffer against it, before the call moves or changes anything.
func (b *Base) bind(c *core.Catalog, set *core.Set, l *itemList, list string, buffer any, receives bool) (binding, error) {
	var structure reflect.Type
	target := reflect.Indirect(reflect.ValueOf(buffer))
	if target.Kind() == reflect.Struct {
		structure = target.Type()
	}
	if err := b.readList(c, set, l, list, structure); err != nil {
		return binding{}, err
	}
	d := binding{set: set, columns: l.columns, buffer: buffer}
	var err error
	switch {
	case structure != nil && (target.CanAddr() || !receives):
		d.slots, err = structSlots(target, l.fields, receives)
	case buffer == nil && len(l.columns) > 0:
		err = smallBuffer(`the list has items, and there is no buffer; pass one, or the list "0;"`)
	case buffer != nil:
		err = d.bindSlice(receives && target.IsValid(), receives)
	}
	return d, dberr.In(err, set.Table, "")
}

func structSlots(target reflect.Value, fields []field, receives bool) ([]reflect.Value, error) {
	slots := make([]reflect.Value, len(fields))
	for i, f := range fields {
		slot, err := target.FieldByIndexErr(f.path)
		switch {
		case err != nil:
			return nil, badBuffer("%s embeds a nil pointer; embed the struct itself", target.Type())
		case f.element < 0:
			slots[i] = slot
			continue
		case slot.Len() != f.count && receives:
			slot.Set(reflect.MakeSlice(slot.Type(), f.count, f.count))
		case slot.Len() != f.count:
			return nil, badBuffer("a field of %s has %d elements; give the %d of its item", target.Type(), slot.Len(), f.count)
		}
		slots[i] = slot.Index(f.element)
	}
	return slots, nil
}

func (d *binding) bindSlice(mayGrow, receives bool) error {
	switch buffer := d.buffer.(type) {
	case []byte:
		size, err := d.rawSize()
		if err == nil && len(buffer) < size {
			err = smallBuffer("the listed items take %d bytes, and the buffer has %d; lengthen it", size, len(buffer))
		}
		return err
	case []any:
		return d.bindValues(buffer, receives)
	case *[]byte:
		if mayGrow {
			_, err := d.rawSize()
			return err
		}
	case *[]any:
		if mayGrow {
			return nil
		}
	}
	if receives {
		return badBuffer("cannot read into a %T; pass a []byte, a []any of pointers, or a pointer to a []byte, a []any or a struct", d.buffer)
	}
	return badBuffer("cannot write from a %T; pass a []byte, a []any or a struct", d.buffer)
}

func (d *binding) rawSize() (size int, err error) {
	for _, i := range d.columns {
		column := &d.set.Layout.Columns[i]
		if size += column.Type.Size(); column.Type.Size() == 0 {
			return 0, badBuffer("%s varies in length, and has no place in a raw buffer; use values or a struct", column.Name)
		}
	}
	return size, nil
}

func (d *binding) bindValues(values []any, receives bool) error {
	const format = "the list has %d values, and the buffer %d; give one for each item, or element of a compound item"
	if len(values) < len(d.columns) {
		return smallBuffer(format, len(d.columns), len(values))
	} else if len(values) > len(d.columns) {
		return badBuffer(format, len(d.columns), len(values))
	}
	d.slots = make([]reflect.Value, len(values))
	for i, v := range values {
		if d.slots[i] = reflect.ValueOf(v); receives {
			if d.slots[i] = reflect.Indirect(d.slots[i]); !d.slots[i].CanSet() {
				return badBuffer("value %d of the buffer is a %T; pass a pointer", i+1, v)
			}
		}
	}
	return nil
}

func (d *binding) isRaw() bool {
	_, raw := d.buffer.([]byte)
	return raw
}

// receive fills the buffer from a record, and returns the halfwords moved.
func (d *binding) receive(record string) (_ int, err error) {
	layout := d.set.Layout
	switch buffer := d.buffer.(type) {
	case []byte:
		_, err = d.appendRaw(buffer[:0], record)
	case *[]byte:
		*buffer, err = d.appendRaw((*buffer)[:0], record)
	case *[]any:
		*buffer = make([]any, len(d.columns))
		for i, column := range d.columns {
			(*buffer)[i] = goValue(layout.Value(record, column))
		}
	default:
		for i, column := range d.columns {
			if err := assign(d.slots[i], layout.Value(record, column)); err != nil {
				return 0, d.about(column, err)
			}
		}
	}
	return d.halfwords(record), err
}

func (d *binding) about(column int, err error) error {
	name := d.set.Layout.Columns[column].Item.Name
	return dberr.In(dberr.Prefix(err, "the item %s", name), d.set.Table, name)
}

func (d *binding) halfwords(record string) int {
	size := 1
	for _, column := range d.columns {
		size += len(d.set.Layout.Field(record, column).Bytes)
	}
	return size / 2
}

func (d *binding) appendRaw(dst []byte, record string) ([]byte, error) {
	for _, column := range d.columns {
		field := d.set.Layout.Field(record, column)
		if dst = append(dst, field.Bytes...); field.Null {
			return dst, d.about(column, badBuffer("it is NULL, which a raw buffer cannot show; use values or a struct"))
		}
	}
	return dst, nil
}

// send lays the buffer over the fields of a record.
func (d *binding) send(fields []codec.Field) error {
	raw, isRaw := d.buffer.([]byte)
	for i, at := range d.columns {
		column := &d.set.Layout.Columns[at]
		if isRaw {
			fields[at], raw = codec.Field{Bytes: string(raw[:column.Type.Size()])}, raw[column.Type.Size():]
			continue
		}
		v, err := valueOf(d.slots[i])
		if err != nil {
			return d.about(at, err)
		}
		if members := column.Item.Members; members != nil && !v.IsNull() && !slices.Contains(members, v.String()) {
			return d.about(at, dberr.New(dberr.BadValue, "%s is not in the ENUM; use one of %q", dberr.Quote(v.String()), members))
		}
		// A value that is written back keeps its bytes, such as an unsigned zoned number's, or those of a date that is none.
		if old := fields[at]; old.Bytes != "" && v.IsNull() && !column.Item.Nullable && codec.Decode(column.Type, old.Bytes).IsNull() {
			continue
		}
		field, err := column.Encode(v)
		if err != nil {
			return dberr.In(err, d.set.Table, "")
		}
		if old := fields[at]; old.Bytes == "" || field.Null || value.Compare(codec.Decode(column.Type, old.Bytes), codec.Decode(column.Type, field.Bytes), value.Collation{}) != 0 {
			fields[at] = field
		}
	}
	return nil
}
