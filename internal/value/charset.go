package value

import (
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Charset is the character set of X and U items. Values are always UTF-8.
type Charset string

// The character sets.
const (
	UTF8   Charset = ""
	Latin1 Charset = "latin1"
	Roman8 Charset = "roman8"
)

// ParseCharset reads the name of a character set.
func ParseCharset(name string) (Charset, error) {
	switch strings.ReplaceAll(strings.ToLower(name), "-", "") {
	case "utf8", "utf8mb3", "utf8mb4":
		return UTF8, nil
	case "latin1", "iso88591":
		return Latin1, nil
	case "roman8", "hproman8", "hp8":
		return Roman8, nil
	}
	return UTF8, dberr.New(dberr.BadOption, "unknown character set %s; use utf8, latin1 or roman8", dberr.Quote(name))
}

func (c Charset) String() string {
	if c == UTF8 {
		return "utf8"
	}
	return string(c)
}

// Both single-byte sets agree with Unicode below this byte.
const upperHalf = 0xA0

// Roman-8 leaves 0xFF undefined; a private-use character lets it survive a round trip.
var roman8Upper = []rune("" +
	"\u00a0ÀÂÈÊËÎÏ´ˋˆ¨˜ÙÛ₤" +
	"¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢" +
	"âêôûáéóúàèòùäëöü" +
	"ÅîØÆåíøæÄìÖÜÉïßÔ" +
	"ÁÃãÐðÍÌÓÒÕõŠšÚŸÿ" +
	"Þþ·µ¶¾—¼½ªº«■»±\uf8ff")

var roman8Bytes = func() map[rune]byte {
	bytes := make(map[rune]byte, len(roman8Upper))
	for i, r := range roman8Upper {
		bytes[r] = byte(upperHalf + i)
	}
	return bytes
}()

// weight returns the byte of the first character of s, and its size in s.
// Characters that the set lacks weigh more than any byte.
func (c Charset) weight(s string) (weight rune, size int) {
	r, size := utf8.DecodeRuneInString(s)
	if r < upperHalf || c == Latin1 && r <= 0xFF {
		return r, size
	}
	if b, ok := roman8Bytes[r]; ok && c == Roman8 {
		return rune(b), size
	}
	return 0x100 + r, size
}

// Encode converts text to the character set. At a character that the set lacks
// it stops, and returns what came before with ok false.
func (c Charset) Encode(text string) (encoded string, ok bool) {
	if c == UTF8 {
		return text, true
	}
	bytes := make([]byte, 0, len(text))
	for text != "" {
		weight, size := c.weight(text)
		if weight > 0xFF {
			return string(bytes), false
		}
		bytes, text = append(bytes, byte(weight)), text[size:]
	}
	return string(bytes), true
}

// Decode converts bytes of the character set to UTF-8.
func (c Charset) Decode(encoded string) string {
	if c == UTF8 {
		return encoded
	}
	text := make([]byte, 0, len(encoded))
	for i := range len(encoded) {
		r := rune(encoded[i])
		if c == Roman8 && r >= upperHalf {
			r = roman8Upper[r-upperHalf]
		}
		text = utf8.AppendRune(text, r)
	}
	return string(text)
}
