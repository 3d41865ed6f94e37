package wire

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/internal/value"
)

// readArgs reads the parameters of an execution: which are NULL, perhaps their types, and the other values.
func (s *statement) readArgs(f *fields) ([]session.Arg, error) {
	const unsigned = 0x80
	count := uint64(s.script.Slots)
	nulls := f.bytes((count + 7) / 8)
	if count > 0 && f.uint(1) != 0 {
		s.types = slices.Clone(f.bytes(2 * count))
	}
	if s.longErr != nil || f.short || uint64(len(s.types)) != 2*count {
		return nil, cmp.Or(s.longErr, error(errMalformed))
	}
	args := make([]session.Arg, count)
	for i := range count {
		var err error
		if data, isLong := s.long[i]; isLong {
			args[i].Value = stringOf(s.types[2*i], string(data))
		} else if nulls[i/8]&(1<<(i%8)) == 0 {
			args[i].Value, err = readValue(f, s.types[2*i], s.types[2*i+1]&unsigned != 0)
		}
		if f.short {
			return nil, errMalformed
		}
		if err != nil {
			return nil, dberr.Prefix(err, "argument %d", i+1)
		}
	}
	return args, nil
}

// integerSizes has the bytes that each type of integer takes in a packet.
var integerSizes = [256]uint64{mysql.TypeTiny: 1, mysql.TypeShort: 2, mysql.TypeYear: 2, mysql.TypeInt24: 4, mysql.TypeLong: 4, mysql.TypeLongLong: 8}

func readValue(f *fields, code byte, unsigned bool) (v value.Value, err error) {
	if size := integerSizes[code]; size > 0 {
		n, spare := f.uint(size), 64-8*size
		if unsigned {
			return value.NewUint(n), nil
		}
		return value.NewInt(int64(n<<spare) >> spare), nil
	}
	switch code {
	case mysql.TypeNull:
		return v, nil
	case mysql.TypeFloat:
		return finite(float64(math.Float32frombits(uint32(f.uint(4)))))
	case mysql.TypeDouble:
		return finite(math.Float64frombits(f.uint(8)))
	case mysql.TypeDecimal, mysql.TypeNewDecimal:
		return value.NewText(f.string()).Number()
	case mysql.TypeDate, mysql.TypeDateTime, mysql.TypeTimestamp:
		return readDate(&fields{rest: f.bytes(f.uint(1))}, code)
	case mysql.TypeTime:
		return readTime(&fields{rest: f.bytes(f.uint(1))})
	default:
		return stringOf(code, f.string()), nil
	}
}

func finite(x float64) (value.Value, error) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return value.Value{}, dberr.New(dberr.BadValue, "SQL has no number for %v; pass NULL", x)
	}
	return value.NewFloat(x), nil
}

// stringOf looks at the bytes too, since some clients give text and bytes the same type.
func stringOf(code byte, s string) value.Value {
	if mysql.TypeTinyBlob <= code && code <= mysql.TypeBlob || !utf8.ValidString(s) {
		return value.NewBytes(s)
	}
	return value.NewText(s)
}

// readDate counts on the zeros past the end of f, since a client leaves out the parts that are zero.
func readDate(f *fields, code byte) (value.Value, error) {
	text := fmt.Sprintf("%04d-%02d-%02d", f.uint(2), f.uint(1), f.uint(1))
	if code != mysql.TypeDate {
		text += " " + readClock(f, 0)
	}
	return value.NewText(text).Temporal(value.DateTime)
}

func readTime(f *fields) (value.Value, error) {
	sign := ""
	if f.uint(1) != 0 {
		sign = "-"
	}
	return value.NewText(sign + readClock(f, f.uint(4))).Temporal(value.Time)
}

func readClock(f *fields, days uint64) string {
	return fmt.Sprintf("%02d:%02d:%02d.%06d", 24*days+f.uint(1), f.uint(1), f.uint(1), f.uint(4))
}
