package transfer

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/dbfind/dbfind/internal/value"
)

// jsonRows reads an object from each line, or objects that span lines, such as the elements of an array.
type jsonRows struct {
	*textReader
	measure func(string) int
	inArray bool

	keys   []string
	places map[string]int
}

func (j *job) openJSON() (source, error) {
	text, err := newTextReader(j.in, j.encoding)
	s := &jsonRows{textReader: text, measure: lineLength, places: map[string]int{}}
	start := strings.TrimLeft(text.text, " \t\r\n")
	if first, _, _ := strings.Cut(start, "\n"); strings.HasPrefix(start, "[") || strings.TrimSpace(first) == "{" {
		s.measure = partLength
	}
	return s, err
}

// partLength measures blanks, a bracket or comma between objects, or else a whole value.
func partLength(text string) int {
	if rest := strings.TrimLeft(text, " \t\r\n"); len(rest) < len(text) {
		return len(text) - len(rest)
	}
	depth, inString := 0, false
	for at := 0; at < len(text); at++ {
		switch c := text[at]; {
		case inString && c == '\\':
			at++
		case c == '"':
			inString = !inString
		case inString:
		case depth == 0 && (c == ',' || c == '[' || c == ']'):
			return max(at, 1)
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			if depth--; depth <= 0 {
				return at + 1
			}
		}
	}
	return -1
}

func (s *jsonRows) names() []string { return s.keys }

func (s *jsonRows) preamble() string { return "" }

func (s *jsonRows) next(r *row) (err error) {
	for {
		if r.raw, r.line, err = s.take(s.measure); errors.Is(err, io.EOF) && s.inArray {
			return errors.New("the array never closes, so the file was cut off")
		} else if err != nil {
			return err
		}
		switch text := strings.TrimLeft(strings.TrimSpace(r.raw), "\uFEFF"); text {
		case "[", "]":
			s.inArray = text == "["
		case "", ",":
		default:
			s.split(r, text)
			return nil
		}
	}
}

func (s *jsonRows) split(r *row, text string) {
	r.cells, r.fault = r.cells[:0], nil
	if text[0] != '{' || !json.Valid([]byte(text)) {
		r.fault = faultf("it is no JSON object")
		if err := json.Unmarshal([]byte(text), new(json.RawMessage)); err != nil {
			r.fault = faultf("it is not JSON: %v", err)
		}
		return
	}
	r.cells = append(r.cells, make([]cell, len(s.keys))...)
	gjson.Parse(text).ForEach(func(key, v gjson.Result) bool {
		at := s.placeOf(key.Str)
		if at == len(r.cells) {
			r.cells = append(r.cells, cell{})
		}
		if r.cells[at].kind != absent {
			r.fault = faultf("the object has this key twice; remove one").in(at, key.Str, v.String())
		}
		r.cells[at] = cellOf(v)
		return true
	})
}

func (s *jsonRows) placeOf(key string) int {
	at, ok := s.places[key]
	if ok {
		return at
	}
	if at, ok = s.places[value.Fold(key)]; !ok {
		at, s.keys = len(s.keys), append(s.keys, strings.Clone(key))
	}
	s.places[strings.Clone(key)], s.places[value.Fold(s.keys[at])] = at, at
	return at
}

func cellOf(v gjson.Result) cell {
	switch v.Type {
	case gjson.Null:
		return cell{kind: null}
	case gjson.String:
		return cell{v.Str, exact}
	case gjson.Number:
		return cell{v.Raw, number}
	case gjson.JSON:
		return cell{v.Raw, document}
	default:
		return cell{v.Raw, loose}
	}
}
