// Package inspect shows a database to a person: its definition, its sizes, and what a native search finds.
package inspect

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dump"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/schema"
)

// Notation is a way to write a definition.
type Notation string

// The notations.
const (
	Image   Notation = "image"
	SQL     Notation = "sql"
	Mermaid Notation = "mermaid"
)

// Schema returns the definition of a database. Without a notation, it is the IMAGE schema and then what only SQL has.
func Schema(c *core.Catalog, n Notation) (string, error) {
	var parts []string
	switch hasImage := len(c.Schema.Items) > 0; {
	case n == Mermaid:
		return diagram(c), nil
	case n == Image && !hasImage:
		return "", errors.New("the database was defined in SQL, and has no IMAGE schema; pass --format sql")
	case n == Image:
		return c.Schema.String(), nil
	case n == "" && hasImage:
		parts = append(parts, c.Schema.String())
	}
	for _, set := range parentsFirst(c) {
		if set.FromSQL || n == SQL {
			parts = append(parts, infoschema.CreateTable(c, set, 0)+";\n")
		}
	}
	for _, view := range c.Schema.Views {
		parts = append(parts, dump.CreateView(view)+"\n")
	}
	return strings.Join(parts, "\n"), nil
}

// Definition returns the statement that makes a table or view.
func Definition(c *core.Catalog, name string) (string, error) {
	if view := c.Schema.View(name); view != nil {
		return dump.CreateView(*view) + "\n", nil
	}
	set, err := setNamed(c, core.Creator, name)
	if err != nil {
		return "", err
	}
	return infoschema.CreateTable(c, set, 0) + ";\n", nil
}

func setNamed(c *core.Catalog, class core.Class, name string) (*core.Set, error) {
	if set := c.Set(name); set != nil && class.MayRead(set) {
		return set, nil
	}
	var names []string
	for _, set := range c.Sets {
		if class.MayRead(set) {
			names = append(names, set.Table)
		}
	}
	return nil, fmt.Errorf("there is no set %s in %s%s", name, c.Name, suggest.Hint(name, names))
}

// parentsFirst orders the sets so that their statements run, unless their keys form a cycle.
func parentsFirst(c *core.Catalog) (ordered []*core.Set) {
	seen := map[*core.Set]bool{nil: true}
	var visit func(*core.Set)
	visit = func(set *core.Set) {
		if seen[set] {
			return
		}
		seen[set] = true
		for _, path := range set.Paths {
			visit(c.Set(path.Master))
		}
		for _, fk := range set.ForeignKeys {
			visit(c.Set(fk.Parent))
		}
		ordered = append(ordered, set)
	}
	for _, set := range c.Sets {
		visit(set)
	}
	return ordered
}

func kindOf(set *core.Set) string {
	if set.Independent {
		return "independent index"
	}
	if set.Kind == schema.Detail {
		return "detail"
	}
	return strings.ToLower(string(set.Kind)) + " master"
}
