package codec

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func bigEndian(n uint64, size int) string {
	var b [8]byte
	binary.BigEndian.PutUint64(b[:], n)
	return string(b[8-size:])
}

func unsigned(b string) (n uint64) {
	switch len(b) {
	case 4:
		return uint64(binary.BigEndian.Uint32([]byte(b)))
	case 8:
		return binary.BigEndian.Uint64([]byte(b))
	}
	for i := range len(b) {
		n = n<<8 | uint64(b[i])
	}
	return n
}

func signed(b string) int64 {
	spare := uint(64-8*len(b)) % 64
	return int64(unsigned(b)<<spare) >> spare
}

// Extremes returns the lowest and highest finite value of a type of numbers, dates or times.
func Extremes(t schema.Type) (lowest, highest value.Value) {
	size := t.Size()
	switch kind := valueKind(t); {
	case t.DateFormat != "":
		return dateExtremes(t)
	case t.NotNegative:
		t.NotNegative = false
		_, highest = Extremes(t)
		return value.NewInt(0), highest
	case t.Most > 0:
		return value.NewInt(0), value.NewUint(t.Most)
	case kind == value.Float:
		f := math.MaxFloat64
		if t.Kind == schema.R {
			f = fromHPReal("\x7F\xFF\xFF\xFF\xFF\xFF\xFF\xFC"[:size])
		} else if size == 4 {
			f = math.MaxFloat32
		}
		return value.NewFloat(-f), value.NewFloat(f)
	case kind.IsTemporal():
		last := time.Date(10000, 1, 1, 0, 0, 0, -int(math.Pow10(9-t.Scale)), time.UTC)
		return value.NewTemporal(kind, time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)), value.NewTemporal(kind, last)
	case t.Digits() > 0:
		nines := bytes.Repeat([]byte{'9'}, t.Digits())
		return value.DecimalFromDigits(true, nines, t.Scale), value.DecimalFromDigits(false, nines, t.Scale)
	case t.Unsigned():
		return Decode(t, bigEndian(0, size)), Decode(t, bigEndian(math.MaxUint64, size))
	default:
		half := uint64(1) << (8*size - 1)
		return Decode(t, bigEndian(half, size)), Decode(t, bigEndian(half-1, size))
	}
}

func encodeNumber(t schema.Type, n value.Value) (string, bool) {
	switch {
	case t.Kind == schema.R:
		return toHPReal(n.Float(), t.Size())
	case t.Kind == schema.E && t.Length == 2:
		f := n.Float()
		return bigEndian(uint64(math.Float32bits(float32(f))), 4),
			!math.IsInf(float64(float32(f)), 0) || math.IsInf(f, 0) && n.Kind() == value.Float
	case t.Kind == schema.E:
		return bigEndian(math.Float64bits(n.Float()), 8), !math.IsInf(n.Float(), 0) || n.Kind() == value.Float
	}
	n, ok := n.Exact()
	if !ok {
		return "", false
	}
	n = n.Round(t.Scale)
	if t.Digits() > 0 {
		return encodeDigits(t, n)
	}
	if n, ok = n.Integer(); !ok {
		return "", false
	}
	encoded := bigEndian(n.Uint(), t.Size())
	if t.Unsigned() {
		return encoded, n.Sign() >= 0 && unsigned(encoded) == n.Uint()
	}
	return encoded, n.Kind() == value.Int && signed(encoded) == n.Int()
}

// The last byte of a signed zoned number holds the sign too.
const zonedPositive, zonedNegative = "{ABCDEFGHI", "}JKLMNOPQR"

const packedPositive, packedNegative = 0xC, 0xD

func encodeDigits(t schema.Type, n value.Value) (string, bool) {
	negative, digits := n.Digits()
	if len(digits) > t.Digits() {
		return "", false
	}
	if t.Kind == schema.Z {
		signs, last := zonedPositive, len(digits)-1
		if negative {
			signs = zonedNegative
		}
		return strings.Repeat("0", t.Length-len(digits)) + digits[:last] + string(signs[digits[last]-'0']), true
	}
	packed := make([]byte, t.Size())
	packed[len(packed)-1] = packedPositive
	if negative {
		packed[len(packed)-1] = packedNegative
	}
	for i := range len(digits) {
		nibble := 2*len(packed) - 1 - len(digits) + i
		packed[nibble/2] |= (digits[i] - '0') << (4 - nibble%2*4)
	}
	return string(packed), true
}

func decodeNumber(t schema.Type, b string) (v value.Value, ok bool) {
	switch t.Kind {
	case schema.R:
		return value.NewFloat(fromHPReal(b)), true
	case schema.E:
		f := math.Float64frombits(unsigned(b))
		if len(b) == 4 {
			f = float64(math.Float32frombits(uint32(unsigned(b))))
		}
		return value.NewFloat(f), !math.IsNaN(f)
	case schema.Z, schema.P, schema.Decimal:
		return decodeDigits(t, b)
	case schema.K, schema.Uint:
		v = value.NewUint(unsigned(b))
	default:
		v = value.NewInt(signed(b))
	}
	if t.Scale > 0 {
		negative, digits := v.Digits()
		v = value.DecimalFromDigits(negative, []byte(digits), t.Scale)
	}
	return v, true
}

func decodeDigits(t schema.Type, b string) (value.Value, bool) {
	digits := make([]byte, 0, 40)
	negative, ok := false, true
	last := b[len(b)-1]
	switch {
	case (last == 0 || last == ' ') && strings.Count(b, b[len(b)-1:]) == len(b):
		digits = append(digits, '0') // an item that was never filled
	case t.Kind == schema.Z:
		if digit := strings.IndexByte(zonedPositive+zonedNegative, last); digit >= 0 {
			last, negative = '0'+byte(digit%10), digit >= 10
		}
		digits = append(append(digits, b[:len(b)-1]...), last)
	default:
		for i := range len(b) {
			digits = append(digits, '0'+b[i]>>4, '0'+b[i]&0xF)
		}
		digits, negative = digits[:len(digits)-1], last&0xF == packedNegative
		ok = last&0xF > 9 && (len(digits) == t.Digits() || digits[0] == '0')
	}
	for _, d := range digits {
		ok = ok && '0' <= d && d <= '9'
	}
	v := value.DecimalFromDigits(negative, digits, t.Scale)
	if valueKind(t) == value.Int {
		v, _ = v.Integer()
	}
	return v, ok
}
