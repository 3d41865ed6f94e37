package value

import (
	"encoding/binary"
	"math"
	"strings"
)

// The first byte of a sort key. Text sorts after every number and date.
const (
	nullKey byte = iota
	hugeNegativeKey
	numberKey
	hugePositiveKey
	temporalKey
	textKey
)

// These follow a zero, or a blank, in the key of a text.
const (
	textEnds    = 0x01
	escapedZero = 0xFF

	belowPadding = 0x01
	padding      = 0x02
	abovePadding = 0x03
)

// AppendKey appends bytes that sort as the values of the domain do, that are
// the same for equal values, and that start no other key. It serves sorting and
// hashing within a statement, and is never stored in a database.
func (d Domain) AppendKey(dst []byte, v Value) []byte {
	switch {
	case v.kind == Null:
		return append(dst, nullKey)
	case v.kind.IsString():
		return d.appendText(append(dst, textKey), v.s)
	case v.kind.IsTemporal():
		return binary.BigEndian.AppendUint32(appendInt(append(dst, temporalKey), v.n), uint32(v.nanos))
	case d.Kind == Float:
		bits := math.Float64bits(v.Float() + 0) // the sum turns -0 into 0
		if bits>>63 != 0 {
			bits = ^bits ^ 1<<63
		}
		return binary.BigEndian.AppendUint64(append(dst, numberKey), bits^1<<63)
	case v.kind == Int || v.isSmall() && v.scale == 0:
		return append(appendInt(append(dst, numberKey), v.n), 1)
	default:
		return appendNumber(dst, v)
	}
}

func appendInt(dst []byte, n int64) []byte {
	return binary.BigEndian.AppendUint64(dst, uint64(n)^1<<63)
}

// appendNumber adds the whole part, then 0, 1 or 2 for a fraction that is negative, absent or positive, then its digits.
func appendNumber(dst []byte, v Value) []byte {
	v, finite := v.Exact()
	if !finite && v.Sign() < 0 {
		return append(dst, hugeNegativeKey, 0, 0)
	} else if !finite {
		return append(dst, hugePositiveKey, 0xFF, 0xFF)
	}
	negative, digits := v.Digits()
	digits = strings.Repeat("0", max(0, v.Scale()+1-len(digits))) + digits
	whole, fraction := digits[:len(digits)-v.Scale()], strings.TrimRight(digits[len(digits)-v.Scale():], "0")
	var start int
	switch n := DecimalFromDigits(negative, []byte(whole), 0); {
	case n.isSmall() && fraction == "":
		return append(appendInt(append(dst, numberKey), n.n), 1)
	case n.isSmall() && negative:
		dst = append(appendInt(append(dst, numberKey), n.n), 0)
		start = len(dst)
	case n.isSmall():
		dst = append(appendInt(append(dst, numberKey), n.n), 2)
	case negative:
		start = len(dst) + 1
		dst = append(binary.BigEndian.AppendUint16(append(dst, hugeNegativeKey), uint16(len(whole))), whole...)
	default:
		dst = append(binary.BigEndian.AppendUint16(append(dst, hugePositiveKey), uint16(len(whole))), whole...)
	}
	if dst = append(append(dst, fraction...), 0); negative {
		Invert(dst[start:])
	}
	return dst
}

// Invert flips every bit, which reverses the order of keys.
func Invert(key []byte) {
	for i := range key {
		key[i] = ^key[i]
	}
}

func (c Collation) appendText(dst []byte, text string) []byte {
	if c.CaseBlind {
		text = Fold(text)
	}
	if c.Charset != UTF8 {
		var weights []byte
		for text != "" {
			weight, size := c.Charset.weight(text)
			if weights = append(weights, byte(min(weight, 0xFF))); weight >= 0xFF {
				// The digits keep blanks and zeros out, which would be taken for the text's own.
				weights = append(weights, 0x80|byte(weight>>14), 0x80|byte(weight>>7), 0x80|byte(weight))
			}
			text = text[size:]
		}
		text = string(weights)
	}
	if c.Padded {
		return AppendPadded(dst, text)
	}
	return AppendEscaped(dst, text)
}

// AppendEscaped appends the key of a text that compares by its bytes: each 00 as 00 FF, and then 00 01.
func AppendEscaped(dst []byte, text string) []byte {
	for {
		before, after, found := strings.Cut(text, "\x00")
		if dst = append(append(dst, before...), 0); !found {
			return append(dst, textEnds)
		}
		dst, text = append(dst, escapedZero), after
	}
}

// AppendPadded appends the key of a text that compares as if blanks followed
// without end: 20 02 for those, and 20 01 or 20 03 for each blank within, as
// the next other byte is below or above a blank.
func AppendPadded(dst []byte, text string) []byte {
	for {
		at := strings.IndexByte(text, ' ')
		if at < 0 {
			at = len(text)
		}
		rest := strings.TrimLeft(text[at:], " ")
		if dst = append(dst, text[:at]...); rest == "" {
			return append(dst, ' ', padding)
		}
		side := byte(abovePadding)
		if rest[0] < ' ' {
			side = belowPadding
		}
		for range len(text) - at - len(rest) {
			dst = append(dst, ' ', side)
		}
		text = rest
	}
}
