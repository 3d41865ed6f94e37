package wire

import (
	"math"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// typeOfValues returns a type that holds all of one column of some rows. Text holds anything.
func typeOfValues(rows [][]value.Value, at int) schema.Type {
	const maxDigits, maxPlaces = 65, 30
	kind, places := value.Null, 0
	for _, row := range rows {
		switch v := row[at]; {
		case v.IsNull():
		case kind == value.Null || kind == v.Kind():
			kind = v.Kind()
		case kind.IsNumber() && v.Kind().IsNumber():
			kind = max(kind, v.Kind(), value.Decimal)
		case kind == value.Bytes || v.Kind() == value.Bytes:
			kind = value.Bytes
		default:
			kind = value.Text
		}
		if v := row[at]; v.Kind().IsTemporal() && v.Time().Nanosecond() != 0 {
			places = maxSecondPlaces
		} else {
			places = max(places, v.Scale())
		}
	}
	switch kind {
	case value.Int:
		return schema.Type{Kind: schema.Int, Length: 8}
	case value.Uint:
		return schema.Type{Kind: schema.Uint, Length: 8}
	case value.Decimal:
		return schema.Type{Kind: schema.Decimal, Length: maxDigits, Scale: min(places, maxPlaces)}
	case value.Float:
		return schema.Type{Kind: schema.E, Length: 4}
	case value.Bytes:
		return schema.Type{Kind: schema.VarBinary, Length: math.MaxInt32}
	case value.Date:
		return schema.Type{Kind: schema.Date}
	case value.DateTime:
		return schema.Type{Kind: schema.DateTime, Scale: places}
	case value.Time:
		return schema.Type{Kind: schema.Time, Scale: places}
	default:
		return schema.Type{Kind: schema.Text, Length: math.MaxInt32}
	}
}
