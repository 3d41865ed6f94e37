package engine

import (
	"reflect"

	"github.com/dbfind/dbfind/internal/core"
)

// spanOfPut looks at DBPUT's buffer before the writer's turn, and changes nothing. The call itself reports what is wrong.
func (b *Base) spanOfPut(name, list string, buffer any) core.Span {
	if b.caller.Tx != nil {
		return core.Unbounded
	}
	tx, err := b.caller.Snapshot()
	if err != nil {
		return core.Unbounded
	}
	defer func() { _ = tx.Close() }() // it reads only the catalog
	set, err := b.setNamed(tx.Catalog(), name)
	if err != nil {
		return core.Unbounded
	}
	current := b.positionIn(set).list
	items, err := b.bind(tx.Catalog(), set, &current, list, buffer, false)
	if err != nil {
		return core.Unbounded
	}
	bytes := 0
	if items.isRaw() {
		bytes, _ = items.rawSize()
	}
	for _, slot := range items.slots {
		size, known := sizeOf(slot)
		if !known {
			return core.Unbounded
		}
		bytes += size
	}
	return core.SpanOfEntry(bytes)
}

// sizeOf returns the bytes of the text in a Go value. It does not ask a Valuer, which may wait for anything.
func sizeOf(v reflect.Value) (bytes int, known bool) {
	switch {
	case !v.IsValid():
		return 0, true
	case v.Type().Implements(valuerType) && v.Type().PkgPath() == "database/sql":
		return sizeOf(v.Field(0)) // sql.NullString and its kin
	case v.Type().Implements(valuerType):
		return 0, false
	case v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface:
		return sizeOf(v.Elem())
	case v.Kind() == reflect.String || isBytes(v.Type()):
		return v.Len(), true
	}
	return 0, true
}
