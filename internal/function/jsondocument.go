package function

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// jsonKind is the class of a node, as JSON_TYPE names it.
type jsonKind string

const (
	jsonNull    jsonKind = "NULL"
	jsonBoolean jsonKind = "BOOLEAN"
	jsonInteger jsonKind = "INTEGER"
	jsonDouble  jsonKind = "DOUBLE"
	jsonString  jsonKind = "STRING"
	jsonArray   jsonKind = "ARRAY"
	jsonObject  jsonKind = "OBJECT"
)

const maxJSONDepth = 100

// node is a JSON document, or a part of one.
type node struct {
	kind     jsonKind
	text     string // of a string, or as any other scalar is written
	elements []*node
	members  map[string]*node
}

func newArray(elements ...*node) *node { return &node{kind: jsonArray, elements: elements} }

func newObject() *node { return &node{kind: jsonObject, members: map[string]*node{}} }

func newString(s string) *node { return &node{kind: jsonString, text: s} }

func newNull() *node { return &node{kind: jsonNull, text: "null"} }

func newNumber(n value.Value) *node {
	text := n.String()
	switch {
	case n.Kind() <= value.Uint || n.Kind() == value.Decimal && n.Scale() == 0:
		return &node{kind: jsonInteger, text: text}
	case !strings.ContainsAny(text, ".e"):
		text += ".0"
	}
	return &node{kind: jsonDouble, text: text}
}

// parseJSON reads a whole document. Of members with one name, the last counts.
func parseJSON(text string) (*node, bool) {
	if !utf8.ValidString(text) || !json.Valid([]byte(text)) {
		return nil, false
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var decoded any
	if decoder.Decode(&decoded) != nil {
		return nil, false
	}
	return fromDecoded(decoded, maxJSONDepth)
}

func fromDecoded(decoded any, depthLeft int) (n *node, ok bool) {
	switch decoded := decoded.(type) {
	case bool:
		return &node{kind: jsonBoolean, text: fmt.Sprint(decoded)}, true
	case string:
		return newString(decoded), true
	case json.Number:
		number, ok := value.ParseNumber(string(decoded))
		return newNumber(number), ok
	case []any:
		n, ok = newArray(make([]*node, len(decoded))...), depthLeft > 0
		for i := 0; ok && i < len(decoded); i++ {
			n.elements[i], ok = fromDecoded(decoded[i], depthLeft-1)
		}
		return n, ok
	case map[string]any:
		n = newObject()
		for name, member := range decoded {
			if n.members[name], ok = fromDecoded(member, depthLeft-1); !ok {
				return nil, false
			}
		}
		return n, depthLeft > 0
	default:
		return newNull(), true
	}
}

// document reads an argument that holds JSON text.
func (c *call) document(i int) *node {
	n, ok := parseJSON(c.text(i))
	if !ok {
		c.fail(dberr.BadJSON, "%s is not JSON of at most %d levels; JSON_QUOTE makes a JSON string of text", c.quoted(i), maxJSONDepth)
		return newNull()
	}
	return n
}

// node reads an argument that is to become a part of a document.
func (c *call) node(i int) *node {
	switch v := c.args[i]; v.Kind() {
	case value.Null:
		return newNull()
	case value.Text:
		if v.IsJSON() {
			return c.document(i)
		}
		return newString(c.utf8(i))
	case value.Bytes:
		return newString("base64:type15:" + base64.StdEncoding.EncodeToString([]byte(v.String())))
	case value.Date:
		return newString(v.String())
	case value.DateTime:
		return newString(v.Time().Format("2006-01-02 15:04:05.000000"))
	case value.Time:
		return newString(v.Time().Format("15:04:05.000000"))
	default:
		if v.Kind() == value.Float && math.IsInf(v.Float(), 0) {
			c.fail(dberr.BadJSON, "JSON has no number %s", v)
		}
		return newNumber(v)
	}
}

// names returns the names of an object in MySQL's order: the shorter first.
func (n *node) names() []string {
	return slices.SortedFunc(maps.Keys(n.members), func(a, b string) int {
		return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
	})
}

// children returns the elements of an array, or the members of an object.
func (n *node) children() []*node {
	children := slices.Clone(n.elements)
	for _, name := range n.names() {
		children = append(children, n.members[name])
	}
	return children
}

// asElements takes anything but an array for an array of itself alone.
func (n *node) asElements() []*node {
	if n.kind == jsonArray {
		return n.elements
	}
	return []*node{n}
}

func (n *node) value() value.Value { return value.NewJSON(string(n.appendTo(nil))) }

func (n *node) appendTo(b []byte) []byte {
	separator := ""
	switch n.kind {
	case jsonString:
		return appendJSONString(b, n.text)
	case jsonArray:
		b = append(b, '[')
		for _, element := range n.elements {
			b, separator = element.appendTo(append(b, separator...)), ", "
		}
		return append(b, ']')
	case jsonObject:
		b = append(b, '{')
		for _, name := range n.names() {
			b = append(appendJSONString(append(b, separator...), name), ": "...)
			b, separator = n.members[name].appendTo(b), ", "
		}
		return append(b, '}')
	default:
		return append(b, n.text...)
	}
}

// appendJSONString escapes no more than MySQL does, where encoding/json would.
func appendJSONString(b []byte, s string) []byte {
	const escaped, letters = "\"\\\b\f\n\r\t", `"\bfnrt`
	b = append(b, '"')
	for _, char := range []byte(s) {
		if at := strings.IndexByte(escaped, char); at >= 0 {
			b = append(b, '\\', letters[at])
		} else if char < ' ' {
			b = fmt.Appendf(b, `\u%04x`, char)
		} else {
			b = append(b, char)
		}
	}
	return append(b, '"')
}

func (n *node) isNumber() bool { return n.kind == jsonInteger || n.kind == jsonDouble }

func (n *node) equals(other *node) bool {
	if n.isNumber() && other.isNumber() {
		number, _ := value.ParseNumber(n.text)
		return value.Compare(number, value.NewText(other.text), value.Collation{}) == 0
	}
	return n.kind == other.kind && n.text == other.text &&
		slices.EqualFunc(n.elements, other.elements, (*node).equals) &&
		maps.EqualFunc(n.members, other.members, (*node).equals)
}
