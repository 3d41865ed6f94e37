package function

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
)

type legKind uint8

const (
	memberLeg     legKind = iota // .name
	elementLeg                   // [1]
	allMembersLeg                // .*
	rangeLeg                     // [1 to 3], [*]
	descentLeg                   // **
)

// leg is one step of a path.
type leg struct {
	kind     legKind
	name     string
	from, to arrayIndex
}

// arrayIndex counts from the first element, or back from the last.
type arrayIndex struct {
	offset   int
	fromLast bool
}

func (i arrayIndex) in(elements []*node) int {
	if i.fromLast {
		return len(elements) - 1 - i.offset
	}
	return i.offset
}

// jsonPath is the legs that follow the $.
type jsonPath []leg

const indexPattern = `(\d{1,9}|last(?:\s*-\s*\d{1,9})?)`

var (
	memberSyntax  = regexp.MustCompile(`^\.\s*([\pL_$][\pL\pN\pM_$]*|"(?:[^"\\]|\\.)*"|\*)`)
	elementSyntax = regexp.MustCompile(`^\[\s*(?:\*|` + indexPattern + `(?:\s+to\s+` + indexPattern + `)?)\s*\]`)
)

func parsePath(text string) (path jsonPath, ok bool) {
	rest, ok := strings.CutPrefix(strings.TrimSpace(text), "$")
	for ok && rest != "" {
		var next leg
		next, rest, ok = cutLeg(strings.TrimSpace(rest))
		path = append(path, next)
	}
	return path, ok
}

func cutLeg(text string) (l leg, rest string, ok bool) {
	if rest, found := strings.CutPrefix(text, "**"); found {
		return leg{kind: descentLeg}, rest, rest != "" && rest[0] != '*'
	}
	if parts := memberSyntax.FindStringSubmatch(text); parts != nil {
		l, rest = leg{kind: memberLeg, name: parts[1]}, text[len(parts[0]):]
		if l.name == "*" {
			l.kind = allMembersLeg
		}
		ok = l.name[0] != '"' || json.Unmarshal([]byte(parts[1]), &l.name) == nil
		return l, rest, ok
	}
	switch parts := elementSyntax.FindStringSubmatch(text); {
	case parts == nil:
		return l, text, false
	case parts[1] == "":
		return leg{kind: rangeLeg, to: arrayIndex{fromLast: true}}, text[len(parts[0]):], true
	case parts[2] == "":
		return leg{kind: elementLeg, from: parseIndex(parts[1])}, text[len(parts[0]):], true
	default:
		return leg{kind: rangeLeg, from: parseIndex(parts[1]), to: parseIndex(parts[2])}, text[len(parts[0]):], true
	}
}

func parseIndex(text string) arrayIndex {
	digits, fromLast := strings.CutPrefix(text, "last")
	offset, _ := strconv.Atoi(strings.TrimLeft(digits, "-"+blanks)) // a bare "last" has the offset 0
	return arrayIndex{offset, fromLast}
}

func (c *call) path(i int) jsonPath {
	path, ok := parsePath(c.text(i))
	if !ok {
		c.fail(dberr.BadArgument, `%s is no JSON path; write one such as $.name, $."any name" or $[0]`, c.quoted(i))
		return nil
	}
	return path
}

// singlePath reads a path that can lead to one place at most.
func (c *call) singlePath(i int) jsonPath {
	path := c.path(i)
	if path.branches() {
		c.fail(dberr.BadArgument, "the path %s may lead to several places; write it without * and ranges", c.quoted(i))
		return nil
	}
	return path
}

func (p jsonPath) branches() bool {
	return slices.ContainsFunc(p, func(l leg) bool { return l.kind != memberLeg && l.kind != elementLeg })
}

// find returns the nodes that the path leads to, each once.
func (p jsonPath) find(root *node) []*node {
	found := []*node{root}
	for _, l := range p {
		var next []*node
		seen := map[*node]bool{}
		for _, n := range found {
			for _, reached := range l.follow(n) {
				if !seen[reached] {
					next, seen[reached] = append(next, reached), true
				}
			}
		}
		found = next
	}
	return found
}

// first returns nil if the path leads nowhere.
func (p jsonPath) first(root *node) *node {
	if found := p.find(root); len(found) > 0 {
		return found[0]
	}
	return nil
}

func (l leg) follow(n *node) []*node {
	switch l.kind {
	case memberLeg:
		if member, ok := n.members[l.name]; ok {
			return []*node{member}
		}
	case allMembersLeg:
		if n.kind == jsonObject {
			return n.children()
		}
	case elementLeg:
		elements := n.asElements()
		if at := l.from.in(elements); at >= 0 && at < len(elements) {
			return elements[at : at+1]
		}
	case rangeLeg:
		if from, to := max(0, l.from.in(n.elements)), min(l.to.in(n.elements), len(n.elements)-1); from <= to {
			return n.elements[from : to+1]
		}
	case descentLeg:
		all := []*node{n}
		for _, child := range n.children() {
			all = append(all, l.follow(child)...)
		}
		return all
	}
	return nil
}
