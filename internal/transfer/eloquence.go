package transfer

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/textfile"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// eloquenceRows reads the text that dbexport writes for one set.
type eloquenceRows struct {
	items
	*textReader
	delimiter byte
	entries   int
}

func (j *job) openEloquence(it items) (source, error) {
	// Only a byte-order mark is taken here. Octal escapes are bytes too, so the character set applies to each field.
	encoding, err := textfile.Choose(j.in.reader(), "utf8")
	if err != nil {
		return nil, err
	}
	if encoding.Name != "UTF-8" {
		it.charset = value.UTF8
	}
	text, err := newTextReader(j.in, encoding)
	return &eloquenceRows{items: it, textReader: text, delimiter: cmp.Or(j.Delimiter, ',')}, err
}

func (s *eloquenceRows) next(r *row) (err error) {
	for {
		if r.raw, r.line, err = s.take(lineLength); err != nil {
			return err
		}
		switch line := strings.TrimSpace(r.raw); {
		case line == "":
		case line[0] != '#':
			s.entries++
			r.cells, r.fault = s.split(r.cells[:0], line)
			return nil
		case s.entries > 0:
			return fmt.Errorf("line %d: a control line follows entries, as in the single file of dbexport -s; export a file for each set", r.line)
		}
	}
}

func (s *eloquenceRows) split(cells []cell, line string) ([]cell, *fault) {
	for i := range s.set.Layout.Columns {
		c := &s.set.Layout.Columns[i]
		text, isString, rest, f := s.cutField(line)
		var bytes string
		if line = rest; f == nil {
			bytes, f = s.encode(c.Type.Stored(), text, isString)
		}
		if f != nil {
			return cells, f.in(i, c.Name, text)
		}
		cells = append(cells, cell{bytes, stored})
	}
	if line != "" {
		return cells, faultf("%s has only %d items; check that the file is that set's", s.set.Name, len(cells)).in(len(cells), "", line)
	}
	return cells, nil
}

// cutField takes a field and its delimiter off a line. Past the end every field is empty.
func (s *eloquenceRows) cutField(line string) (text string, isString bool, rest string, f *fault) {
	delimiter := string(rune(s.delimiter))
	if line = strings.TrimLeft(line, " "); !strings.HasPrefix(line, `"`) {
		text, rest, _ = strings.Cut(line, delimiter)
		return strings.TrimSpace(text), false, rest, nil
	}
	text, rest, closed := unquote(line[1:])
	between, rest, _ := strings.Cut(rest, delimiter)
	if !closed || strings.TrimSpace(between) != "" {
		return line, true, "", faultf(`the text does not end with a quote before %q; write a quote within it as \", or pass --delimiter`, delimiter)
	}
	return text, true, rest, nil
}

func isOctal(c byte) bool { return '0' <= c && c <= '7' }

// unquote reads up to the closing quote. A backslash comes before up to three octal digits, or a character that stands for itself.
func unquote(s string) (text, rest string, closed bool) {
	if end := strings.IndexAny(s, `"\`); end >= 0 && s[end] == '"' {
		return s[:end], s[end+1:], true
	}
	var bytes []byte
	for at := 0; at < len(s); at++ {
		c := s[at]
		if c == '"' {
			return string(bytes), s[at+1:], true
		}
		if c == '\\' && at+1 < len(s) {
			if at++; !isOctal(s[at]) {
				bytes = append(bytes, s[at])
				continue
			}
			c = s[at] - '0'
			for last := min(at+2, len(s)-1); at < last && isOctal(s[at+1]); at++ {
				c = c<<3 | (s[at+1] - '0')
			}
		}
		bytes = append(bytes, c)
	}
	return "", "", false
}

func (s *eloquenceRows) encode(t schema.Type, text string, isString bool) (string, *fault) {
	v, takesString := value.NewBytes(text), codec.Domain(t).Kind.IsString()
	switch {
	case text == "" && !isString:
		return codec.Zero(t), nil
	case takesString && !isString:
		return "", faultf("type %s takes text in quotes; check that the file is that of %s", t, s.set.Name)
	case !takesString && isString:
		return "", faultf("type %s takes a number without quotes; check that the file is that of %s", t, s.set.Name)
	case isText(t):
		return s.fromFile(t, text)
	case !takesString:
		var f *fault
		if v, f = numberFor(t, text, false); f != nil {
			return "", f
		}
	}
	bytes, err := codec.Encode(t, v)
	if err != nil {
		return "", faultOf(err)
	}
	if t.Digits() > 0 && text[0] != '+' && text[0] != '-' {
		return unsigned(t, bytes), nil
	}
	return bytes, nil
}

// unsigned takes the plus off a zoned or packed number.
func unsigned(t schema.Type, bytes string) string {
	rest, last := bytes[:len(bytes)-1], bytes[len(bytes)-1]
	if t.Kind == schema.P {
		last |= 0x0F
	} else if digit := strings.IndexByte("{ABCDEFGHI", last); digit >= 0 {
		last = '0' + byte(digit)
	}
	return rest + string([]byte{last})
}

// appendEloquence appends the line of an entry, in printable ASCII.
func (it items) appendEloquence(dst []byte, record string) (_ []byte, err error) {
	for i, c := range it.set.Layout.Columns {
		dst = append(dst, separator(i)...)
		t, bytes := c.Type.Stored(), it.set.Layout.Field(record, i).Bytes
		switch v := codec.Decode(t, bytes); {
		case isText(t):
			if bytes, err = it.toFile(t, bytes); err != nil {
				return nil, fmt.Errorf("column %s: %w", c.Name, err)
			}
			dst = appendQuoted(dst, bytes)
		case t.Kind == schema.B:
			dst = appendQuoted(dst, bytes)
		case t.Digits() > 0 && v.Sign() >= 0 && bytes != unsigned(t, bytes):
			dst = append(dst, "+"+v.String()...)
		default:
			dst = append(dst, (&render.Column{Type: t}).Text(v)...)
		}
	}
	return append(dst, '\n'), nil
}

func appendQuoted(dst []byte, text string) []byte {
	dst = append(dst, '"')
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			dst = append(dst, '\\', c)
		case c < ' ' || c > '~':
			dst = fmt.Appendf(dst, `\%03o`, c)
		default:
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}
