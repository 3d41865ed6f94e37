package function

import (
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var jsonQueryFunctions = family{
	"json_extract":       define(2, Any, givesJSON, jsonExtract),
	"json_unquote":       define(1, 1, givesText, jsonUnquote),
	"json_valid":         define(1, 1, givesInt, jsonValid),
	"json_type":          define(1, 1, givesText, func(c *call) value.Value { return value.NewText(string(c.document(0).kind)) }),
	"json_length":        define(1, 2, givesInt, jsonLength),
	"json_keys":          define(1, 2, givesJSON, jsonKeys),
	"json_contains":      define(2, 3, givesInt, jsonContains),
	"json_contains_path": define(3, Any, givesInt, jsonContainsPath),
	"json_overlaps":      define(2, 2, givesInt, func(c *call) value.Value { return value.NewBool(c.document(0).overlaps(c.document(1))) }),
}

func jsonExtract(c *call) value.Value {
	root, several := c.document(0), c.has(2)
	var found []*node
	for i := 1; c.has(i); i++ {
		path := c.path(i)
		found, several = append(found, path.find(root)...), several || path.branches()
	}
	switch {
	case len(found) == 0:
		return null
	case several:
		return newArray(found...).value()
	default:
		return found[0].value()
	}
}

func jsonUnquote(c *call) value.Value {
	s := c.text(0)
	if len(s) >= 2 && s[0] == '"' && s[len(s)-1] == '"' {
		s = c.document(0).text
	}
	return value.NewText(s)
}

func jsonValid(c *call) value.Value {
	_, ok := parseJSON(c.text(0))
	return value.NewBool(ok && c.args[0].Kind().IsString())
}

// part returns the place in the first argument that an optional path leads to, or nil.
func (c *call) part(path int) *node {
	if !c.has(path) {
		return c.document(0)
	}
	return c.singlePath(path).first(c.document(0))
}

func jsonLength(c *call) value.Value {
	switch n := c.part(1); {
	case n == nil:
		return null
	case n.kind == jsonObject:
		return integer(len(n.members))
	default:
		return integer(len(n.asElements()))
	}
}

func jsonKeys(c *call) value.Value {
	n := c.part(1)
	if n == nil || n.kind != jsonObject {
		return null
	}
	names := newArray()
	for _, name := range n.names() {
		names.elements = append(names.elements, newString(name))
	}
	return names.value()
}

func jsonContains(c *call) value.Value {
	target, candidate := c.part(2), c.document(1)
	if target == nil {
		return null
	}
	return value.NewBool(target.contains(candidate))
}

func (n *node) contains(candidate *node) bool {
	switch {
	case n.kind == jsonArray:
		return !slices.ContainsFunc(candidate.asElements(), func(wanted *node) bool {
			return !slices.ContainsFunc(n.elements, func(element *node) bool { return element.contains(wanted) })
		})
	case n.kind == jsonObject && candidate.kind == jsonObject:
		for name, wanted := range candidate.members {
			if member, ok := n.members[name]; !ok || !member.contains(wanted) {
				return false
			}
		}
		return true
	default:
		return n.equals(candidate)
	}
}

func jsonContainsPath(c *call) value.Value {
	root, found, paths := c.document(0), 0, len(c.args)-2
	for i := 2; c.has(i); i++ {
		found += min(1, len(c.path(i).find(root)))
	}
	switch strings.ToLower(c.text(1)) {
	case "one":
		return value.NewBool(found > 0)
	case "all":
		return value.NewBool(found == paths)
	default:
		return c.fail(dberr.BadArgument, "%s does not say how many paths must exist; write 'one' or 'all'", c.quoted(1))
	}
}

func (n *node) overlaps(other *node) bool {
	if n.kind == jsonObject && other.kind == jsonObject {
		return slices.ContainsFunc(n.names(), func(name string) bool {
			member, ok := other.members[name]
			return ok && member.equals(n.members[name])
		})
	}
	return slices.ContainsFunc(n.asElements(), func(element *node) bool {
		return slices.ContainsFunc(other.asElements(), element.equals)
	})
}
