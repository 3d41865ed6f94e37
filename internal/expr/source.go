package expr

import (
	"encoding/binary"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Source is the current row of a set, if it has a Layout, or else of computed values.
type Source struct {
	Layout *codec.Layout
	Record string // "" while an outer join has no row here
	Number uint64

	Values []value.Value
}

// Clear makes every column NULL.
func (s *Source) Clear() {
	s.Record, s.Number = "", 0
	clear(s.Values)
}

// Sources are the parts of a joined row.
type Sources []*Source

// Clear makes every column NULL.
func (all Sources) Clear() {
	for _, s := range all {
		s.Clear()
	}
}

// Save appends the current rows in a form that Restore reads.
func (all Sources) Save(dst []byte) []byte {
	for _, s := range all {
		if s.Layout != nil {
			dst = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint64(dst, s.Number), uint32(len(s.Record)))
			dst = append(dst, s.Record...)
		}
		for _, v := range s.Values {
			dst = v.Pack(dst)
		}
	}
	return dst
}

// Restore makes saved rows the current ones.
func (all Sources) Restore(saved string) {
	const head = 8 + 4
	for _, s := range all {
		if s.Layout != nil {
			b := []byte(saved[:head])
			end := head + int(binary.LittleEndian.Uint32(b[8:]))
			s.Number, s.Record, saved = binary.LittleEndian.Uint64(b), saved[head:end], saved[end:]
		}
		for i := range s.Values {
			s.Values[i], saved = value.Unpack(saved)
		}
	}
}

// TypeOf returns the type of a column's values.
func TypeOf(t schema.Type) Type {
	huge := t.Unsigned() && t.Size() == 8 || codec.Domain(t).Kind == value.Decimal && t.Digits()-t.Scale > function.BigintDigits
	return Type{Domain: codec.Domain(t), Scale: t.Scale, Unsigned: t.Unsigned(), Huge: huge, JSON: t.Kind == schema.JSON}
}

// reader returns the closure that reads one column.
func (s *Source) reader(column int) Eval {
	layout := s.Layout
	if layout == nil {
		return func() value.Value { return s.Values[column] }
	}
	isJSON := layout.Columns[column].Type.Kind == schema.JSON
	return func() value.Value {
		if s.Record == "" {
			return value.Value{}
		}
		v := layout.Value(s.Record, column)
		if isJSON && !v.IsNull() {
			return value.NewJSON(v.String())
		}
		return v
	}
}
