package render

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// jsonWriter writes an object on each line, alone or as the elements of an array.
type jsonWriter struct {
	out     *bufio.Writer
	columns []Column
	keys    []string
	isArray bool
	rows    int
	line    []byte
}

func newJSON(out *bufio.Writer, columns []Column, isArray bool) *jsonWriter {
	j := &jsonWriter{out: out, columns: columns, isArray: isArray}
	taken := map[string]bool{}
	for _, c := range columns {
		name := c.Name
		for n := 2; taken[name]; n++ { // readers keep only one of two equal keys
			name = c.Name + "_" + strconv.Itoa(n)
		}
		taken[name], j.keys = true, append(j.keys, string(appendString(nil, name))+":")
	}
	return j
}

func (j *jsonWriter) Row(row []value.Value) error {
	j.line = j.line[:0]
	if j.rows++; j.isArray && j.rows == 1 {
		j.line = append(j.line, "[\n"...)
	} else if j.isArray {
		j.line = append(j.line, ",\n"...)
	}
	j.line = append(j.line, '{')
	for i, v := range row {
		if v.Kind() == value.Text && !utf8.ValidString(v.String()) {
			return fmt.Errorf("row %d, column %s: %s is not UTF-8, which JSON needs; select HEX() of it", j.rows, j.columns[i].Name, dberr.Quote(v.String()))
		}
		if i > 0 {
			j.line = append(j.line, ',')
		}
		j.line = appendValue(append(j.line, j.keys[i]...), &j.columns[i], v)
	}
	if j.line = append(j.line, '}'); !j.isArray {
		j.line = append(j.line, '\n')
	}
	_, err := j.out.Write(j.line)
	return err
}

func appendValue(dst []byte, c *Column, v value.Value) []byte {
	switch text := c.Text(v); {
	case v.IsNull():
		return append(dst, "null"...)
	case v.Kind().IsNumber() && (v.Kind() != value.Float || !math.IsInf(v.Float(), 0)), v.IsJSON() && nests(text):
		return append(dst, text...)
	default:
		return appendString(dst, text)
	}
}

// nests reports whether a document can stand in a line as it is, and be told from text and NULL there.
func nests(document string) bool {
	return strings.IndexAny(document, "[{") == 0 && !strings.ContainsAny(document, "\r\n") && document == strings.TrimSpace(document)
}

func appendString(dst []byte, text string) []byte {
	const spelled, letters = "\"\\\n\r\t", `"\nrt`
	dst = append(dst, '"')
	for _, r := range text {
		if at := strings.IndexRune(spelled, r); at >= 0 {
			dst = append(dst, '\\', letters[at])
		} else if unicode.IsControl(r) {
			dst = fmt.Appendf(dst, `\u%04x`, r)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

func (j *jsonWriter) Close() error {
	if j.isArray && j.rows == 0 {
		_, _ = j.out.WriteString("[]\n") // Flush reports a failure
	} else if j.isArray {
		_, _ = j.out.WriteString("\n]\n")
	}
	return j.out.Flush()
}
