package laws_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/dbfind/dbfind/internal/check"
)

// keyType is a type of item or column, with values that fit it and constants that need not.
type keyType struct {
	name     string
	isImage  bool
	charset  string
	isText   bool
	stored   func(*rand.Rand) cell
	constant func(*rand.Rand) cell
	collation
}

func pick[T any](r *rand.Rand, list ...T) T { return list[r.IntN(len(list))] }

// Letters come up often, so that values share their prefixes.
var (
	asciiAlphabet  = strings.Split("AAAABBBab01  @?#<>=%_\\'!~\x00\x01\t\x7f", "")
	latin1Alphabet = append(strings.Split("éÿÉ", ""), asciiAlphabet...)
	wideAlphabet   = append(strings.Split("éÉ中😀", ""), asciiAlphabet...)
)

func randomText(r *rand.Rand, alphabet []string, most int, size func(string) int) (s string) {
	for range r.IntN(most + 1) {
		if longer := s + pick(r, alphabet...); size(longer) <= most {
			s = longer
		}
	}
	return s
}

func byteCount(s string) int { return len(s) }

func textType(name string, alphabet []string, most int, size func(string) int, c collation) keyType {
	return keyType{
		name: name, isImage: !strings.Contains(name, "("), isText: true, collation: c,
		stored: func(r *rand.Rand) cell {
			s := randomText(r, alphabet, most, size)
			if name[0] == 'B' {
				s += strings.Repeat("\x00", most-len(s))
			}
			return textCell(s)
		},
		constant: func(r *rand.Rand) cell { return textCell(randomText(r, alphabet, most+2, size)) },
	}
}

func latin1Type() keyType {
	encode := func(s string) string { return check.Must(charmap.ISO8859_1.NewEncoder().String(s)) }
	t := textType("X4", latin1Alphabet, 4, utf8.RuneCountInString, collation{padded: true, encode: encode})
	t.charset = "latin1"
	return t
}

func exactCell(n *big.Rat) cell { return cell{number: n, goArg: n.FloatString(4)} }

// exactType holds the multiples of 1/unit from low to high.
func exactType(name, low, high string, unit int64) keyType {
	lowest, _ := new(big.Rat).SetString(low)
	highest, _ := new(big.Rat).SetString(high)
	near := func(r *rand.Rand, steps int64) *big.Rat {
		base := pick(r, lowest, highest, new(big.Rat), new(big.Rat), big.NewRat(100, 1), big.NewRat(-100, 1))
		return new(big.Rat).Add(base, big.NewRat(r.Int64N(8*steps+1)-4*steps, steps*unit))
	}
	return keyType{
		name: name, isImage: len(name) <= 3 && name != "INT",
		stored: func(r *rand.Rand) cell {
			for {
				if n := near(r, 1); n.Cmp(lowest) >= 0 && n.Cmp(highest) <= 0 {
					return exactCell(n)
				}
			}
		},
		constant: func(r *rand.Rand) cell {
			c := exactCell(near(r, pick[int64](r, 1, 1, 2, 10)))
			if c.number.IsInt() && c.number.Num().IsInt64() {
				c.goArg = c.number.Num().Int64()
			}
			return c
		},
	}
}

func floatType(name string) keyType {
	floatCell := func(f float64) cell { return cell{number: new(big.Rat).SetFloat64(f), goArg: f} }
	stored := func(r *rand.Rand) cell {
		return floatCell(pick(r, 1, 1, -1.0) * float64(r.IntN(12)) * pick(r, 0.25, 1, 1024))
	}
	return keyType{name: name, isImage: len(name) == 2, stored: stored, constant: func(r *rand.Rand) cell {
		f := stored(r).goArg.(float64)
		return floatCell(pick(r, f, f, math.Nextafter(f, 1e9), math.Nextafter(f, -1e9), f+0.1, f*1e300))
	}}
}

func dateType(name string, unit time.Duration) keyType {
	near := func(r *rand.Rand, step time.Duration) cell {
		return dateCell(time.Date(pick(r, 1969, 1970, 2024), 1, 1, 0, 0, 0, 0, time.UTC).Add(time.Duration(r.IntN(9)-4) * step))
	}
	return keyType{
		name:     name,
		stored:   func(r *rand.Rand) cell { return near(r, unit) },
		constant: func(r *rand.Rand) cell { return near(r, pick(r, unit, unit, unit/2)) },
	}
}

var keyTypes = []keyType{
	textType("X4", asciiAlphabet, 4, byteCount, collation{padded: true}),
	textType("X6", wideAlphabet, 6, byteCount, collation{padded: true}),
	textType("U4", asciiAlphabet, 4, byteCount, collation{padded: true}),
	textType("B4", asciiAlphabet, 4, byteCount, collation{binary: true}),
	latin1Type(),
	exactType("I1", "-32768", "32767", 1),
	exactType("J2", "-2147483648", "2147483647", 1),
	exactType("I4", "-9223372036854775808", "9223372036854775807", 1),
	exactType("K1", "0", "65535", 1),
	exactType("K4", "0", "18446744073709551615", 1),
	exactType("Z4", "-9999", "9999", 1),
	exactType("P8", "-9999999", "9999999", 1),
	exactType("P24", "-99999999999999999999999", "99999999999999999999999", 1),
	floatType("E2"), floatType("E4"), floatType("R2"), floatType("R4"),

	textType("CHAR(4)", wideAlphabet, 4, utf8.RuneCountInString, collation{padded: true}),
	textType("VARCHAR(4)", wideAlphabet, 4, utf8.RuneCountInString, collation{}),
	textType("CHAR(4) COLLATE utf8mb4_general_ci", wideAlphabet, 4, utf8.RuneCountInString, collation{padded: true, caseBlind: true}),
	textType("VARCHAR(4) COLLATE utf8mb4_general_ci", wideAlphabet, 4, utf8.RuneCountInString, collation{caseBlind: true}),
	textType("VARBINARY(5)", wideAlphabet, 5, byteCount, collation{binary: true}),
	exactType("TINYINT", "-128", "127", 1),
	exactType("INT", "-2147483648", "2147483647", 1),
	exactType("BIGINT UNSIGNED", "0", "18446744073709551615", 1),
	exactType("DECIMAL(5,2)", "-999.99", "999.99", 100),
	floatType("FLOAT"), floatType("DOUBLE"),
	dateType("DATE", 24*time.Hour), dateType("DATETIME", time.Second), dateType("DATETIME(3)", time.Millisecond),
}
