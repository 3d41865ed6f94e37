package engine

import (
	"database/sql"
	"database/sql/driver"
	"math"
	"reflect"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var (
	timeType    = reflect.TypeFor[time.Time]()
	valuerType  = reflect.TypeFor[driver.Valuer]()
	scannerType = reflect.TypeFor[sql.Scanner]()
)

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

// valueOf converts a Go value as database/sql would.
func valueOf(v reflect.Value) (value.Value, error) {
	indirect := v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface
	switch {
	case !v.IsValid() || indirect && v.IsNil():
		return value.Value{}, nil
	case v.Type().Implements(valuerType):
		given, err := v.Interface().(driver.Valuer).Value()
		if err == nil {
			given, err = driver.DefaultParameterConverter.ConvertValue(given)
		}
		if err != nil {
			return value.Value{}, dberr.New(dberr.BadValue, "%s gave no value: %w", v.Type(), err)
		}
		return valueOf(reflect.ValueOf(given))
	case indirect:
		return valueOf(v.Elem())
	case v.Kind() == reflect.String:
		return value.NewText(v.String()), nil
	case v.CanInt():
		return value.NewInt(v.Int()), nil
	case v.CanUint():
		return value.NewUint(v.Uint()), nil
	case v.CanFloat() && math.IsNaN(v.Float()):
		return value.Value{}, dberr.New(dberr.BadValue, "NaN cannot be stored or searched for; pass a number")
	case v.CanFloat():
		return value.NewFloat(v.Float()), nil
	case v.Kind() == reflect.Bool:
		return value.NewBool(v.Bool()), nil
	case isBytes(v.Type()):
		return value.NewBytes(string(v.Bytes())), nil
	case v.Type() == timeType:
		return value.NewTemporal(value.DateTime, v.Interface().(time.Time)), nil
	default:
		return value.Value{}, dberr.New(dberr.BadValue, "the type %s is no value; pass a number, a string, a []byte or a time.Time", v.Type())
	}
}

// goValue returns what SQL would: nil, int64, uint64, float64, string, []byte or time.Time.
func goValue(v value.Value) any {
	switch kind := v.Kind(); {
	case kind == value.Null:
		return nil
	case kind == value.Int:
		return v.Int()
	case kind == value.Uint:
		return v.Uint()
	case kind == value.Float:
		return v.Float()
	case kind == value.Bytes:
		return []byte(v.String())
	case kind.IsTemporal():
		return v.Time()
	default:
		return v.String()
	}
}

// assign stores a value in a variable, unless it would lose something.
func assign(to reflect.Value, v value.Value) error {
	t := to.Type()
	switch isAny := t.Kind() == reflect.Interface && t.NumMethod() == 0; {
	case t.PkgPath() != "" && to.Addr().Type().Implements(scannerType):
		if err := to.Addr().Interface().(sql.Scanner).Scan(goValue(v)); err != nil {
			return dberr.New(dberr.BadValue, "the type %s does not take %s: %w", t, v.Literal(), err)
		}
	case v.IsNull() && (isAny || t.Kind() == reflect.Pointer || isBytes(t)):
		to.SetZero()
	case v.IsNull():
		return dberr.New(dberr.BadValue, "the type %s cannot hold NULL; use a pointer to one", t)
	case isAny || t == timeType && v.Kind().IsTemporal():
		to.Set(reflect.ValueOf(goValue(v)))
	case t.Kind() == reflect.Pointer:
		to.Set(reflect.New(t.Elem()))
		return assign(to.Elem(), v)
	case t.Kind() == reflect.String:
		to.SetString(v.String())
	case isBytes(t):
		to.SetBytes([]byte(v.String()))
	case !v.Kind().IsNumber() || !assignNumber(to, v):
		return dberr.New(dberr.OutOfRange, "the type %s cannot hold %.70s; use a wider type, or a string", t, v.Literal())
	}
	return nil
}

func assignNumber(to reflect.Value, v value.Value) bool {
	if to.CanFloat() {
		to.SetFloat(v.Float())
		return !to.OverflowFloat(v.Float())
	}
	whole, ok := v.Exact()
	if ok {
		whole, ok = whole.Round(0).Integer()
	}
	switch {
	case !ok || value.Compare(whole, v, value.Collation{}) != 0:
		return false
	case to.CanInt() && whole.Kind() == value.Int && !to.OverflowInt(whole.Int()):
		to.SetInt(whole.Int())
	case to.CanUint() && whole.Sign() >= 0 && !to.OverflowUint(whole.Uint()):
		to.SetUint(whole.Uint())
	case to.Kind() == reflect.Bool && whole.Sign() >= 0 && whole.Uint() <= 1:
		to.SetBool(whole.Sign() > 0)
	default:
		return false
	}
	return true
}
