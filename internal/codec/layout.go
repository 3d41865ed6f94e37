package codec

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Layout places the columns of a set in its records.
//
// A record is a bit for each nullable column, then the columns of fixed size,
// then the others, each behind its length as a varint. So the record of an
// IMAGE set is exactly its entry as DBGET returns it.
type Layout struct {
	Columns []Column

	fixedSize int
	byName    map[string]int
}

// Column is an item, or one element of a compound item.
type Column struct {
	Name string // in SQL
	Item *schema.Item
	Type schema.Type

	form    form
	size    int // 0 if it varies
	place   int // offset if the size is fixed, else how many varying columns come first
	nullBit int // -1 if not nullable
}

// Field is the bytes of one column of a record.
type Field struct {
	Bytes string
	Null  bool
}

// NewLayout lays out a set, whose items must not change afterwards.
func NewLayout(set *schema.Set) *Layout {
	l := &Layout{byName: map[string]int{}}
	var wanted, written []string
	nullable := 0
	for i := range set.Items {
		item := &set.Items[i]
		for element := range item.Count {
			column := Column{Item: item, Type: item.Type, form: formOf(item.Type), size: item.Type.Size(), nullBit: -1}
			if item.Nullable {
				column.nullBit = nullable
				nullable++
			}
			name := item.Name
			if item.Declared == "" {
				name = sqlname.Of(name)
			}
			if item.Count > 1 {
				name += "_" + strconv.Itoa(element+1)
			}
			l.Columns, wanted, written = append(l.Columns, column), append(wanted, name), append(written, item.Name)
		}
	}
	l.fixedSize = (nullable + 7) / 8
	varying := 0
	for i, name := range sqlname.Distinct(wanted, written) {
		column := &l.Columns[i]
		column.Name, l.byName[value.Fold(name)] = name, i
		if column.size > 0 {
			column.place = l.fixedSize
			l.fixedSize += column.size
		} else {
			column.place = varying
			varying++
		}
	}
	return l
}

// Lookup returns the positions that a name stands for, in any case: one for a
// column or a simple item, several for a compound item, none if it is unknown.
func (l *Layout) Lookup(name string) []int {
	if at, ok := l.byName[value.Fold(name)]; ok {
		return []int{at}
	}
	var positions []int
	for i, column := range l.Columns {
		if strings.EqualFold(column.Item.Name, name) {
			positions = append(positions, i)
		}
	}
	return positions
}

// Field returns a column of a record.
func (l *Layout) Field(record string, column int) Field {
	switch c := &l.Columns[column]; {
	case c.isNullIn(record):
		return Field{Null: true}
	case c.size > 0:
		return Field{Bytes: record[c.place : c.place+c.size]}
	default:
		return Field{Bytes: l.varying(record, c.place)}
	}
}

func (c *Column) isNullIn(record string) bool {
	return c.nullBit >= 0 && record[c.nullBit>>3]&(1<<(c.nullBit&7)) != 0
}

func (l *Layout) varying(record string, place int) string {
	bytes, rest := cutVarying(record[l.fixedSize:])
	for range place {
		bytes, rest = cutVarying(rest)
	}
	return bytes
}

func cutVarying(s string) (bytes, rest string) {
	size, at := int(s[0]), 1
	if size >= 0x80 {
		long, n := binary.Uvarint([]byte(s[:min(len(s), binary.MaxVarintLen32)]))
		size, at = int(long), n
	}
	return s[at : at+size], s[at+size:]
}

// Fields takes a record apart.
func (l *Layout) Fields(record string) []Field {
	fields := make([]Field, len(l.Columns))
	for i := range fields {
		fields[i] = l.Field(record, i)
	}
	return fields
}

// maxRecordBytes bounds what one row makes the store copy, and keep in one block.
const maxRecordBytes = 256 << 20

// checkRowSize takes the bytes of all the fields of a row.
func checkRowSize(size int) error {
	if size > maxRecordBytes {
		return dberr.New(dberr.TooLarge, "the row has %d bytes, and a row takes at most %d MB; split it into several", size, maxRecordBytes>>20)
	}
	return nil
}

// Record puts one field for each column together. It refuses a NULL where
// none is allowed, and bytes that hold no value of their type.
func (l *Layout) Record(fields []Field) (string, error) {
	size := 0
	for i := range fields {
		size += len(fields[i].Bytes)
	}
	if err := checkRowSize(size); err != nil {
		return "", err
	}
	var room [256]byte
	record := append(room[:0], make([]byte, l.fixedSize)...)
	for i, field := range fields {
		c := &l.Columns[i]
		if err := c.check(field); err != nil {
			return "", dberr.In(err, "", c.Name)
		}
		if field.Null {
			record[c.nullBit/8] |= 1 << (c.nullBit % 8)
		}
		if c.size > 0 {
			copy(record[c.place:], field.Bytes)
		} else {
			record = append(binary.AppendUvarint(slices.Grow(record, len(field.Bytes)), uint64(len(field.Bytes))), field.Bytes...)
		}
	}
	return string(record), nil
}

func (c *Column) check(field Field) error {
	switch {
	case field.Null && c.nullBit < 0:
		return dberr.New(dberr.NullRefused, "Column '%s' cannot be null; give it a value", c.Name)
	case field.Null:
		return nil
	case c.size > 0 && len(field.Bytes) != c.size:
		return dberr.New(dberr.BadValue, "%s takes %d bytes, not %d", c.Name, c.size, len(field.Bytes))
	case c.form != otherForm && c.form != doubleForm:
		return nil
	}
	if err := CheckBytes(c.Type, field.Bytes); err != nil {
		return dberr.Prefix(err, "column %s", c.Name)
	}
	return nil
}

// Encode returns the field that holds v. A date item holds NULL as its zero.
func (c *Column) Encode(v value.Value) (Field, error) {
	if v.IsNull() && c.Type.DateFormat != "" {
		return Field{Bytes: Zero(c.Type)}, nil
	}
	if v.IsNull() {
		return Field{Null: true}, nil
	}
	if bytes, ok := c.encodeQuickly(v); ok {
		return Field{Bytes: bytes}, nil
	}
	bytes, err := Encode(c.Type, v)
	if err != nil {
		return Field{}, dberr.In(dberr.Prefix(err, "column %s", c.Name), "", c.Name)
	}
	return Field{Bytes: bytes}, nil
}
