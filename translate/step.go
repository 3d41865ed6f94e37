package translate

import (
	"math"
	"strings"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// wholeEdge moves the edge of a prefix to the lowest or highest value that has it.
func wholeEdge(segment *index.Segment, e index.Edge) index.Edge {
	t := segment.Type
	if e.Kind == index.Whole {
		return e
	}
	if e.Kind = index.Whole; segment.IsText() {
		filler := "\x00"
		if e.After {
			filler = "\xFF"
		}
		e.Bytes += strings.Repeat(filler, t.Size()-len(e.Bytes))
		return e
	}
	extreme, highest := codec.Extremes(t)
	if t.Kind == schema.E {
		extreme, highest = value.NewFloat(math.Inf(-1)), value.NewFloat(math.Inf(1))
	}
	if e.After {
		extreme = highest
	}
	e.Bytes, _ = codec.Encode(t, extreme) // an extreme fits
	return e
}

// closedEnds returns the first and last value of a span, for the modes that know no open end.
// If the span holds no value, the first is above the last.
func closedEnds(segment *index.Segment, s *span) (first, last string) {
	low, high := wholeEdge(segment, s.low.Edge), wholeEdge(segment, s.high.Edge)
	first, last = low.Bytes, high.Bytes
	starts, ends := true, true
	if low.After {
		first, starts = step(segment.Type, first, true)
	}
	if !high.After {
		last, ends = step(segment.Type, last, false)
	}
	if !starts || !ends {
		return wholeEdge(segment, index.After(anyValue)).Bytes, wholeEdge(segment, index.Before(anyValue)).Bytes
	}
	return first, last
}

// step returns the next value of a type above or below the given one, and false if there is none.
func step(t schema.Type, bytes string, up bool) (string, bool) {
	kind := codec.Domain(t).Kind
	switch {
	case kind.IsString():
		return count(bytes, up)
	case kind == value.Float:
		return stepFloat(t, bytes, up)
	}
	op := value.Minus
	if up {
		op = value.Plus
	}
	next, err := op.Apply(codec.Decode(t, bytes), value.NewDecimal(1, t.Scale))
	if err == nil {
		bytes, err = codec.Encode(t, next)
	}
	return bytes, err == nil
}

// count adds or subtracts one in a big-endian number, and reports false if that wraps around.
func count(bytes string, up bool) (string, bool) {
	b := []byte(bytes)
	for i := len(b) - 1; i >= 0; i-- {
		if up {
			b[i]++
		} else {
			b[i]--
		}
		if up && b[i] != 0 || !up && b[i] != 0xFF {
			return string(b), true
		}
	}
	return "", false
}

// stepFloat counts in the magnitude, which follows the sign bit in both kinds
// of real. An R4 may take several counts to reach another float64.
func stepFloat(t schema.Type, bytes string, up bool) (string, bool) {
	from := codec.Decode(t, bytes).Float()
	if from == 0 {
		bytes = codec.Zero(t)
		if !up {
			bytes = "\x80" + bytes[1:]
		}
	}
	sign := bytes[0] & 0x80
	for {
		next, ok := count(bytes, up == (sign == 0))
		if !ok || next[0]&0x80 != sign || codec.CheckBytes(t, next) != nil {
			return "", false
		}
		if bytes = next; codec.Decode(t, bytes).Float() != from {
			return bytes, true
		}
	}
}
