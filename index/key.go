package index

import (
	"encoding/binary"
	"math"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/recordnumber"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

const (
	nullMark  = 0x00
	valueMark = 0x01

	// A key of variable length ends in two bytes: a zero and textEnds, or a blank and padding.
	textEnds = 0x01
	endSize  = 2

	// These follow a blank in a CHAR key.
	belowPadding = 0x01
	padding      = 0x02
	abovePadding = 0x03
)

// AppendKey appends the key of a record, and reports whether a segment of it is NULL.
func (x *Index) AppendKey(dst []byte, record string) (key []byte, hasNull bool) {
	for i := range x.Segments {
		part := x.Segments[i].partOf(x.layout, record)
		dst, hasNull = x.Segments[i].append(dst, part), hasNull || part.Kind == Null
	}
	return dst, hasNull
}

// CompleteEntry appends what follows a record's key in its entry.
func (x *Index) CompleteEntry(key []byte, record string, number uint64) []byte {
	for i := range x.SortItem {
		key = x.SortItem[i].append(key, x.SortItem[i].partOf(x.layout, record))
	}
	return recordnumber.Append(key, number)
}

// EmptyKey returns the key of all blanks and zeros, which an (EMPTY) index leaves out.
func (x *Index) EmptyKey() string {
	var key []byte
	for i := range x.Segments {
		key = x.Segments[i].append(key, Part{Whole, codec.Zero(x.Segments[i].Type)})
	}
	return string(key)
}

// append adds the key of a NULL or a whole value.
func (s *Segment) append(dst []byte, part Part) []byte {
	start := len(dst)
	if part.Kind == Null {
		dst = append(dst, nullMark)
	} else {
		if s.Nullable {
			dst = append(dst, valueMark)
		}
		if s.RightJustified {
			dst = value.AppendEscaped(dst, justifiedRank(s.fold(part.Bytes)))
		}
		dst = s.appendValue(dst, part.Bytes)
	}
	if s.Descending {
		value.Invert(dst[start:])
	}
	return dst
}

func (s *Segment) appendValue(dst []byte, bytes string) []byte {
	switch s.Type.Kind {
	case schema.X, schema.U, schema.B, schema.K, schema.Uint:
		return append(dst, bytes...)
	case schema.I, schema.J, schema.Int, schema.Date, schema.DateTime, schema.Time:
		return append(append(dst, bytes[0]^0x80), bytes[1:]...)
	case schema.Z, schema.P, schema.Decimal:
		return appendDigits(dst, codec.Decode(s.Type, bytes), s.Type.Digits())
	case schema.E:
		return appendFloat(dst, bytes)
	case schema.R:
		// By the float64 that SQL sees, since an R4 has two bits more than that.
		ieee := math.Float64bits(codec.Decode(s.Type, bytes).Float())
		return appendFloat(dst, string(binary.BigEndian.AppendUint64(nil, ieee)))
	case schema.Char:
		return value.AppendPadded(dst, s.fold(bytes))
	default:
		return value.AppendEscaped(dst, s.fold(bytes))
	}
}

func (s *Segment) fold(text string) string {
	if s.Type.CaseBlind {
		return value.Fold(text)
	}
	return text
}

func appendDigits(dst []byte, n value.Value, precision int) []byte {
	negative, digits := n.Digits()
	sign := byte(1)
	if negative {
		sign = 0
	}
	dst = append(dst, sign)
	digit := func(fromEnd int) (d byte) {
		if fromEnd <= len(digits) {
			d = digits[len(digits)-fromEnd] - '0'
		}
		if negative {
			return 9 - d
		}
		return d
	}
	for place := precision + precision%2; place > 0; place -= 2 {
		dst = append(dst, digit(place)<<4|digit(place-1))
	}
	return dst
}

func appendFloat(dst []byte, ieee string) []byte {
	start := len(dst)
	dst = append(dst, ieee...)
	if isZero := ieee[0]&0x7F == 0 && strings.Trim(ieee[1:], "\x00") == ""; ieee[0] < 0x80 || isZero {
		dst[start] |= 0x80
	} else {
		value.Invert(dst[start:])
	}
	return dst
}

// read takes the segment off the front of a key. For a segment of text it
// appends that text to buffer: padded if the size is fixed, folded if case-blind.
func (s *Segment) read(buffer, key []byte) (text []byte, isNull bool, rest []byte) {
	var mask byte
	if s.Descending {
		mask = 0xFF
	}
	if s.Nullable {
		if key[0]^mask == nullMark {
			return buffer, true, key[1:]
		}
		key = key[1:]
	}
	if s.RightJustified {
		_, key = readVarying(buffer, key, mask, 0, textEnds)
	}
	if size := s.keySize(); size > 0 {
		if buffer = append(buffer, key[:size]...); s.Descending {
			value.Invert(buffer[len(buffer)-size:])
		}
		return buffer, false, key[size:]
	}
	if s.Type.Kind == schema.Char {
		text, rest = readVarying(buffer, key, mask, ' ', padding)
	} else {
		text, rest = readVarying(buffer, key, mask, 0, textEnds)
	}
	return text, false, rest
}

func readVarying(buffer, key []byte, mask, escape, end byte) (text, rest []byte) {
	for at := 0; ; at++ {
		c := key[at] ^ mask
		if c == escape {
			if at++; key[at]^mask == end {
				return buffer, key[at+1:]
			}
		}
		buffer = append(buffer, c)
	}
}

// keySize returns the size of a value's key, or 0 if that varies.
func (s *Segment) keySize() int {
	switch s.Type.Kind {
	case schema.Z, schema.P, schema.Decimal:
		return 1 + (s.Type.Digits()+1)/2
	case schema.R:
		return 8
	default:
		return s.Type.Size()
	}
}
