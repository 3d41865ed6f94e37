package wire

import (
	"encoding/binary"
	"math"
	"strconv"
	"time"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// rowFormat appends a row: as text for a query, and in binary for a prepared statement.
type rowFormat func(b []byte, columns []column, row []value.Value) ([]byte, error)

func appendTextRow(b []byte, columns []column, row []value.Value) ([]byte, error) {
	for i := range columns {
		b = columns[i].appendText(b, row[i])
	}
	return b, nil
}

func (c *column) appendText(b []byte, v value.Value) []byte {
	var scratch [32]byte
	switch kind := v.Kind(); {
	case kind == value.Null:
		return append(b, mysql.NullValue)
	case c.code == mysql.TypeBit:
		return appendString(b, binary.BigEndian.AppendUint64(scratch[:0], v.Uint())[8-(c.length+7)/8:])
	case kind == value.Int:
		return appendString(b, strconv.AppendInt(scratch[:0], v.Int(), 10))
	case c.code == mysql.TypeFloat:
		return appendString(b, value.FormatFloat(v.Float(), 32))
	case kind.IsTemporal() && layouts[c.code] != "":
		return appendString(b, c.appendMoment(scratch[:0], v.Time()))
	default:
		return appendString(b, v.String())
	}
}

var layouts = [256]string{
	mysql.TypeDate: time.DateOnly, mysql.TypeTime: time.TimeOnly, mysql.TypeDateTime: time.DateTime, mysql.TypeTimestamp: time.DateTime,
}

// appendMoment gives the column's places of a second, and more where a computed value has more.
func (c *column) appendMoment(b []byte, t time.Time) []byte {
	b = t.AppendFormat(b, layouts[c.code])
	if c.code == mysql.TypeDate || c.places == 0 && t.Nanosecond() < 1000 {
		return b
	}
	least := len(b) + 1 + int(c.places)
	for b = t.AppendFormat(b, ".000000"); len(b) > least && b[len(b)-1] == '0'; {
		b = b[:len(b)-1]
	}
	return b
}

func appendBinaryRow(b []byte, columns []column, row []value.Value) (_ []byte, err error) {
	const spareBits = 2
	b = append(b, mysql.OKPacket)
	nulls := len(b)
	b = append(b, make([]byte, (len(columns)+spareBits+7)/8)...)
	for i := range columns {
		if bit := i + spareBits; row[i].IsNull() {
			b[nulls+bit/8] |= 1 << (bit % 8)
		} else if b, err = columns[i].appendBinary(b, row[i]); err != nil {
			return nil, err
		}
	}
	return b, nil
}

func (c *column) appendBinary(b []byte, v value.Value) ([]byte, error) {
	switch kind := v.Kind(); {
	case integerSizes[c.code] > 0:
		if kind == value.Int || kind == value.Uint {
			return le.AppendUint64(b, v.Uint())[:len(b)+int(integerSizes[c.code])], c.checkSign(v)
		}
	case c.code == mysql.TypeFloat:
		return le.AppendUint32(b, math.Float32bits(float32(v.Float()))), nil
	case c.code == mysql.TypeDouble:
		if kind.IsNumber() {
			return le.AppendUint64(b, math.Float64bits(v.Float())), nil
		}
	case c.code == mysql.TypeTime:
		if kind == value.Time {
			return appendClock(append(b, 12, 0, 0, 0, 0, 0), v.Time()), nil // no sign, and no days
		}
	case c.code == mysql.TypeDate:
		if kind == value.Date {
			return appendDay(append(b, 4), v.Time()), nil
		}
	case layouts[c.code] != "":
		if kind == value.Date || kind == value.DateTime {
			return appendClock(appendDay(append(b, 11), v.Time()), v.Time()), nil
		}
	default:
		return c.appendText(b, v), nil
	}
	return nil, dberr.New(dberr.BadValue, "%s is not of the type that the column %s began with; CAST the column to one type", dberr.Quote(v.String()), dberr.Quote(c.name))
}

// checkSign refuses a computed integer that the client would misread: ours run from the least BIGINT to the greatest unsigned one.
func (c *column) checkSign(v value.Value) error {
	if unsigned := c.isUnsigned(); v.Kind() == value.Uint && !unsigned || v.Kind() == value.Int && v.Int() < 0 && unsigned {
		return dberr.New(dberr.Overflow, "BIGINT value %s is out of range in the column %s; CAST it AS DECIMAL(20)", v, dberr.Quote(c.name))
	}
	return nil
}

func appendDay(b []byte, t time.Time) []byte {
	year, month, day := t.Date()
	return append(le.AppendUint16(b, uint16(year)), byte(month), byte(day))
}

func appendClock(b []byte, t time.Time) []byte {
	hour, minute, second := t.Clock()
	return le.AppendUint32(append(b, byte(hour), byte(minute), byte(second)), uint32(t.Nanosecond()/1000))
}
