package function

import (
	"slices"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var jsonEditFunctions = family{
	"json_set":          jsonEditor(overwrite, addMissing),
	"json_insert":       jsonEditor(nil, addMissing),
	"json_replace":      jsonEditor(overwrite, nil),
	"json_array_append": jsonEditor(appendElement, nil),
	"json_remove":       define(2, Any, givesJSON, jsonRemove),
}

// jsonEditor makes a function of a document and pairs of path and value. It
// calls present where the path leads to a node, and absent where only its last leg fails.
func jsonEditor(present func(target, v *node), absent func(parent *node, last leg, v *node)) *Scalar {
	return define(3, Any, givesJSON, func(c *call) value.Value {
		if len(c.args)%2 == 0 {
			return c.fail(dberr.ArgumentCount, "the last path has no value; give paths and values in pairs")
		}
		if c.args[0].IsNull() {
			return null
		}
		root := c.document(0)
		for i := 1; c.has(i); i += 2 {
			if c.args[i].IsNull() {
				return null
			}
			path, v := c.singlePath(i), c.node(i+1)
			if target := path.first(root); target != nil {
				if present != nil {
					present(target, v)
				}
			} else if parent, last := path.parent(root); parent != nil && absent != nil {
				absent(parent, last, v)
			}
		}
		return root.value()
	}).seeingNull()
}

// parent follows all but the last leg of a path that has one.
func (p jsonPath) parent(root *node) (parent *node, last leg) {
	return p[:len(p)-1].first(root), p[len(p)-1]
}

func overwrite(target, v *node) { *target = *v }

func appendElement(target, v *node) {
	old := *target
	*target = *newArray(append(old.asElements(), v)...)
}

func addMissing(parent *node, last leg, v *node) {
	switch old := *parent; {
	case last.kind == elementLeg && last.from.fromLast:
		*parent = *newArray(slices.Insert(old.asElements(), 0, v)...)
	case last.kind == elementLeg:
		appendElement(parent, v)
	case parent.kind == jsonObject:
		parent.members[last.name] = v
	}
}

func jsonRemove(c *call) value.Value {
	root := c.document(0)
	for i := 1; c.has(i); i++ {
		path := c.singlePath(i)
		if len(path) == 0 {
			return c.fail(dberr.BadArgument, "the path %s is the whole document; name a part to remove", c.quoted(i))
		}
		switch parent, last := path.parent(root); {
		case parent == nil:
		case last.kind == memberLeg:
			delete(parent.members, last.name)
		default:
			target := path.first(root)
			parent.elements = slices.DeleteFunc(parent.elements, func(n *node) bool { return n == target })
		}
	}
	return root.value()
}
