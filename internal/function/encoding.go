package function

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"math/bits"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var encodingFunctions = family{
	"ascii":       define(1, 1, givesInt, func(c *call) value.Value { return code(c.text(0)[:min(1, len(c.text(0)))]) }),
	"ord":         define(1, 1, givesInt, func(c *call) value.Value { return code(c.head(c.text(0), 1)) }),
	"char":        define(1, Any, givesBytes, fromCodes).seeingNull(),
	"hex":         define(1, 1, givesText, toHex),
	"unhex":       define(1, 1, givesBytes, fromHex),
	"bin":         define(1, 1, givesText, func(c *call) value.Value { return inBase(c.bits(0), 2) }),
	"oct":         define(1, 1, givesText, func(c *call) value.Value { return inBase(c.bits(0), 8) }),
	"conv":        define(3, 3, givesText, convertBase),
	"to_base64":   define(1, 1, givesText, toBase64),
	"from_base64": define(1, 1, givesBytes, fromBase64),
	"quote":       define(1, 1, givesString, quote).seeingNull(),
}

// code reads the bytes of a character as a big-endian number.
func code(character string) value.Value {
	var n int64
	for _, b := range []byte(character) {
		n = n<<8 | int64(b)
	}
	return value.NewInt(n)
}

func fromCodes(c *call) value.Value {
	var b []byte
	for i, v := range c.args {
		if v.IsNull() {
			continue
		}
		n := c.bits(i)
		if bits.Len64(n) > 32 {
			return c.fail(dberr.OutOfRange, "%s is no character code; write one from 0 to 4294967295", c.quoted(i))
		}
		b = append(b, binary.BigEndian.AppendUint64(nil, n)[bits.LeadingZeros64(n|1)/8:]...)
	}
	return value.NewBytes(string(b))
}

func inBase(n uint64, base int) value.Value {
	return value.NewText(strings.ToUpper(strconv.FormatUint(n, base)))
}

func toHex(c *call) value.Value {
	if c.args[0].Kind().IsNumber() {
		return inBase(c.bits(0), 16)
	}
	if !c.allows(2 * int64(len(c.text(0)))) {
		return null
	}
	return value.NewText(strings.ToUpper(hex.EncodeToString([]byte(c.text(0)))))
}

func bytesOrNull(b []byte, err error) value.Value {
	if err != nil {
		return null
	}
	return value.NewBytes(string(b))
}

func fromHex(c *call) value.Value {
	digits := c.text(0)
	return bytesOrNull(hex.DecodeString(strings.Repeat("0", len(digits)%2) + digits))
}

// convertBase takes a negative target base to ask for a signed result.
func convertBase(c *call) value.Value {
	from, to := c.int(1), c.int(2)
	from, signed, to := max(from, -from), to < 0, max(to, -to)
	if min(from, to) < 2 || max(from, to) > 36 {
		return null
	}
	digits, negative := strings.CutPrefix(strings.TrimSpace(c.text(0)), "-")
	n, err := strconv.ParseUint(digits, from, 64)
	if err != nil {
		return c.fail(dberr.BadValue, "%s is not a number of 64 bits in base %d", c.quoted(0), from)
	}
	if negative {
		n = -n
	}
	if signed {
		return value.NewText(strings.ToUpper(strconv.FormatInt(int64(n), to)))
	}
	return inBase(n, to)
}

func toBase64(c *call) value.Value {
	const lineLength = 76
	encoded := base64.StdEncoding.EncodeToString([]byte(c.text(0)))
	c.allows(int64(len(encoded)))
	var lines []string
	for ; len(encoded) > lineLength; encoded = encoded[lineLength:] {
		lines = append(lines, encoded[:lineLength])
	}
	return value.NewText(strings.Join(append(lines, encoded), "\n"))
}

func fromBase64(c *call) value.Value {
	return bytesOrNull(base64.StdEncoding.DecodeString(strings.Join(strings.Fields(c.text(0)), "")))
}

var quoteEscapes = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\x00", `\0`, "\x1A", `\Z`)

func quote(c *call) value.Value {
	if c.args[0].IsNull() {
		return value.NewText("NULL")
	}
	quoted := "'" + quoteEscapes.Replace(c.text(0)) + "'"
	c.allows(int64(len(quoted)))
	return c.string(quoted)
}
