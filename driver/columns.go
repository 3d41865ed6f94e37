package driver

import (
	"database/sql"
	"reflect"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// ColumnTypeDatabaseTypeName spells types as MySQL's driver does. It is empty where only the values will tell.
func (r *rows) ColumnTypeDatabaseTypeName(i int) string {
	c := &r.columns[i]
	switch name := strings.ToUpper(sqltype.BaseName(c.Declared)); {
	case c.Kind == value.Null:
		return ""
	case c.Type.Unsigned() && strings.HasSuffix(name, "INT"):
		return "UNSIGNED " + name
	default:
		return name
	}
}

func (r *rows) ColumnTypeNullable(i int) (nullable, ok bool) {
	return r.columns[i].Nullable, true
}

func (r *rows) ColumnTypeLength(i int) (length int64, ok bool) {
	if c := &r.columns[i]; c.Kind.IsString() {
		return int64(c.Type.Length), true
	}
	return 0, false
}

func (r *rows) ColumnTypePrecisionScale(i int) (precision, scale int64, ok bool) {
	switch t := r.columns[i].Type; t.Kind {
	case schema.Decimal:
		return int64(t.Digits()), int64(t.Scale), true
	case schema.DateTime, schema.Time:
		return int64(t.Scale), int64(t.Scale), true
	default:
		return 0, 0, false
	}
}

func (r *rows) ColumnTypeScanType(i int) reflect.Type {
	switch c := &r.columns[i]; {
	case c.Kind == value.Null:
		return reflect.TypeFor[any]()
	case c.Kind == value.Int && c.Type.Unsigned() && c.Type.Size() == 8:
		return scanType[uint64, sql.Null[uint64]](c.Nullable)
	case c.Kind == value.Int:
		return scanType[int64, sql.NullInt64](c.Nullable)
	case c.Kind == value.Float:
		return scanType[float64, sql.NullFloat64](c.Nullable)
	case c.Kind == value.Bytes:
		return reflect.TypeFor[[]byte]()
	case c.Kind.IsTemporal():
		return scanType[time.Time, sql.NullTime](c.Nullable)
	default:
		return scanType[string, sql.NullString](c.Nullable)
	}
}

func scanType[Plain, Nullable any](nullable bool) reflect.Type {
	if nullable {
		return reflect.TypeFor[Nullable]()
	}
	return reflect.TypeFor[Plain]()
}
