package driver

import (
	sqldriver "database/sql/driver"
	"math"
	"reflect"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// CheckNamedValue adds the whole range of uint64 to what database/sql converts.
func (c *conn) CheckNamedValue(arg *sqldriver.NamedValue) (err error) {
	switch arg.Value.(type) {
	case nil, int, int64, uint64, float64, bool, string, []byte, time.Time:
		return nil
	}
	v := reflect.Indirect(reflect.ValueOf(arg.Value))
	if valuer, ok := arg.Value.(sqldriver.Valuer); ok && v.IsValid() {
		if arg.Value, err = valuer.Value(); err != nil {
			return err
		}
		v = reflect.ValueOf(arg.Value)
	}
	if v.CanUint() {
		arg.Value = v.Uint()
		return nil
	}
	return sqldriver.ErrSkip
}

func fromGo(arg *sqldriver.NamedValue) (v value.Value, err error) {
	switch x := arg.Value.(type) {
	case nil:
	case int:
		v = value.NewInt(int64(x))
	case int64:
		v = value.NewInt(x)
	case uint64:
		v = value.NewUint(x)
	case bool:
		v = value.NewBool(x)
	case string:
		v = value.NewText(x)
	case time.Time:
		v = value.NewTemporal(value.DateTime, x.UTC())
	case []byte:
		if x != nil {
			v = value.NewBytes(string(x))
		}
	case float64:
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return v, dberr.New(dberr.BadValue, "argument %d is %v, which SQL has no number for; pass nil", arg.Ordinal, x)
		}
		v = value.NewFloat(x)
	default:
		err = dberr.New(dberr.BadArgument, "argument %d is a %T; pass a number, text, bytes or a time", arg.Ordinal, x)
	}
	return v, err
}

// converter turns SQL's values into Go's.
type converter struct {
	ints   boxes[int64]
	floats boxes[float64]
	texts  boxes[string]
}

func (c *converter) toGo(v *value.Value) sqldriver.Value {
	switch v.Kind() {
	case value.Null:
		return nil
	case value.Int:
		return c.ints.box(v.Int())
	case value.Uint:
		return v.Uint()
	case value.Float:
		return c.floats.box(v.Float())
	case value.Text, value.Decimal:
		return c.texts.box(v.String())
	case value.Bytes:
		return []byte(v.String())
	default:
		return v.Time()
	}
}
