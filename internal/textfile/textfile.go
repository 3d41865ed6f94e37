// Package textfile finds the encoding of a text file, and reads it as UTF-8.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/dbfind/dbfind/internal/value"
)

// Encoding is how a file spells its characters.
type Encoding struct {
	Name string
	// Assumed is set if all that is known is that the file is not Unicode.
	Assumed bool
	decoder func() transform.Transformer // nil for UTF-8, which is passed on unchecked
}

func from(name string, e encoding.Encoding) Encoding {
	return Encoding{Name: name, decoder: func() transform.Transformer { return e.NewDecoder() }}
}

var (
	plain   = Encoding{Name: "UTF-8"}
	utf16LE = from("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	utf16BE = from("UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM))
	utf32BE = from("UTF-32", utf32.UTF32(utf32.BigEndian, utf32.UseBOM))
)

// Reader returns the text of r. A byte-order mark is still in it.
func (e Encoding) Reader(r io.Reader) io.Reader {
	if e.decoder == nil {
		return r
	}
	return transform.NewReader(r, e.decoder())
}

// IsDamaged reports whether a part of the text came from bytes that mean nothing in the encoding.
func (e Encoding) IsDamaged(text string) bool {
	return !utf8.ValidString(text) || e.decoder != nil && strings.ContainsRune(text, utf8.RuneError)
}

// Choose returns the encoding that the file's byte-order mark gives, else the named one, else the one that its bytes suggest.
func Choose(file *io.SectionReader, name string) (Encoding, error) {
	window := make([]byte, 64<<10)
	start, err := readAt(file, window, 0)
	switch has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }; {
	case err != nil:
		return plain, err
	case has("\xEF\xBB\xBF"):
		return plain, nil
	case has("\xFF\xFE\x00\x00"), has("\x00\x00\xFE\xFF"):
		return utf32BE, nil
	case has("\xFF\xFE"), has("\xFE\xFF"):
		return utf16BE, nil
	case name != "":
		return named(name)
	case len(start) >= 4 && start[1] == 0 && start[3] == 0:
		return utf16LE, nil
	case len(start) >= 4 && start[0] == 0 && start[2] == 0:
		return utf16BE, nil
	}
	for offset := int64(0); offset < file.Size() && err == nil; offset += int64(len(window)) {
		var part []byte
		part, err = readAt(file, window, offset)
		if at := slices.IndexFunc(part, func(c byte) bool { return c >= utf8.RuneSelf }); at >= 0 {
			if part, err = readAt(file, window, offset+int64(at)); err == nil {
				return judge(part)
			}
		}
	}
	return plain, err
}

func readAt(file *io.SectionReader, window []byte, offset int64) ([]byte, error) {
	n, err := file.ReadAt(window, offset)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return window[:n], err
}

// judge tells UTF-8 from Windows-1252, where accented letters stand among plain ones. Other scripts have whole words of high bytes.
func judge(sample []byte) (Encoding, error) {
	var characters, strays, inWords, run int
	undefined := false
	for len(sample) > 0 {
		first := sample[0]
		_, size := utf8.DecodeRune(sample)
		if sample = sample[size:]; first < utf8.RuneSelf {
			run = 0
			continue
		}
		if run += size; run > 3 {
			inWords += size
		}
		if size > 1 {
			characters++
		} else {
			strays, undefined = strays+1, undefined || charmap.Windows1252.DecodeByte(first) == utf8.RuneError
		}
	}
	switch {
	case characters >= strays:
		return plain, nil
	case undefined || inWords > strays/8:
		return plain, errors.New("it is neither UTF-8 nor Windows-1252; name its encoding, as in --encoding roman8 or --encoding windows-1251")
	}
	western := from("Windows-1252", charmap.Windows1252)
	western.Assumed = true
	return western, nil
}

func named(name string) (Encoding, error) {
	if charset, err := value.ParseCharset(name); err == nil && charset == value.UTF8 {
		return plain, nil
	} else if err == nil {
		return Encoding{Name: name, decoder: func() transform.Transformer { return singleByte{charset: charset} }}, nil
	}
	if e, err := htmlindex.Get(name); err == nil {
		return from(name, e), nil
	}
	if e, _ := ianaindex.IANA.Encoding(name); e != nil {
		return from(name, e), nil
	}
	return plain, fmt.Errorf("unknown encoding %q; use a name such as utf-8, utf-16le, windows-1252, latin1, roman8 or cp850", name)
}

// singleByte decodes one of the database's own character sets.
type singleByte struct {
	transform.NopResetter
	charset value.Charset
}

func (s singleByte) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	if read = min(len(src), len(dst)/utf8.UTFMax); read < len(src) {
		err = transform.ErrShortDst
	}
	return copy(dst, s.charset.Decode(string(src[:read]))), read, err
}
