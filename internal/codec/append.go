package codec

import (
	"encoding/binary"
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// AppendRecord appends the record that holds one value for each column. It
// is Column.Encode and Record in one, without allocations for the common types.
func (l *Layout) AppendRecord(dst []byte, values []value.Value) ([]byte, error) {
	start, size := len(dst), 0
	dst = append(dst, make([]byte, l.fixedSize)...)
	for i, v := range values {
		c := &l.Columns[i]
		if c.size > 0 && c.put(dst[start+c.place:][:c.size], v) {
			size += c.size
			continue
		}
		field, err := c.Encode(v)
		if err == nil && field.Null {
			err = dberr.In(c.check(field), "", c.Name)
		}
		if size += len(field.Bytes); err != nil {
			return dst[:start], err
		}
		if field.Null {
			dst[start+c.nullBit/8] |= 1 << (c.nullBit % 8)
		}
		if c.size > 0 {
			copy(dst[start+c.place:], field.Bytes)
		} else {
			dst = append(binary.AppendUvarint(dst, uint64(len(field.Bytes))), field.Bytes...)
		}
	}
	if err := checkRowSize(size); err != nil {
		return dst[:start], err
	}
	return dst, nil
}

var firstMoment, afterLastMoment = time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC).Unix(), time.Date(lastYear+1, 1, 1, 0, 0, 0, 0, time.UTC).Unix()

// put writes a value that needs no converting, and fits, over zeros. Otherwise it reports false.
func (c *Column) put(field []byte, v value.Value) bool {
	switch t, kind := &c.Type, v.Kind(); {
	case kind == value.Int && c.form == signedForm:
		spare := 64 - 8*len(field)
		putBigEndian(field, v.Uint())
		return v.Int()<<spare>>spare == v.Int()
	case kind == value.Text && c.form == paddedForm && len(v.String()) <= len(field):
		for at := copy(field, v.String()); at < len(field); at++ {
			field[at] = ' '
		}
		return true
	case kind == value.Date && t.Kind == schema.Date, kind == value.DateTime && t.Kind == schema.DateTime:
		moment := v.Time()
		putBigEndian(field, uint64(moment.UnixMicro()))
		return moment.Nanosecond() == 0 && firstMoment <= moment.Unix() && moment.Unix() < afterLastMoment
	case (kind == value.Int || kind == value.Decimal) && (t.Kind == schema.Decimal || t.Kind == schema.P):
		n, isSmall := v.Coefficient()
		return isSmall && v.Scale() == t.Scale && t.DateFormat == "" && !t.NotNegative && putPacked(field, n, t.Digits())
	default:
		return false
	}
}

func putBigEndian(field []byte, n uint64) {
	for at := len(field) - 1; at >= 0; at, n = at-1, n>>8 {
		field[at] = byte(n)
	}
}

func putPacked(field []byte, n int64, digits int) bool {
	magnitude, last := uint64(n), len(field)-1
	if field[last] = packedPositive; n < 0 {
		magnitude, field[last] = -magnitude, packedNegative
	}
	for nibble := 1; nibble <= digits && magnitude > 0; nibble, magnitude = nibble+1, magnitude/10 {
		field[last-nibble/2] |= byte(magnitude%10) << (nibble % 2 * 4)
	}
	return magnitude == 0
}
