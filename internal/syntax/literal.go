package syntax

import (
	"encoding/hex"
	"math/big"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// otherCharsets are the introducers of MySQL's character sets that we do not decode.
var otherCharsets = wordSet(`_ARMSCII8 _BIG5 _CP1250 _CP1251 _CP1256 _CP1257 _CP850 _CP852 _CP866 _CP932
	_DEC8 _EUCJPMS _EUCKR _GB18030 _GB2312 _GBK _GEOSTD8 _GREEK _HEBREW _HP8 _KEYBCS2 _KOI8R _KOI8U _LATIN2
	_LATIN5 _LATIN7 _MACCE _MACROMAN _SJIS _SWE7 _TIS620 _UCS2 _UJIS _UTF16 _UTF16LE _UTF32`)

// literal reads a constant, or returns nil if none comes next.
func (p *parser) literal() *Literal {
	at, kind := p.at(), p.kind()
	v, ok := p.constant()
	if !ok {
		return nil
	}
	if len(p.literals) == 0 {
		p.literals = make([]Literal, min(1+(len(p.tokens)-p.next)/8, 512))
	}
	literal := &p.literals[0]
	p.literals = p.literals[1:]
	*literal = Literal{At: at, Value: v, Digits: kind == bytesToken}
	return literal
}

func (p *parser) constant() (value.Value, bool) {
	switch p.kind() {
	case numberToken:
		return p.number(""), true
	case stringToken:
		return value.NewText(p.string()), true
	case bytesToken:
		return value.NewBytes(p.bytes()), true
	case symbolToken:
		if p.seesSignedNumber() {
			return p.number(p.take()), true
		}
	case wordToken:
		if word := p.which("NULL", "TRUE", "FALSE"); word == "NULL" {
			return value.Value{}, true
		} else if word != "" {
			return value.NewBool(word == "TRUE"), true
		}
		if ahead := p.kindAhead(); ahead == stringToken || ahead == bytesToken {
			return p.introduced()
		}
	}
	return value.Value{}, false
}

func (p *parser) seesSignedNumber() bool { return p.sees("-", "+") && p.kindAhead() == numberToken }

func (p *parser) number(sign string) value.Value {
	at := p.at()
	text := sign + p.take()
	if !strings.Contains(text, ".") {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return value.NewInt(n)
		}
	}
	v, ok := value.ParseNumber(text)
	if !ok {
		fail(at, dberr.OutOfRange, "the number %s is too large or has too many digits", dberr.Quote(text))
	}
	return v
}

// unsigned reads a whole number of at most the given number of bits.
func (p *parser) unsigned(bits int) uint64 {
	n, err := strconv.ParseUint(p.key(), 10, bits)
	if err != nil {
		p.expected("a whole number up to " + strconv.FormatUint(^uint64(0)>>(64-bits), 10))
	}
	p.next++
	return n
}

// size reads a length or a number of places.
func (p *parser) size() int { return int(p.unsigned(31)) }

// introduced reads a string that has its type or its character set before it.
func (p *parser) introduced() (value.Value, bool) {
	if otherCharsets[p.key()] {
		unsupported(p.at(), "the character set "+strings.ToLower(p.key()[1:]))
	}
	at := p.at()
	introducer := p.which("DATE", "TIME", "TIMESTAMP", "_BINARY", "_UTF8MB4", "_UTF8MB3", "_UTF8", "_ASCII", "_LATIN1")
	switch {
	case introducer == "":
		return value.Value{}, false
	case introducer == "DATE":
		return temporal(at, value.Date, p.string()), true
	case introducer == "TIME":
		return temporal(at, value.Time, p.string()), true
	case introducer == "TIMESTAMP":
		return temporal(at, value.DateTime, p.string()), true
	case introducer == "_LATIN1" && p.kind() == bytesToken:
		return value.NewText(value.Latin1.Decode(p.bytes())), true
	}
	read := p.string
	if p.kind() == bytesToken {
		read = p.bytes
	}
	if introducer == "_BINARY" {
		return value.NewBytes(read()), true
	}
	return value.NewText(read()), true
}

func temporal(at At, kind value.Kind, text string) value.Value {
	v, err := value.NewText(text).Temporal(kind)
	if err != nil {
		panic(failure{dberr.Place(err, at.Position())})
	}
	if kind == value.Date && v.Kind() != value.Date {
		fail(at, dberr.BadValue, "%s is more than a date; write TIMESTAMP before it", dberr.Quote(text))
	}
	return value.NewTemporal(kind, v.Time())
}

// string reads a string, joined with any that follow it.
func (p *parser) string() string {
	if p.kind() != stringToken {
		p.expected("a string")
	}
	if p.kindAhead() != stringToken {
		return unquote(p.take())
	}
	var b strings.Builder
	for p.kind() == stringToken {
		b.WriteString(unquote(p.take()))
	}
	return b.String()
}

// unquote returns what a string or a quoted name stands for.
func unquote(spelling string) string {
	quote := spelling[len(spelling)-1]
	text := spelling[strings.IndexByte(spelling, quote)+1 : len(spelling)-1]
	if strings.IndexByte(text, quote) < 0 && !strings.Contains(text, `\`) {
		return text
	}
	var b strings.Builder
	b.Grow(len(text))
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c == quote {
			i++
		} else if c == '\\' && quote != '`' {
			i++
			if c = unescape(text[i]); c == '_' || c == '%' {
				b.WriteByte('\\') // for LIKE to see
			}
		}
		b.WriteByte(c)
	}
	return b.String()
}

func unescape(c byte) byte {
	const escapes, meanings = "0bnrtZ", "\x00\b\n\r\t\x1a"
	if i := strings.IndexByte(escapes, c); i >= 0 {
		return meanings[i]
	}
	return c
}

// bytes reads a literal of hexadecimal or binary digits.
func (p *parser) bytes() string {
	key := p.key()
	radix, digits := key[1], key[2:]
	if key[1] == '\'' {
		radix, digits = key[0], key[2:len(key)-1]
	} else if radix == 'X' && len(digits)%2 == 1 {
		digits = "0" + digits
	}
	if radix == 'B' {
		if strings.Trim(digits, "01") != "" {
			p.expected("only 0 and 1 between the quotes")
		}
		p.next++
		bits, _ := new(big.Int).SetString("0"+digits, 2)
		return string(bits.FillBytes(make([]byte, (len(digits)+7)/8)))
	}
	decoded, err := hex.DecodeString(digits)
	if err != nil {
		p.expected("pairs of hexadecimal digits between the quotes")
	}
	p.next++
	return string(decoded)
}

// asNumber gives a literal such as 0x0F the meaning that it has in arithmetic.
func asNumber(x Expr) Expr {
	literal, ok := x.(*Literal)
	if !ok || !literal.Digits {
		return x
	}
	n := new(big.Int).SetBytes([]byte(literal.Value.String()))
	if !n.IsUint64() {
		fail(literal.At, dberr.OutOfRange, "a number in hexadecimal or binary digits may have at most 64 bits")
	}
	return &Literal{At: literal.At, Value: value.NewUint(n.Uint64())}
}

func textLiteral(at At, text string) *Literal { return &Literal{At: at, Value: value.NewText(text)} }
