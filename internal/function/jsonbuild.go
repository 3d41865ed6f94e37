package function

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

var jsonBuildFunctions = family{
	"json_array":  define(0, Any, givesJSON, buildArray).seeingNull(),
	"json_object": define(0, Any, givesJSON, buildObject).seeingNull(),
	"json_quote":  define(1, 1, givesText, func(c *call) value.Value { return value.NewText(newString(c.utf8(0)).value().String()) }),
}

func toJSON(c *call) value.Value {
	if c.args[0].Kind().IsString() {
		return c.document(0).value()
	}
	return c.node(0).value()
}

func buildArray(c *call) value.Value {
	array := newArray()
	for i := range c.args {
		array.elements = append(array.elements, c.node(i))
	}
	return array.value()
}

func buildObject(c *call) value.Value {
	if len(c.args)%2 != 0 {
		return c.fail(dberr.ArgumentCount, "the last name of JSON_OBJECT has no value; give names and values in pairs")
	}
	object := newObject()
	for i := 0; c.has(i); i += 2 {
		object.members[c.memberName(i)] = c.node(i + 1)
	}
	return object.value()
}

func (c *call) memberName(i int) string {
	if c.args[i].IsNull() {
		c.fail(dberr.BadJSON, "NULL cannot name a member of a JSON object; leave it out")
	}
	return c.utf8(i)
}

// jsonCollection gathers single arguments in an array, or pairs in an object.
type jsonCollection struct {
	root *node
	size int
}

func (j *jsonCollection) Add(args []value.Value) error {
	c := call{args: args}
	if len(args) == 1 {
		if j.root == nil {
			j.root = newArray()
		}
		j.root.elements = append(j.root.elements, c.node(0))
	} else {
		if j.root == nil {
			j.root = newObject()
		}
		j.root.members[c.memberName(0)] = c.node(1)
	}
	for _, v := range args {
		j.size += len(v.String()) + len(", ")
	}
	c.allows(int64(j.size))
	return c.err
}

func (j *jsonCollection) Result() (value.Value, error) {
	if j.root == nil {
		return null, nil
	}
	return j.root.value(), nil
}
